import type { CachedVariable, NativeReader } from '../sources/native-reader.js';
import { isIndex } from '../sources/object-source.js';
import { env } from './env.js';
import { INSTALLED_NAMES, warnOfHiddenHelper } from './installed-helpers.js';

type Traps = ProxyHandler<object>;

/** A helper, and the variable of the same name that would hide it. */
interface Hideable {
  readonly variable: CachedVariable;
  readonly helper: unknown;
}

const LOWER_CASE_A = 97;

function readingTraps(reader: NativeReader): Traps {
  const { variables } = reader;
  const inheritedFrom = (): Record<string | symbol, unknown> =>
    (Reflect.getPrototypeOf(variables) ?? {}) as Record<string, unknown>;
  let inherited = inheritedFrom();
  const entries = INSTALLED_NAMES.map(
    (name) => [name, { variable: reader.variable(name), helper: env[name] }] as const,
  );
  // V8 finds a key in this object faster than in a Map, or in an object that never had a prototype.
  const hideables = Object.setPrototypeOf(Object.fromEntries(entries), null) as Record<string, Hideable | undefined>;
  return {
    get(_, key): unknown {
      if (typeof key !== 'string') return Reflect.get(variables, key);
      // This quick test rules out most variables, because every helper's name starts with a lower-case letter.
      const hideable = key.charCodeAt(0) >= LOWER_CASE_A ? hideables[key] : undefined;
      if (hideable === undefined) return reader.get(key) ?? inherited[key];
      const text = hideable.variable.read();
      if (text !== undefined) warnOfHiddenHelper(key);
      return text ?? hideable.helper;
    },
    has: (_, key) => (typeof key === 'string' && reader.get(key) !== undefined) || key in inherited,
    ownKeys: () => Object.keys(reader.snapshot()),
    getOwnPropertyDescriptor(_, key) {
      const value = typeof key === 'string' ? reader.get(key) : undefined;
      return value === undefined ? undefined : { value, writable: true, enumerable: true, configurable: true };
    },
    setPrototypeOf(_, prototype) {
      const done = Reflect.setPrototypeOf(variables, prototype);
      inherited = inheritedFrom();
      return done;
    },
  };
}

/** `plain`, with the reads sent through the native reader. */
export function nativeTraps(reader: NativeReader, plain: Traps): Traps {
  // The native reader cannot list a key such as `0`. Once there is one, the plain traps list the variables.
  if (Reflect.ownKeys(reader.variables).some(isIndex)) return plain;
  const beforeWrite = (key: string | symbol): unknown => isIndex(key) && Object.assign(traps, plain);
  const traps: Traps = {
    ...plain,
    ...readingTraps(reader),
    set(target, key, value, receiver) {
      beforeWrite(key);
      return plain.set!(target, key, value, receiver);
    },
    defineProperty(target, key, descriptor) {
      beforeWrite(key);
      return plain.defineProperty!(target, key, descriptor);
    },
  };
  return traps;
}
