// What `envish encrypt` and `envish set` share.
import type { Command } from 'commander';
import type { EditOptions, KeyChanges } from '../encrypt/index.js';
import { escapeControls, objectSource, UsageError } from '../internal.js';
import { type ConfigFlag, findConfig, loadSchema } from '../project/index.js';
import { appending } from './command.js';
import { print, printWarning } from './output.js';

export interface EditFlags extends ConfigFlag {
  readonly envFile?: readonly string[];
}

export function withFileFlag(command: Command): Command {
  return command.option('-e, --env-file <file>', 'the file to change (default: .env)', appending);
}

/** Checks the arguments, and loads the schema if the project has one. */
export async function openForEditing(
  flags: EditFlags,
  names: readonly string[],
  { needsSchema }: { readonly needsSchema: boolean },
): Promise<EditOptions> {
  const [file = '.env', ...others] = flags.envFile ?? [];
  if (others.length > 0) throw new UsageError('Give one file with -e. Each file has a key of its own.');
  // The argument is not shown, because it may be NAME=secret.
  if (!names.every((name) => /^[\w.-]+$/.test(name))) {
    throw new UsageError("Give only a variable's name: letters, digits, _, . and -. A value is never an argument.");
  }
  const hasSchema = needsSchema && (flags.config ?? findConfig()) !== undefined;
  const schema = hasSchema ? await loadSchema(flags) : undefined;
  return { file, schema, environment: objectSource(process.env), onWarning: printWarning };
}

export function printKeyChanges({ newKey, gitignore }: KeyChanges): void {
  if (gitignore) print(`Added .env.keys to ${escapeControls(gitignore)}.`);
  if (newKey)
    print(`Saved ${newKey.name} in ${escapeControls(newKey.file)}. Back it up: nothing else can decrypt the file.`);
}
