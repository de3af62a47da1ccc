import { holdsSecret } from './guard.js';
import type { Secrecy } from './secrecy.js';

const MAX_NAMES = 1024;
const MAX_VALUES_OF_NAME = 32;
const MAX_LENGTH_OF_NAME = 64 * 1024;
const MAX_UNJUDGED = 256;

/** Each variable's latest secret values, oldest first. A variable that rotates pushes out only its own. */
const known = new Map<string, Map<unknown, Secrecy>>();
/** Values that may hold a secret. They are judged later, so that a start does not pay for it. */
const unjudged: [name: string, value: unknown, secrecy: Secrecy][] = [];
let version = 0;

function keep(name: string, value: unknown, secrecy: Secrecy): void {
  const values = known.get(name) ?? new Map<unknown, Secrecy>();
  const before = values.get(value);
  values.delete(value);
  known.set(name, values.set(value, before === 'secret' ? before : secrecy));
  if (before === values.get(value)) return;
  version++;
  let [count, length] = [0, 0];
  for (const each of [...values.keys()].reverse()) {
    length += typeof each === 'string' ? each.length : 0;
    if (++count > MAX_VALUES_OF_NAME || (count > 2 && length > MAX_LENGTH_OF_NAME)) values.delete(each);
  }
  // The first names stay: they are those of the app's config, and later ones are made up as it runs.
  if (known.size > MAX_NAMES) known.delete([...known.keys()][MAX_NAMES / 2]!);
}

function judge(): void {
  for (const [name, value, secrecy] of unjudged.splice(0)) {
    try {
      if (holdsSecret(value, secrecy)) keep(name, value, secrecy);
    } catch {
      // An object of the program's own has a getter that throws, so no logger can print it either.
    }
  }
}

/** Notes what a variable resolved to, as text or as a value, so that `redact` masks it if it is or holds a secret. */
export function noteResolved(name: string, value: unknown, secrecy: Secrecy): void {
  if (secrecy === 'secret') keep(name, value, secrecy);
  else if (unjudged.push([name, value, secrecy]) > MAX_UNJUDGED) judge();
}

/** Changes whenever `knownSecrets` does. */
export function knownSecretsVersion(): number {
  if (unjudged.length > 0) judge();
  return version;
}

export function knownSecrets(): ReadonlyMap<string, ReadonlyMap<unknown, Secrecy>> {
  return known;
}

export function forgetSecrets(): void {
  known.clear();
  unjudged.length = 0;
  version++;
}
