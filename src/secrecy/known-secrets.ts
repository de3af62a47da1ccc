import { BoundedMap } from '../support/bounded-map.js';
import { holdsCredentials } from './secrecy.js';

const known = new BoundedMap<string, string>(1024);

/** Notes what a variable resolved to, as text or as a value, so that `redact` masks it if it is or holds a secret. */
export function noteResolved(name: string, value: unknown, secret: boolean): void {
  if (typeof value === 'string' && value !== '' && (secret || holdsCredentials(value))) known.set(value, name);
}

export function knownSecrets(): string[] {
  return [...known.keys()];
}
