import { spawnSync } from 'node:child_process';
import { realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Variables } from '../index.js';
import { displayPath, findConfig, isFile } from '../project/index.js';
import type { Compilation, CompileRequest } from './compilation.js';

const TIMEOUT_MS = 120_000;
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

/** Throws without a stack trace, which would only bury the report under the bundler's frames. */
export function throwProblem(problem: string): never {
  const error = new Error(`envish: ${problem}`);
  error.stack = String(error);
  throw error;
}

/** The real path of the schema file, which is how bundlers name it. */
export function findSchemaFile(appFolder: string, config: string | undefined): string {
  const path = config === undefined ? findConfig(appFolder) : resolve(appFolder, config);
  if (path === undefined) {
    throwProblem(`No env.config is in ${appFolder} or above it. Run \`envish init\`, or give the option config.`);
  }
  return isFile(path) ? realpathSync(path) : throwProblem(`The option config names ${path}, which is not a file.`);
}

/**
 * Imports the schema file in a process of its own. So the file sees the app's variables, is read afresh with all that
 * it imports, and cannot change the bundler's process.
 */
export function compileSchemaFile(request: CompileRequest, variables: Variables): Compilation {
  const { stdout, stderr, error, status } = spawnSync(process.execPath, [join(__dirname, 'schema-compiler.js')], {
    input: JSON.stringify(request),
    env: variables as NodeJS.ProcessEnv,
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
    maxBuffer: MAX_OUTPUT_BYTES,
    windowsHide: true,
  });
  // The result follows a NUL character, since the schema file may print too.
  const start = error ? -1 : stdout.lastIndexOf('\0');
  if (status === 0 && start >= 0) return JSON.parse(stdout.slice(start + 1)) as Compilation;
  const cause = error?.message ?? (stderr.trim() || 'It ended the process, or waits for something that never comes.');
  return { dependencies: [request.file], warnings: [], problem: `${displayPath(request.file)} did not load: ${cause}` };
}

function versionOf(paths: readonly string[]): string {
  const stats = paths.map((path) => statSync(path, { throwIfNoEntry: false }));
  return stats.map((each) => each && `${each.mtimeMs}:${each.size}`).join();
}

/** A function that compiles the schema file, and does so again only after a file that it depends on has changed. */
export function createCompiler(request: CompileRequest, variables: Variables): () => Compilation {
  let compilation: Compilation | undefined;
  let version: string | undefined;
  return () => {
    const known = compilation?.dependencies ?? [request.file, ...request.envFiles];
    const before = versionOf(known);
    if (compilation && before === version) return compilation;
    compilation = compileSchemaFile(request, variables);
    // If a file was saved during the compilation, the next call has to compile again.
    version = versionOf(known) === before ? versionOf(compilation.dependencies) : undefined;
    return compilation;
  };
}
