import { SourceError } from '../core/errors.js';
import { createIssue } from '../core/issues.js';
import { warnOfIssue } from '../core/warnings.js';
import { scanEnvFile } from './env-file-scan.js';
import { type EnvFile, isPath } from './from.js';
import type { Place, Source } from './source.js';
import { type OnWarning, readTextFile, toPath } from './text-file.js';

type Entry = Place & { readonly text: string };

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

export function readEnvFiles(
  envFiles: readonly EnvFile[],
  onWarning: OnWarning = warnOfIssue,
): (top: Source) => Source {
  const entries = new Map(envFiles.flatMap((envFile) => readEnvFile(envFile, onWarning)));
  return (top) => ({
    get: (name) => top.get(name) ?? entries.get(name)?.text,
    toObject: () => ({
      ...Object.fromEntries([...entries].map(([name, { text }]) => [name, text])),
      ...top.toObject(),
    }),
    locate(name) {
      if (top.get(name) !== undefined) return top.locate?.(name);
      const entry = entries.get(name);
      return entry && { file: entry.file, line: entry.line };
    },
  });
}
