// The secrets that envish has resolved in this process, which are what `redact` masks.
import { holdsSecret } from './guard.js';
import type { Secrecy } from './secrecy.js';

const MAX_VARIABLES = 1024;
const MAX_VALUES_PER_VARIABLE = 32;
const MAX_LENGTH_PER_VARIABLE = 64 * 1024;
const MAX_PENDING = 256;

/** Every copy of envish that is loaded uses the first one's store, so this key and the interface must not change. */
const STORE = Symbol.for('envish.knownSecrets');

interface SecretStore {
  add(name: string, value: unknown, secrecy: Secrecy): void;
  /** Changes whenever `entries` does. */
  version(): number;
  /** Each variable's latest secret values, oldest first. */
  entries(): ReadonlyMap<string, ReadonlyMap<unknown, Secrecy>>;
  clear(): void;
}

function createStore(): SecretStore {
  const known = new Map<string, Map<unknown, Secrecy>>();
  // Values that may hold a secret are examined later, so that a program's start does not pay for it.
  const pending: [name: string, value: unknown, secrecy: Secrecy][] = [];
  let version = 0;

  /** A secret that rotates pushes out only the older values of its own variable. */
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
      if (++count > MAX_VALUES_PER_VARIABLE || (count > 2 && length > MAX_LENGTH_PER_VARIABLE)) values.delete(each);
    }
    // The first names are those of the app's config, so they stay. Later ones are made up as it runs.
    if (known.size > MAX_VARIABLES) known.delete([...known.keys()][MAX_VARIABLES / 2]!);
  }

  function examinePending(): void {
    for (const [name, value, secrecy] of pending.splice(0)) {
      try {
        if (holdsSecret(value, secrecy)) keep(name, value, secrecy);
      } catch {
        // The value has a getter that throws, so no logger can print it either.
      }
    }
  }

  return {
    add(name, value, secrecy) {
      if (secrecy === 'secret') return keep(name, value, secrecy);
      const isLarge = typeof value === 'string' && value.length > MAX_LENGTH_PER_VARIABLE;
      if (pending.push([name, value, secrecy]) > MAX_PENDING || isLarge) examinePending();
    },
    version() {
      if (pending.length > 0) examinePending();
      return version;
    },
    entries: () => known,
    clear() {
      known.clear();
      pending.length = 0;
      version++;
    },
  };
}

let store: SecretStore | undefined;

export function secretStore(): SecretStore {
  if (!store) {
    store = (Reflect.get(globalThis, STORE) as SecretStore | undefined) ?? createStore();
    Reflect.defineProperty(globalThis, STORE, { value: store });
  }
  return store;
}

/** Records what a variable resolved to, as text or as a value, so that `redact` masks it if it is or holds a secret. */
export function noteResolved(name: string, value: unknown, secrecy: Secrecy): void {
  secretStore().add(name, value, secrecy);
}

export function forgetSecrets(): void {
  secretStore().clear();
}
