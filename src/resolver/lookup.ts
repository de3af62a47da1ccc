import { failWithoutNode } from '../errors/need-node.js';
import { locationOf } from '../errors/issues.js';
import { warnThrough } from '../errors/warnings.js';
import { node } from '../host/index.js';
import { cleanText, trimAndUnquote } from '../parsers/convert.js';
import type { Secrecy } from '../secrecy/secrecy.js';
import { currentSettings } from '../settings/settings.js';
import { failureInDir, readFromDir, readSecretFile } from '../sources/secret-file.js';
import type { FilePlace, Source } from '../sources/source.js';
import type { Variable } from './spec.js';

/** A variable's text, and where it came from. */
export interface Found {
  readonly status: 'set';
  readonly text: string;
  /** The name that was set: the variable's own, an alias, or either with `_FILE`. */
  readonly key: string;
  readonly origin: 'variable' | 'alias' | 'secret file' | 'provider';
  /** The name of the provider that gave the text. */
  readonly provider?: string;
  readonly secrecy: Secrecy;
  readonly place?: FilePlace;
}

/** The variable may be set, but its text is not known here. */
export interface Unknown {
  readonly status: 'unknown';
  readonly key?: string;
  /** The name of the provider that would be asked for it. */
  readonly provider?: string;
  readonly place?: FilePlace;
}

export type Lookup = Found | Unknown | { readonly status: 'unset' };

export const UNSET: Lookup = { status: 'unset' };

export function countsAsSet({ parser, options }: Variable, text: string): boolean {
  return options.allowEmpty === true || cleanText(parser, text).trim() !== '';
}

export function readsSecretFile({ options }: Variable): boolean {
  return options.secret === true || currentSettings().secretFiles;
}

/** A blank variable counts as unset, but it still overrides a weaker file. That is rarely intended. */
function warnIfHidingValue(name: string, source: Source): undefined {
  const hidden = source.locateOverridden?.(name);
  if (!hidden) return;
  const problem = `is blank, which hides its value at ${locationOf(hidden)} and counts as unset`;
  warnThrough(source, { variable: name, problem, hint: 'Remove one of the two', ...source.locate?.(name) });
}

function inVariable(variable: Variable, key: string, source: Source): Lookup | undefined {
  if (source.isUnknown?.(key)) return { status: 'unknown', key, place: source.locate?.(key) };
  const text = source.get(key);
  if (text === undefined) return undefined;
  if (!countsAsSet(variable, text)) return node && warnIfHidingValue(key, source);
  const origin = key === variable.name ? 'variable' : 'alias';
  const secrecy = source.isSecret?.(key) ? 'secret' : variable.secrecy;
  return { status: 'set', text, key, origin, secrecy, place: source.locate?.(key) };
}

function inSecretFile(variable: Variable, name: string, source: Source): Lookup | undefined {
  if (!readsSecretFile(variable)) return undefined;
  const key = `${name}_FILE`;
  if (source.isUnknown?.(key)) return { status: 'unknown', key };
  const file = trimAndUnquote(source.get(key) ?? '');
  if (!file) return undefined;
  if (source.filesAreUnknown) return { status: 'unknown', key, place: { file } };
  const text = node ? readSecretFile(name, file, variable.fileCache) : failWithoutNode(key);
  return { status: 'set', text, key, origin: 'secret file', secrecy: 'secret', place: { file } };
}

function inSecretsDir(variable: Variable, key: string, { secretsDir, filesAreUnknown }: Source): Lookup | undefined {
  if (!secretsDir) return undefined;
  if (filesAreUnknown) {
    // The folder could hold any name. Only likely secrets count as unknown, or a check could never find one missing.
    const isLikely = variable.secrecy === 'secret' || /^(?:url|connection)/.test(variable.parser.name);
    return isLikely ? { status: 'unknown', key } : undefined;
  }
  const read = node ? readFromDir(key, secretsDir, variable.fileCache) : failWithoutNode('secretsDir');
  if (!read) return undefined;
  const { text, file } = read;
  if (!countsAsSet(variable, text)) failureInDir(key, file)('file-malformed', 'is empty');
  return { status: 'set', text, key, origin: 'secret file', secrecy: 'secret', place: { file } };
}

/**
 * Tries `NAME_<alias>`, then `NAME`, each before its `_FILE`, and then both in `secretsDir`. Throws a `SourceError`
 * when a secret file cannot be read.
 */
export function lookUp(variable: Variable, source: Source, alias?: string): Lookup {
  const keys = alias ? [`${variable.name}_${alias}`, variable.name] : [variable.name];
  let lookup: Lookup | undefined;
  for (const key of keys) lookup ??= inVariable(variable, key, source) ?? inSecretFile(variable, key, source);
  for (const key of keys) lookup ??= inSecretsDir(variable, key, source);
  return lookup ?? UNSET;
}
