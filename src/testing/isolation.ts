import type { Environment } from '../host/host.js';
import { unwrap } from '../sources/process-source.js';
import { INSPECT } from '../support/objects.js';
import { type Override, Overrides } from './overrides.js';

const { AsyncLocalStorage } = process.getBuiltinModule('node:async_hooks');
const storage = new AsyncLocalStorage<Overrides>();
let overlay: { readonly base: Environment; readonly proxy: Environment } | undefined;
let openScopes = 0;

/** `base` as each async context sees it. Inside a scope, writes stay in that scope. */
function createOverlay(base: Environment): Environment {
  const overridden = (key: string | symbol): boolean =>
    typeof key === 'string' && storage.getStore()?.has(key) === true;
  const textOf = (key: string | symbol): string | undefined => storage.getStore()?.get(key as string);
  const write = (key: string | symbol, text: string | undefined): boolean =>
    typeof key === 'string' && storage.getStore()?.set(key, text) !== undefined;

  const proxy: Environment = new Proxy(Object.create({ [INSPECT]: (): object => ({ ...proxy }) }) as Environment, {
    get: (_, key): unknown => (overridden(key) ? textOf(key) : Reflect.get(base, key)),
    set: (_, key, value) => write(key, `${value}`) || Reflect.set(base, key, value),
    defineProperty: (_, key, descriptor) =>
      write(key, `${descriptor.value}`) || Reflect.defineProperty(base, key, descriptor),
    deleteProperty: (_, key) => write(key, undefined) || Reflect.deleteProperty(base, key),
    has: (_, key) => (overridden(key) ? textOf(key) !== undefined : key in base),
    ownKeys() {
      const store = storage.getStore() ?? new Overrides([]);
      const names = [...Object.keys(base).map((name) => store.spellingOf(name)), ...[...store].map(([name]) => name)];
      return [...new Set(names)].filter((key) => key in proxy);
    },
    getOwnPropertyDescriptor(_, key) {
      const value = overridden(key) ? textOf(key) : Object.hasOwn(base, key) ? base[key as string] : undefined;
      return value === undefined ? undefined : { value, writable: true, enumerable: true, configurable: true };
    },
    getPrototypeOf: () => Reflect.getPrototypeOf(base),
    setPrototypeOf: (_, prototype) => Reflect.setPrototypeOf(base, prototype),
  });
  return proxy;
}

export function isInIsolation(): boolean {
  return storage.getStore() !== undefined;
}

/**
 * Opens a scope. `process.env` is an overlay only while a scope is open, so the rest of envish knows nothing of
 * isolation, and a program that never isolates pays nothing.
 */
export function openScope(overrides: readonly Override[]): { run<Result>(body: () => Result): Result; close(): void } {
  if (openScopes++ === 0) {
    const base = unwrap(process.env);
    overlay = { base, proxy: createOverlay(base) };
    process.env = overlay.proxy;
  }
  const store = new Overrides([...(storage.getStore() ?? []), ...overrides]);
  return {
    run: (body) => storage.run(store, body),
    close() {
      // A timer that outlives its test must not see the overrides.
      store.clear();
      if (--openScopes > 0 || !overlay) return;
      process.env = overlay.base;
      overlay = undefined;
      storage.disable();
    },
  };
}
