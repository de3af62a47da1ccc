import { failWithoutNode } from '../errors/need-node.js';
import { node } from '../host/index.js';
import { currentSettings } from '../settings/settings.js';
import { readSecretFile } from '../sources/secret-file.js';
import type { Place, Source } from '../sources/source.js';
import { cleanText, trimAndUnquote } from '../types/convert.js';
import type { Variable } from './spec.js';

/** A variable's text, and where it came from. */
export interface Found {
  readonly text: string;
  /** The name that was set: the variable's own, its alias, or either with `_FILE`. */
  readonly key: string;
  /** `'remote file'` is a secret file or a variable on another machine, whose text is unknown. */
  readonly origin: 'variable' | 'alias' | 'secret file' | 'remote file';
  readonly secret: boolean;
  readonly place?: Place;
}

export function countsAsSet({ type, options }: Variable, text: string): boolean {
  return options.allowEmpty === true || cleanText(type, text).trim() !== '';
}

export function readsSecretFile({ options }: Variable): boolean {
  return options.secret === true || currentSettings().secretFiles;
}

function lookUpKey(variable: Variable, key: string, source: Source): Found | undefined {
  const secret = variable.secret || (source.isSecret?.(key) ?? false);
  if (source.isUnknown?.(key)) return { text: '', key, origin: 'remote file', secret, place: source.locate?.(key) };
  const text = source.get(key);
  if (text !== undefined && countsAsSet(variable, text)) {
    const origin = key === variable.name ? 'variable' : 'alias';
    return { text, key, origin, secret, place: source.locate?.(key) };
  }
  if (!readsSecretFile(variable)) return undefined;
  if (source.isUnknown?.(`${key}_FILE`)) return { text: '', key: `${key}_FILE`, origin: 'remote file', secret: true };
  const file = trimAndUnquote(source.get(`${key}_FILE`) ?? '');
  if (!file) return undefined;
  const inFile = { key: `${key}_FILE`, secret: true, place: { file } };
  if (source.remote) return { ...inFile, origin: 'remote file', text: '' };
  return { ...inFile, origin: 'secret file', text: node ? readSecretFile(key, file) : failWithoutNode(`${key}_FILE`) };
}

/** Tries `NAME_<alias>`, then `NAME`, each before its `_FILE`. Throws when a secret file cannot be read. */
export function lookUp(variable: Variable, source: Source, alias?: string): Found | undefined {
  const aliased = alias ? lookUpKey(variable, `${variable.name}_${alias}`, source) : undefined;
  return aliased ?? lookUpKey(variable, variable.name, source);
}
