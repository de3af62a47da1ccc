import { SourceError } from '../errors/errors.js';
import { createIssue } from '../errors/issues.js';
import { failWithoutNode, needNode } from '../errors/need-node.js';
import { warnOfIssue } from '../errors/warnings.js';
import { node } from '../host/index.js';
import type { EnvFile, EnvFileOptions } from './env-file-options.js';
import { scanEnvFile } from './env-file-scan.js';
import { isPath } from './from.js';
import { extendSource, type OnWarning, type Place, type Source } from './source.js';
import { readTextFile, toPath } from './text-file.js';

type Entry = Place & { readonly text: string };

function readEntries(file: string, onWarning: OnWarning): [string, Entry][] {
  const text = readTextFile(file, onWarning);
  // The same values as dotenv's default parser, whose pattern is quadratic on some files.
  const values = needNode('envFiles').loadDotenv().parse(text, { fast: true });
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

function readEnvFiles(envFiles: readonly EnvFile[], onWarning: OnWarning = warnOfIssue): (top: Source) => Source {
  const entries = new Map(envFiles.flatMap((envFile) => readEnvFile(envFile, onWarning)));
  return (top) =>
    extendSource(top, {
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

/** Reads any .env files now, and returns a function that lays a source over them. */
export function underlayOf({ envFiles, onWarning }: EnvFileOptions): (top: Source) => Source {
  const withListener = (source: Source): Source => (onWarning ? extendSource(source, { onWarning }) : source);
  if (envFiles === undefined) return withListener;
  const layOver = node ? readEnvFiles([envFiles].flat(), onWarning) : failWithoutNode('envFiles');
  return (top) => withListener(layOver(top));
}
