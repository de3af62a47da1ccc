// The `envFiles` option. The code that reads the files loads only when a program names one.
import { failWithoutNode } from '../../errors/need-node.js';
import { node } from '../../host/index.js';
import { type OptionRules, rule } from '../../settings/options.js';
import { isObject } from '../../support/objects.js';
import { isPath } from '../from.js';
import { extendSource, type OnWarning, type Source } from '../source.js';
import { loadEnvFiles } from './source.on-demand.js';

/** A .env file: a path, a file URL, or `{ path, optional: true }` for a file that may be absent. */
export type EnvFile = string | URL | { readonly path: string | URL; readonly optional?: boolean };

/** The options for .env files, which `createEnv` and a schema share. */
export interface EnvFileOptions {
  /**
   * The .env files to read. The environment overrides them, and a later file overrides an earlier one. Reading them
   * changes no variable of the process. Encrypted values are decrypted with the matching `DOTENV_PRIVATE_KEY`.
   *
   * @example
   * schema.load({ envFiles: ['.env', { path: '.env.local', optional: true }] });
   */
  readonly envFiles?: EnvFile | readonly EnvFile[];
  /** Replaces `${NAME}` in the files' values. The environment's own values are never changed. Off by default. */
  readonly expand?: boolean;
  /** Receives each warning about a file or a value. By default, warnings go to `process.emitWarning`. */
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

/** Gives a source that falls back on the files where `environment` does not set a variable. */
export type WithEnvFiles = (environment: Source) => Source;

/** `mode` is set when the caller has chosen the mode, so that NODE_ENV does not. */
export type OpenOptions = EnvFileOptions & { readonly mode?: string | undefined };

/** Reads any .env files now. */
export function openEnvFiles(options: OpenOptions): WithEnvFiles {
  const { envFiles = [], onWarning } = options;
  const withListener: WithEnvFiles = (source) => (onWarning ? extendSource(source, { onWarning }) : source);
  // An edge runtime has no files, so an optional one counts as absent there. One env.config then serves both.
  const files = [envFiles].flat().filter((file) => node || isPath(file) || !file.optional);
  if (files.length === 0) return withListener;
  const withFiles = node ? loadEnvFiles(files, options) : failWithoutNode('envFiles');
  return (environment) => withListener(withFiles(environment));
}
