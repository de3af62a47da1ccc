import { fail, SourceError } from '../errors/errors.js';
import { needNode } from '../errors/need-node.js';
import type { FileFailure } from '../host/host.js';
import { holdsCredentials } from '../secrecy/secrecy.js';
import { currentSettings } from '../settings/settings.js';
import { BoundedMap } from '../support/bounded-map.js';
import { MAX_VALUE_BYTES } from '../support/limits.js';
import { toPath } from './text-file.js';

/** The cached texts of secret files. `cache` and `cacheTtl` override the global settings. */
export interface FileCache {
  readonly files: Map<string, { readonly text: string; readonly readAt: number }>;
  readonly cache?: boolean | undefined;
  readonly cacheTtl?: number | undefined;
}

export function createFileCache(rules?: Omit<FileCache, 'files'>): FileCache {
  return { ...rules, files: new BoundedMap(256) };
}

const sharedCache = /* @__PURE__ */ createFileCache();

export function clearSecretCache(): void {
  sharedCache.files.clear();
}

/** A file's text, without a byte-order mark or one final newline. */
function readText(feature: string, path: string, failFile: FileFailure, fileCache = sharedCache): string {
  const { decode, monotonicMs, readBytes } = needNode(feature);
  const { files, cache = currentSettings().cache, cacheTtl = currentSettings().cacheTtl } = fileCache;
  const cached = cache ? files.get(path) : undefined;
  if (cached && monotonicMs() - cached.readAt < cacheTtl) return cached.text;
  const decoded = decode(readBytes(path, MAX_VALUE_BYTES, failFile), failFile);
  if (decoded.legacyLine !== undefined) failFile('file-malformed', 'is not UTF-8 or UTF-16 text');
  const text = decoded.text.replace(/(?:\r\n?|\n)$/, '');
  if (cache) files.set(path, { text, readAt: monotonicMs() });
  return text;
}

/** People sometimes put the secret itself in NAME_FILE, so a message shows its value only if it looks like a path. */
function looksLikePath(text: string): boolean {
  const shaped = /^(?:[.~]{0,2}[/\\]|[a-z]:[/\\])|^[\w.-]+\/[\w./-]+$|^[\w-]+\.[a-z]{2,6}$/i.test(text);
  // Base64, as in an AWS secret key, has slashes too, but changes case far more often than a path.
  const looksRandom = !text.includes('.') && text.split(/[a-z\d][A-Z]/).length > 4;
  return shaped && !/[\n=+]/.test(text) && !holdsCredentials(text) && !looksRandom;
}

/** The text of the file that `<variable>_FILE` names. */
export function readSecretFile(variable: string, path: string, fileCache?: FileCache): string {
  const failFile: FileFailure = (code, cause) =>
    fail({
      code,
      variable,
      problem: `cannot be read: the file that ${variable}_FILE names ${cause}`,
      ...(looksLikePath(path) || needNode(variable).exists(path)
        ? { file: path }
        : { hint: `Its value is hidden, since it may be the secret itself. ${variable}_FILE takes a path` }),
    });
  return readText(`${variable}_FILE`, path, failFile, fileCache);
}

export function failureInDir(variable: string, file: string): FileFailure {
  return (code, cause) => fail({ code, variable, file, problem: `cannot be read: its file in secretsDir ${cause}` });
}

/** Reads the file that is named after the variable, as it is or in upper or lower case. The folder may be absent. */
export function readFromDir(
  variable: string,
  secretsDir: string | URL,
  fileCache?: FileCache,
): { readonly text: string; readonly file: string } | undefined {
  // Such a name would lead out of the folder, or to Kubernetes' own `..data`.
  if (/^\.|[/\\:\0]/.test(variable)) return undefined;
  const { exists, isFolder } = needNode('secretsDir');
  const dir = toPath(secretsDir).replace(/[/\\]$/, '');
  for (const name of new Set([variable, variable.toUpperCase(), variable.toLowerCase()])) {
    const file = `${dir}/${name}`;
    try {
      return { text: readText('secretsDir', file, failureInDir(variable, file), fileCache), file };
    } catch (error) {
      if (!(error instanceof SourceError) || error.issues[0]?.code !== 'file-missing') throw error;
    }
  }
  if (exists(dir) && !isFolder(dir))
    fail({ code: 'file-unreadable', variable, file: dir, problem: 'cannot be read: secretsDir is not a folder' });
  return undefined;
}
