import { SourceError } from '../core/errors.js';
import { createIssue } from '../core/issues.js';
import { isObject, type OptionRules, rule } from '../core/options.js';
import { warnOfIssue } from '../core/warnings.js';
import { scanEnvFile } from './env-file-scan.js';
import type { Place, Source } from './source.js';
import { type OnWarning, pathRule, readTextFile, toPath } from './text-file.js';

/** A path, or `{ path, optional: true }` for a file that may be absent. */
export type EnvFile = string | URL | { readonly path: string | URL; readonly optional?: boolean };

export interface EnvFileOptions {
  /** .env files to read. The environment wins over them, and later files over earlier ones. */
  readonly envFiles?: EnvFile | readonly EnvFile[];
  /** Receives what looks wrong in a file. By default, `process.emitWarning` does. */
  readonly onWarning?: OnWarning;
}

type Entry = Place & { readonly text: string };

function isPath(value: unknown): value is string | URL {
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

function readEntries(file: string, onWarning: OnWarning): [string, Entry][] {
  const text = readTextFile(file, onWarning);
  const dotenv = require('dotenv') as typeof import('dotenv');
  // The same values as dotenv's default parser, whose pattern is quadratic on some files.
  const values = dotenv.parse(text, { fast: true });
  const { lines, warnings } = scanEnvFile(text, file);
  warnings.forEach((warning) => onWarning(warning));
  for (const [variable, line] of lines) {
    if (Object.hasOwn(values, variable)) continue;
    const hint = 'Is it read as the value of the line above?';
    onWarning(createIssue({ code: 'file-suspicious', file, line, variable, problem: 'is not set by this line', hint }));
  }
  return Object.entries(values).map(([name, value]) => [name, { file, line: lines.get(name), text: value }]);
}

function readEnvFile(envFile: EnvFile, onWarning: OnWarning): [string, Entry][] {
  const { path, optional } = isPath(envFile) ? { path: envFile, optional: false } : envFile;
  try {
    return readEntries(toPath(path), onWarning);
  } catch (error) {
    if (optional && error instanceof SourceError && error.issues[0]?.code === 'file-missing') return [];
    throw error;
  }
}

/** Reads the files now, and returns a function that lays a source over them. */
export function underlayOf({ envFiles, onWarning = warnOfIssue }: EnvFileOptions): (top: Source) => Source {
  if (envFiles === undefined) return (top) => top;
  const entries = new Map([envFiles].flat().flatMap((envFile) => readEnvFile(envFile, onWarning)));
  return (top) => ({
    get: (name) => top.get(name) ?? entries.get(name)?.text,
    toObject: () => ({
      ...Object.fromEntries([...entries].map(([name, { text }]) => [name, text])),
      ...top.toObject(),
    }),
    version: () => top.version(),
    locate(name) {
      if (top.get(name) !== undefined) return top.locate?.(name);
      const entry = entries.get(name);
      return entry && { file: entry.file, line: entry.line };
    },
  });
}
