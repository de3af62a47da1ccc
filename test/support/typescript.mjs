import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, writeFiles } from './files.mjs';
import { succeed } from './run.mjs';

// Not import: Node would scan all 9 MB of it for export names.
export const ts = createRequire(import.meta.url)('typescript');

const DEFAULTS = {
  strict: true,
  noEmit: true,
  module: 'nodenext',
  target: 'es2022',
  lib: ['es2023', 'decorators'],
  types: ['node'],
  skipLibCheck: true,
};

const parsedLibraries = new Map();

/** Parses each file under node_modules once, for all the programs of this process. */
export function compilerHost(options, cwd) {
  const host = ts.createCompilerHost(options);
  return {
    ...host,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getCurrentDirectory: () => cwd,
    getSourceFile(path, ...rest) {
      if (!path.includes('/node_modules/')) return host.getSourceFile(path, ...rest);
      if (!parsedLibraries.has(path)) parsedLibraries.set(path, host.getSourceFile(path, ...rest));
      return parsedLibraries.get(path);
    },
  };
}

/** Compiles `files` as one program: with the `tsc` at a path, or else in this process, giving the files it read. */
export function typeCheck(cwd, files, options = {}, tsc = undefined) {
  const config = { compilerOptions: { ...DEFAULTS, ...options }, files };
  if (tsc)
    return succeed(process.execPath, [tsc], { cwd: writeFiles(cwd, { 'tsconfig.json': JSON.stringify(config) }) });

  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, cwd);
  const host = compilerHost(parsed.options, cwd);
  const program = ts.createProgram(parsed.fileNames, parsed.options, host);
  const report = ts.formatDiagnostics([...parsed.errors, ...ts.getPreEmitDiagnostics(program)], host);
  expect(report, report).to.equal('');
  return program.getSourceFiles().map(({ fileName }) => fileName);
}

/** The type tests in test/typings, by name. */
export function typeTests() {
  const folder = join(ROOT, 'test/typings');
  const names = readdirSync(folder).filter((name) => /\.[cm]ts$/.test(name));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}
