import { failWithoutNode } from '../errors/need-node.js';
import { node } from '../host/index.js';
import { currentSettings } from '../settings/settings.js';
import { failureInDir, type FileCache, readFromDir, readSecretFile } from '../sources/secret-file.js';
import type { FilePlace, Source } from '../sources/source.js';
import { cleanText, trimAndUnquote } from '../parsers/convert.js';
import type { Variable } from './spec.js';

/** A variable's text, and where it came from. */
export interface Found {
  readonly text: string;
  /** The name that was set: the variable's own, its alias, or either with `_FILE`. */
  readonly key: string;
  /** `'remote file'` is a secret file or a variable on another machine, whose text is unknown. */
  readonly origin: 'variable' | 'alias' | 'secret file' | 'remote file';
  readonly secret: boolean;
  readonly place?: FilePlace;
}

/** A variable that may keep its secret files in a cache of its own. */
export type CachingVariable = Variable & { readonly fileCache?: FileCache | undefined };

export function countsAsSet({ type, options }: Variable, text: string): boolean {
  return options.allowEmpty === true || cleanText(type, text).trim() !== '';
}

export function readsSecretFile({ options }: Variable): boolean {
  return options.secret === true || currentSettings().secretFiles;
}

function lookUpKey(variable: CachingVariable, key: string, source: Source): Found | undefined {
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
  return {
    ...inFile,
    origin: 'secret file',
    text: node ? readSecretFile(key, file, variable.fileCache) : failWithoutNode(`${key}_FILE`),
  };
}

function lookInDir(variable: CachingVariable, key: string, { secretsDir, remote }: Source): Found | undefined {
  if (!secretsDir) return undefined;
  if (remote) {
    // Another machine's folder may hold any name. If all were unknown, a check could never miss a variable.
    const isLikely = variable.secret || /^(?:url|connection)/.test(variable.type.name);
    return isLikely ? { text: '', key, origin: 'remote file', secret: true } : undefined;
  }
  if (!node) return failWithoutNode('secretsDir');
  const found = readFromDir(key, secretsDir, variable.fileCache);
  if (found && !countsAsSet(variable, found.text)) failureInDir(key, found.file)('file-malformed', 'is empty');
  return found && { text: found.text, key, origin: 'secret file', secret: true, place: { file: found.file } };
}

/**
 * Tries `NAME_<alias>`, then `NAME`, each before its `_FILE`, and then both in `secretsDir`. Throws when a secret file
 * cannot be read.
 */
export function lookUp(variable: Variable, source: Source, alias?: string): Found | undefined {
  const tryWith = (look: typeof lookUpKey): Found | undefined =>
    (alias ? look(variable, `${variable.name}_${alias}`, source) : undefined) ?? look(variable, variable.name, source);
  return tryWith(lookUpKey) ?? tryWith(lookInDir);
}
