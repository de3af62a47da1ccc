import type { Environment } from '../host/host.js';
import { node } from '../host/index.js';
import { NativeReader } from '../sources/native-reader.js';
import { markWrapper, readerOf } from '../sources/process-source.js';
import { INSPECT } from '../support/objects.js';
import { env } from './env.js';
import { INSTALLED_NAMES, warnOfHiddenHelper } from './installed-helpers.js';
import { nativeTraps } from './native-traps.js';

const helpers = new Map<string | symbol, unknown>(INSTALLED_NAMES.map((name) => [name, env[name]]));
const proxies = new WeakMap<Environment, Environment>();

/** `get` comes last, because V8 searches for a trap from the end at each use. */
function plainTraps(variables: Environment): ProxyHandler<object> {
  return {
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(variables, key, descriptor),
    deleteProperty: (_, key) => Reflect.deleteProperty(variables, key),
    has: (_, key) => Reflect.has(variables, key),
    ownKeys: () => Reflect.ownKeys(variables),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(variables, key),
    getPrototypeOf: () => Reflect.getPrototypeOf(variables),
    setPrototypeOf: (_, prototype) => Reflect.setPrototypeOf(variables, prototype),
    preventExtensions: () => Reflect.preventExtensions(variables),
    set(_, key, value, receiver) {
      // Any other receiver inherits from process.env. The write belongs on that object, not in the environment.
      if (receiver !== proxies.get(variables)) return Reflect.set(variables, key, value, receiver);
      (variables as Record<string | symbol, unknown>)[key] = value;
      return true;
    },
    get(_, key): unknown {
      const value: unknown = Reflect.get(variables, key);
      if (!helpers.has(key)) return value;
      if (typeof value === 'string') warnOfHiddenHelper(key as string);
      return value ?? helpers.get(key);
    },
  };
}

function proxyOfOwnEnvironment(variables: Environment): object {
  const traps = plainTraps(variables);
  const { source } = readerOf(variables);
  // V8 checks each trap's result against the target, which costs two stock reads if that is the real object.
  // console.log inspects a Proxy's target and skips its traps, so the empty target prints the real object.
  const emptyTarget = Object.create({ [INSPECT]: () => variables }) as object;
  return new Proxy(emptyTarget, source instanceof NativeReader ? nativeTraps(source, traps) : traps);
}

// One expression, which the web build folds before it decides which modules to keep.
function createProxy(variables: Environment): object {
  return node && node.isOwnEnvironment(variables)
    ? proxyOfOwnEnvironment(variables)
    : new Proxy(variables, plainTraps(variables));
}

/** `variables` with the helpers added. The same object always gets the same Proxy. */
export function proxyOf(variables: Environment): Environment {
  let proxy = proxies.get(variables);
  if (!proxy) {
    proxies.set(variables, (proxy = createProxy(variables) as Environment));
    markWrapper(proxy, variables);
  }
  return proxy;
}
