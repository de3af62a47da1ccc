import { INSPECT } from '../support/objects.js';
import { isValueKey } from '../support/probes.js';
import { type Contents, createConfig } from './config.js';
import type { PartialConfig } from './schema-types.js';

/** A config that is loaded at its first use. Until a load passes, each use tries again. */
export function createLazy(keys: ReadonlyMap<string, unknown>, load: () => Contents, conceal?: boolean): PartialConfig {
  // `inspect` looks at the target alone.
  const target = Object.create({ [INSPECT]: () => (Reflect.get(fill(), INSPECT) as () => unknown)() }) as object;
  let isFilled = false;

  function fill(): object {
    if (!isFilled) {
      const contents = load();
      isFilled = true;
      createConfig(contents, conceal, config);
    }
    return target;
  }

  const config = new Proxy(target, {
    // `await` and hot reloaders look at whatever a module exports, which is no use of it.
    get: (_, key): unknown =>
      Reflect.get(isValueKey(key) || keys.has(key as string) || key === 'toJSON' ? fill() : target, key),
    has: (_, key) => key in fill(),
    ownKeys: () => Reflect.ownKeys(fill()),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(fill(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(fill(), key, descriptor),
    deleteProperty: (_, key) => Reflect.deleteProperty(fill(), key),
    preventExtensions: () => Reflect.preventExtensions(fill()),
  }) as PartialConfig;
  return config;
}
