import { type OptionRules, rule } from '../settings/options.js';
import { isObject } from '../support/objects.js';
import { isPath } from './from.js';
import type { OnWarning } from './source.js';

/** A path, or `{ path, optional: true }` for a file that may be absent. */
export type EnvFile = string | URL | { readonly path: string | URL; readonly optional?: boolean };

export interface EnvFileOptions {
  /** .env files to read. The environment wins over them, and later files over earlier ones. */
  readonly envFiles?: EnvFile | readonly EnvFile[];
  /** Replaces `${NAME}` in the files' values. The environment's own values are never changed. */
  readonly expand?: boolean;
  /** Receives what looks wrong in a file or a value. By default, `process.emitWarning` does. */
  readonly onWarning?: OnWarning;
}

function isEnvFile(value: unknown): boolean {
  if (isPath(value) || !isObject(value)) return isPath(value);
  const { path, optional = false, ...rest } = value;
  return isPath(path) && typeof optional === 'boolean' && Object.keys(rest).length === 0;
}

export const ENV_FILE_RULES = {
  envFiles: { expected: 'paths, or { path, optional } objects', accepts: (value) => [value].flat().every(isEnvFile) },
  expand: rule.boolean,
  onWarning: rule.function,
} satisfies OptionRules;
