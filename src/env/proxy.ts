import type { Environment } from '../host/host.js';
import { node } from '../host/index.js';
import { isIndex, NativeReader } from '../sources/native-reader.js';
import { markWrapper, readerOf } from '../sources/process-source.js';
import { INSPECT } from '../support/objects.js';
import { env } from './env.js';
import { INSTALLED_NAMES, warnOfHiddenHelper } from './installed-helpers.js';

type Traps = ProxyHandler<object>;

const LOWER_CASE_A = 97;
const helpers = new Map<string | symbol, unknown>(INSTALLED_NAMES.map((name) => [name, env[name]]));
const proxies = new WeakMap<Environment, Environment>();

function plainTraps(variables: Environment, onWrite: (key: string | symbol) => void): Traps {
  return {
    get(_, key): unknown {
      const value: unknown = Reflect.get(variables, key);
      if (!helpers.has(key)) return value;
      if (typeof value === 'string') warnOfHiddenHelper(key as string);
      return value ?? helpers.get(key);
    },
    set(_, key, value, receiver) {
      onWrite(key);
      // Another receiver is an object that inherits from process.env, and the write is its own.
      if (receiver !== proxies.get(variables)) return Reflect.set(variables, key, value, receiver);
      (variables as Record<string | symbol, unknown>)[key] = value;
      return true;
    },
    defineProperty(_, key, descriptor) {
      onWrite(key);
      return Reflect.defineProperty(variables, key, descriptor);
    },
    deleteProperty: (_, key) => Reflect.deleteProperty(variables, key),
    has: (_, key) => Reflect.has(variables, key),
    ownKeys: () => Reflect.ownKeys(variables),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(variables, key),
    getPrototypeOf: () => Reflect.getPrototypeOf(variables),
    setPrototypeOf: (_, prototype) => Reflect.setPrototypeOf(variables, prototype),
    preventExtensions: () => Reflect.preventExtensions(variables),
  };
}

function nativeTraps(reader: NativeReader): Traps {
  const { variables } = reader;
  const inheritedFrom = (): Record<string | symbol, unknown> =>
    (Reflect.getPrototypeOf(variables) ?? {}) as Record<string, unknown>;
  let inherited = inheritedFrom();
  const hideables = new Map(
    INSTALLED_NAMES.map((name: string) => [name, { cell: reader.cell(name), helper: helpers.get(name) }]),
  );
  return {
    get(_, key): unknown {
      if (typeof key !== 'string') return Reflect.get(variables, key);
      // Every helper's name starts in lower case, and few variables' do.
      const hideable = key.charCodeAt(0) >= LOWER_CASE_A ? hideables.get(key) : undefined;
      if (hideable === undefined) return reader.get(key) ?? inherited[key];
      const text = hideable.cell.read();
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

function createProxy(variables: Environment): Environment {
  // The native reader cannot see a key such as `0`, so one that is there, or is written, ends its service here.
  const plain: Traps = plainTraps(
    variables,
    (key) => typeof key === 'string' && isIndex(key) && Object.assign(traps, plain),
  );
  const { source } = readerOf(variables);
  const isNative = source instanceof NativeReader && !Object.keys(variables).some(isIndex);
  const traps: Traps = { ...plain, ...(isNative && nativeTraps(source)) };
  if (!node?.isOwnEnvironment(variables)) return new Proxy(variables, traps) as Environment;

  // V8 checks each trap's result against the target, which costs two stock reads if that is the real object.
  // console.log looks at the target alone, so it is sent on to the real one.
  const emptyTarget = Object.create({ [INSPECT]: () => variables }) as object;
  return new Proxy(emptyTarget, traps) as Environment;
}

/** `variables` with the helpers added. The same object always gets the same Proxy. */
export function proxyOf(variables: Environment): Environment {
  let proxy = proxies.get(variables);
  if (!proxy) {
    proxies.set(variables, (proxy = createProxy(variables)));
    markWrapper(proxy, variables);
  }
  return proxy;
}
