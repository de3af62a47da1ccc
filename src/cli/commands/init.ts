import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Command } from 'commander';
import {
  type ExampleEntries,
  extractVariables,
  readEnvEntries,
  readExamples,
  readWorkspaceExamples,
} from '../../extract/index.js';
import {
  configFolderFor,
  generateSchema,
  type ProjectSetup,
  readProjectSetup,
  renderConfig,
  reviewLines,
} from '../../init/index.js';
import { countOf, escapeControls, isObject, UsageError } from '../../internal.js';
import {
  type ConfigFlag,
  findConfig,
  displayPath,
  findUpward,
  configFoldersIn,
  isFile,
  readJson,
  refuseOverwrite,
  writeAtomically,
} from '../../project/index.js';
import { addCommand, FORCE_FLAG } from '../command.js';
import { describeSkipped, printExtractionWarnings, showProgress } from '../extraction-report.js';
import { print, printWarning } from '../output.js';
import { portableFlag, shellFlag } from '../shell.js';

interface InitFlags extends ConfigFlag {
  readonly wire?: boolean;
  readonly force?: boolean;
}

const MANIFEST = 'package.json';
const SCRIPT = 'env:check';
const MODE_FILES = ['.env.local', '.env.development', '.env.production', '.env.test'];

function readManifest(): { text: string; manifest: Record<string, unknown> } {
  try {
    const text = readFileSync(MANIFEST, 'utf8');
    const manifest: unknown = JSON.parse(text.replace(/^\ufeff/, ''));
    if (isObject(manifest) && isObject(manifest.scripts ?? {})) return { text, manifest };
  } catch {
    // Reported below.
  }
  throw new UsageError(`--wire needs a valid ${MANIFEST} in this folder.`);
}

function configFlag(path: string): string {
  const config = path.replaceAll(sep, '/');
  const flag = portableFlag('config', config);
  if (flag) return flag;
  printWarning({
    message: `The script ${SCRIPT} will work on this system only, since sh and cmd.exe quote ${config} differently.`,
  });
  return process.platform === 'win32' ? ` --config="${config}"` : shellFlag('config', config);
}

/** The new text of package.json, with the indentation and line ends that it had. */
function wiredManifest(config: string | undefined, force: boolean | undefined): string {
  const { text, manifest } = readManifest();
  const scripts = (manifest.scripts ?? {}) as Record<string, unknown>;
  const command = `envish check${config === undefined ? '' : configFlag(config)}`;
  if (!force && SCRIPT in scripts && scripts[SCRIPT] !== command) {
    throw new UsageError(`${MANIFEST} has another ${SCRIPT} script already. Pass --force to overwrite it.`);
  }
  const json = JSON.stringify(
    { ...manifest, scripts: { ...scripts, [SCRIPT]: command } },
    undefined,
    /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2,
  );
  return `${json}\n`.replaceAll('\n', text.includes('\r\n') ? '\r\n' : '\n');
}

/** A config that is there already, or else the usual name for a new one. */
function configPathFor(paths: readonly string[]): string {
  const isTypeScript =
    existsSync('tsconfig.json') ||
    (paths.some((path) => /(?<!\.d)\.tsx?$/.test(path)) && Boolean(findUpward(['tsconfig.json'], process.cwd())));
  const folder = isTypeScript ? configFolderFor(paths) : '.';
  const existing = relative('.', findConfig() ?? '..');
  if (!existing.startsWith('..')) return existing;
  const path = join(folder, isTypeScript ? 'env.config.ts' : 'env.config.mjs');
  // Even --force must not replace a file of the app's own that happens to have this name.
  if (isFile(path) && !readFileSync(path, 'utf8').includes('envish'))
    throw new UsageError(
      `${displayPath(path)} exists, and is not an envish schema. Choose another name with --config.`,
    );
  return path;
}

function entriesIn(file: string): ExampleEntries {
  // A folder called .env is a Python environment.
  return isFile(file) ? readEnvEntries(file, printWarning) : new Map();
}

/** The command that checks the new schema against the .env files that the app uses. */
function checkCommand({ envLoader }: ProjectSetup, config: string | undefined): string {
  const files =
    envLoader === 'framework' ? ' --mode development' : envLoader !== 'plain' && isFile('.env') ? ' -e .env' : '';
  const flag = config === undefined ? '' : (portableFlag('config', config) ?? shellFlag('config', config));
  return `npx envish check${flag}${files}`;
}

function init({ config, wire, force }: InitFlags): number {
  const found = extractVariables({ provesDefaults: true, startProgress: showProgress });
  const given = config ?? configPathFor(found.paths);
  const path = resolve(given);
  // Nothing is written until all that can be refused has passed.
  refuseOverwrite(path, force);
  const isFound = config === undefined && configFoldersIn(process.cwd()).includes(dirname(path));
  const manifest = wire ? wiredManifest(isFound ? undefined : given, force) : undefined;

  const examples = readExamples(found.paths, printWarning);
  printExtractionWarnings(found, true);
  const setup = readProjectSetup(found);
  const schema = generateSchema({
    ...setup,
    inCode: found.variables,
    examples: [...examples.values()],
    sharedExamples: examples.size > 0 ? [] : readWorkspaceExamples(printWarning),
    local: entriesIn('.env'),
    modeFiles: MODE_FILES.map(entriesIn),
  });

  const commonjs = path.endsWith('.cjs') || (path.endsWith('.js') && readJson(MANIFEST).type !== 'module');
  writeAtomically(path, renderConfig(schema, commonjs));
  const sources = escapeControls(['the code', ...examples.keys()].join(', '));
  const summary = `wrote ${displayPath(path)}, with ${countOf(schema.variables.length, 'variable')} from ${sources}`;
  print([summary, describeSkipped(found)].filter(Boolean).join('; '));
  if (manifest !== undefined) {
    writeAtomically(resolve(MANIFEST), manifest);
    print(`added the script ${SCRIPT} to ${MANIFEST}`);
  }
  if (!isFound && config === undefined)
    printWarning({
      message: `It is beside the sources, so that tsc's output stays in place. Give other commands --config ${given}`,
    });
  const review = reviewLines(schema, setup).map((line) => `- ${line}`);
  const next = `Next, run: ${checkCommand(setup, isFound ? undefined : given.replaceAll(sep, '/'))}`;
  const ending = [...(review.length > 0 ? ['', 'To review:', ...review] : []), '', next];
  process.stderr.write(`${ending.map(escapeControls).join('\n')}\n`);
  return 0;
}

export function addInit(program: Command): void {
  addCommand(program, 'init', 'write a starter env.config from the code and any .env file', init)
    .option('--wire', "also add the check to package.json's scripts")
    .option(...FORCE_FLAG);
}
