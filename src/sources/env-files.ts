import { failWithoutNode } from '../errors/need-node.js';
import { warnOfIssue } from '../errors/warnings.js';
import { node } from '../host/index.js';
import { canExpand, Expansion, type Value } from './env-expansion.js';
import { warnOfEscape } from './env-expansion-problems.js';
import { type EnvFileEntry, readEnvFileEntries } from './env-file-entries.js';
import type { EnvFile, EnvFileOptions } from './env-file-options.js';
import { warningsTo, type WarnOfFile } from './env-file-warnings.js';
import { isBuiltFromSecret, namesBehind } from './env-lineage.js';
import { isPath } from './from.js';
import { extendSource, type OnWarning, type Source } from './source.js';

type LayOver = (top: Source) => Source;

// dotenvx keeps the quotes of a value that it encrypts, so they do not excuse text that is plainly its work.
const CIPHERTEXT = /^encrypted:[A-Za-z\d+/]{40}/;

function warnOfCiphertext({ variable, place, text, isLiteral }: EnvFileEntry, warn: WarnOfFile): void {
  const isPlainly = CIPHERTEXT.test(text);
  if (!isPlainly && (isLiteral || !text.startsWith('encrypted:'))) return;
  const remedy = 'Start the program with `dotenvx run`, or set the variable in the environment';
  const hint = isPlainly ? remedy : `${remedy}. If the text is meant, put it in single quotes`;
  warn({ ...place, variable, problem: "starts with encrypted:, so it is dotenvx's ciphertext, not the secret", hint });
}

function layOverEntries(
  top: Source,
  entries: ReadonlyMap<string, EnvFileEntry>,
  expand: boolean,
  warn: WarnOfFile,
): Source {
  const winner = (name: string): EnvFileEntry | undefined =>
    top.get(name) === undefined ? entries.get(name) : undefined;
  const winners = (): EnvFileEntry[] => [...entries.values()].filter(({ variable }) => winner(variable));
  let expansion: Expansion | undefined;
  /** The environment is read live, so references follow it. */
  const current = (): Expansion =>
    expansion && !expansion.isStale ? expansion : (expansion = new Expansion(entries, top, warn));
  const expanded = (entry: EnvFileEntry | undefined, within?: Expansion): Value | undefined =>
    expand && entry && canExpand(entry) ? (within ?? current()).valueOf(entry) : undefined;
  const textOf = (entry: EnvFileEntry, within?: Expansion): string => expanded(entry, within)?.text ?? entry.text;

  // Only what wins is judged: under `dotenvx run`, the environment holds the plain text.
  const first = current();
  for (const entry of winners()) {
    warnOfCiphertext(entry, warn);
    if (expand) warnOfEscape(entry, warn);
    expanded(entry, first);
  }

  return extendSource(top, {
    get: (name) => top.get(name) ?? (entries.has(name) ? textOf(entries.get(name)!) : undefined),
    toObject() {
      const within = current();
      const texts = winners().map((entry) => [entry.variable, textOf(entry, within)] as const);
      return { ...Object.fromEntries(texts), ...top.toObject() };
    },
    locate: (name) => (top.get(name) === undefined ? entries.get(name)?.place : top.locate?.(name)),
    locateOverridden(name) {
      let entry = top.get(name) === undefined ? entries.get(name)?.beaten : entries.get(name);
      while (entry?.text.trim() === '') entry = entry.beaten;
      return top.locateOverridden?.(name) ?? entry?.place;
    },
    isFromEnvFile: (name) => winner(name) !== undefined || (top.isFromEnvFile?.(name) ?? false),
    isSecret(name) {
      const value = expanded(winner(name));
      return value ? isBuiltFromSecret(value, top) : (top.isSecret?.(name) ?? false);
    },
    builtFrom(name) {
      const value = expanded(winner(name));
      return value ? namesBehind(value, top) : (top.builtFrom?.(name) ?? []);
    },
  });
}

function readEnvFiles(envFiles: readonly EnvFile[], expand = false, onWarning: OnWarning = warnOfIssue): LayOver {
  const entries = readEnvFileEntries(envFiles, onWarning);
  const warn = warningsTo(onWarning);
  return (top) => layOverEntries(top, entries, expand, warn);
}

/** Reads any .env files now, and returns a function that lays a source over them. */
export function openEnvFiles({ envFiles = [], expand, onWarning }: EnvFileOptions): LayOver {
  const withListener: LayOver = (source) => (onWarning ? extendSource(source, { onWarning }) : source);
  // Where there are no files, an optional one is absent: one env.config can then serve Node and an edge runtime.
  const files = [envFiles].flat().filter((file) => node || isPath(file) || !file.optional);
  if (files.length === 0) return withListener;
  const layOver = node ? readEnvFiles(files, expand, onWarning) : failWithoutNode('envFiles');
  return (top) => withListener(layOver(top));
}
