import { fail } from '../errors/errors.js';
import { needNode } from '../errors/need-node.js';
import type { FileFailure } from '../host/host.js';
import { holdsCredentials } from '../secrecy/secrecy.js';
import { currentSettings } from '../settings/settings.js';
import { BoundedMap } from '../support/bounded-map.js';
import { MAX_VALUE_BYTES } from '../support/limits.js';

const cache = new BoundedMap<string, { readonly text: string; readonly readAt: number }>(256);

function monotonicMs(): number {
  return needNode('cache').monotonicMs();
}

/** People put the secret itself in NAME_FILE, and a message must not repeat it. */
function looksLikePath(text: string): boolean {
  const shaped = /^(?:[.~]{0,2}[/\\]|[a-z]:[/\\])|^[\w.-]+\/[\w./-]+$|^[\w-]+\.[a-z]{2,6}$/i.test(text);
  return shaped && !/[\n=+]/.test(text) && !holdsCredentials(text);
}

function read(variable: string, path: string): string {
  const failFile: FileFailure = (code, cause) =>
    fail({
      code,
      variable,
      problem: `cannot be read: the file that ${variable}_FILE names ${cause}`,
      ...(code !== 'file-missing' || looksLikePath(path)
        ? { file: path }
        : { hint: `Its value is hidden, since it may be the secret itself. ${variable}_FILE takes a path` }),
    });
  const { decode, readBytes } = needNode(`${variable}_FILE`);
  const { text, legacyLine } = decode(readBytes(path, MAX_VALUE_BYTES, failFile), failFile);
  if (legacyLine !== undefined) failFile('file-malformed', 'is not UTF-8 or UTF-16 text');
  return text.replace(/(?:\r\n?|\n)$/, '');
}

/** The text of the file that `<variable>_FILE` names, without a byte-order mark or one final newline. */
export function readSecretFile(variable: string, path: string): string {
  if (!currentSettings().cache) return read(variable, path);
  const cached = cache.get(path);
  if (cached && monotonicMs() - cached.readAt < currentSettings().cacheTtl) return cached.text;
  const text = read(variable, path);
  cache.set(path, { text, readAt: monotonicMs() });
  return text;
}

export function clearSecretCache(): void {
  cache.clear();
}
