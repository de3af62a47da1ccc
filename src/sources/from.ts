import { types } from 'node:util';
import { isObject, type OptionRule, type OptionRules, rule } from '../core/options.js';
import type { Source } from './source.js';
import type { OnWarning } from './text-file.js';

/** Asked on each read, since `process.env` can be replaced. */
export type GetSource = () => Source;

/** A path, or `{ path, optional: true }` for a file that may be absent. */
export type EnvFile = string | URL | { readonly path: string | URL; readonly optional?: boolean };

export interface EnvFileOptions {
  /** .env files to read. The environment wins over them, and later files over earlier ones. */
  readonly envFiles?: EnvFile | readonly EnvFile[];
  /** Receives what looks wrong in a file. By default, `process.emitWarning` does. */
  readonly onWarning?: OnWarning;
}

/** The key under which an env keeps its `GetSource`. */
export const SOURCE_OF_ENV = Symbol.for('envish.source');

export const fromRule: OptionRule = {
  expected: 'an object of variables, or an env',
  accepts: (value) => isObject(value) && !types.isMap(value) && !types.isPromise(value),
};

export const pathRule: OptionRule = {
  expected: 'a path or a file URL',
  accepts: (value) => rule.text.accepts(value) || (value instanceof URL && value.protocol === 'file:'),
};

export function isPath(value: unknown): value is string | URL {
  return pathRule.accepts(value);
}

function isEnvFile(value: unknown): boolean {
  if (isPath(value) || !isObject(value)) return isPath(value);
  const { path, optional = false, ...rest } = value;
  return isPath(path) && typeof optional === 'boolean' && Object.keys(rest).length === 0;
}

export const ENV_FILE_RULES = {
  envFiles: { expected: 'paths, or { path, optional } objects', accepts: (value) => [value].flat().every(isEnvFile) },
  onWarning: rule.function,
} satisfies OptionRules;

export function sourceOfEnv(from: object): GetSource | undefined {
  return (from as { [SOURCE_OF_ENV]?: GetSource })[SOURCE_OF_ENV];
}

/** Reads any .env files now, and returns a function that lays a source over them. */
export function underlayOf({ envFiles, onWarning }: EnvFileOptions): (top: Source) => Source {
  if (envFiles === undefined) return (top) => top;
  return (require('./env-files.js') as typeof import('./env-files.js')).readEnvFiles([envFiles].flat(), onWarning);
}
