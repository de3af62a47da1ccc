type AnyFunction = (...parameters: never[]) => unknown;

/** A function whose code is loaded on its first call. */
export function deferredFunction<Deferred extends AnyFunction>(load: () => Deferred): Deferred {
  return ((...parameters) => load()(...parameters)) as Deferred;
}

/** An object that takes on the members of `load()`'s result at its first use, and is an ordinary one from then on. */
export function deferredObject<Deferred extends object>(load: () => Deferred): Deferred {
  function fill(): Deferred {
    const real = load();
    Object.setPrototypeOf(shell, Reflect.getPrototypeOf(real));
    return Object.defineProperties(shell, Object.getOwnPropertyDescriptors(real));
  }
  const traps: ProxyHandler<object> = {
    get: (_, key): unknown => Reflect.get(fill(), key),
    has: (_, key) => key in fill(),
    set: (_, key, value) => Reflect.set(fill(), key, value),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(fill(), key),
  };
  const shell = Object.create(new Proxy({}, traps)) as Deferred;
  return shell;
}
