import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { extractVariables, readExamples } from '../../extract/index.js';
import { specsFor, renderConfig } from '../../init/index.js';
import { countOf, escapeControls, isObject, UsageError } from '../../internal.js';
import { CONFIG_NAMES, type ConfigFlag, displayPath, refuseOverwrite, writeAtomically } from '../../project/index.js';
import { addCommand, FORCE_FLAG } from '../command.js';
import { describeSkipped, printExtractionWarnings, showProgress } from '../extraction-report.js';
import { print, printWarning } from '../output.js';
import { shellFlag } from '../shell.js';

interface InitFlags extends ConfigFlag {
  readonly wire?: boolean;
  readonly force?: boolean;
}

const MANIFEST = 'package.json';
const SCRIPT = 'env:check';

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

/** The new text of package.json, with the indentation and line ends that it had. */
function wiredManifest({ config, force }: InitFlags): string {
  const { text, manifest } = readManifest();
  const scripts = (manifest.scripts ?? {}) as Record<string, unknown>;
  const command = `envish check${shellFlag('config', config)}`;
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

function init(flags: InitFlags): number {
  const usual = existsSync('tsconfig.json') ? 'env.config.ts' : 'env.config.mjs';
  const path = resolve(flags.config ?? CONFIG_NAMES.find((name) => existsSync(name)) ?? usual);
  // Everything that can be refused is, before anything is written.
  refuseOverwrite(path, flags.force);
  const manifest = flags.wire ? wiredManifest(flags) : undefined;

  const found = extractVariables({ startProgress: showProgress });
  const examples = readExamples(found.paths, printWarning);
  printExtractionWarnings(found, true);
  const specs = specsFor(found.variables, examples, printWarning);

  const isModulePackage = (): boolean => existsSync(MANIFEST) && readManifest().manifest.type === 'module';
  writeAtomically(path, renderConfig(specs, path.endsWith('.cjs') || (path.endsWith('.js') && !isModulePackage())));
  const sources = escapeControls(['the code', ...examples.keys()].join(', '));
  const summary = `wrote ${displayPath(path)}, with ${countOf(specs.size, 'variable')} from ${sources}`;
  print([summary, describeSkipped(found)].filter(Boolean).join('; '));
  if (manifest !== undefined) {
    writeAtomically(resolve(MANIFEST), manifest);
    print(`added the script ${SCRIPT} to ${MANIFEST}`);
  }
  return 0;
}

export function addInit(program: Command): void {
  addCommand(program, 'init', 'write a starter env.config from the code and any .env file', init)
    .option('--wire', "also add the check to package.json's scripts")
    .option(...FORCE_FLAG);
}
