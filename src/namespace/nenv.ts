import { failDefinition } from '../errors/errors.js';
import { guardSecrets } from '../secrecy/guard.js';
import { checkOptions, rule, unlessIndex } from '../settings/options.js';
import { toPrefix } from '../support/names.js';
import { INSPECT } from '../support/objects.js';
import { PROBES } from '../support/probes.js';
import type { NamespaceOptions, Nenv } from './namespace-types.js';
import { anyProperties, declaredProperties, type Properties } from './properties.js';

function isVariableKey(key: string | symbol): key is string {
  return typeof key === 'string' && /^\w[\w.-]*\??$/.test(key) && !PROBES.includes(key);
}

/**
 * What is defined on `target` wins over the variables: a subclass's members, and sinon's stubs, which thus leave the
 * environment alone.
 */
function createNamespace(target: object, properties: Properties): object {
  const ownGetters = new WeakSet<object>();
  const isVariable = (key: string | symbol): key is string => !(key in target) && isVariableKey(key);

  // An unset variable exists too, though it is not enumerable: sinon refuses to stub what does not.
  const exists = (key: string | symbol): boolean =>
    isVariableKey(key) && (properties.find(key) ?? properties.find(key.replace(/\?$/, ''))) !== undefined;

  function read(key: string): unknown {
    if (!key.endsWith('?')) return properties.demand(key).value;
    const declared = properties.find(key);
    return declared ? (declared.value ?? false) : properties.demand(key.slice(0, -1)).isOn;
  }

  function write(key: string, value: unknown): true {
    const name = key.replace(/\?$/, '');
    if (name !== key && typeof (value ?? false) !== 'boolean')
      failDefinition(`${key} takes a boolean: assign to ${name}`);
    (properties.find(key) ?? properties.demand(name)).write(value);
    return true;
  }

  function printable(): object {
    const entries = Object.keys(namespace).map((key) => [key, Reflect.get(namespace, key) as unknown]);
    return guardSecrets(Object.fromEntries(entries) as object, (key) => properties.find(key)?.secrecy ?? 'auto');
  }
  // The hook goes on the target, because util.inspect skips a Proxy's traps.
  Object.defineProperty(target, INSPECT, { value: printable, configurable: true });
  if (!('toJSON' in target)) {
    const toJSON = (): unknown => (printable() as { toJSON(): unknown }).toJSON();
    Object.defineProperty(target, 'toJSON', { value: toJSON, configurable: true });
  }

  const namespace: object = new Proxy(target, {
    get(_, key, receiver): unknown {
      return isVariable(key) ? read(key) : Reflect.get(target, key, receiver);
    },
    set: (_, key, value, receiver) => (isVariable(key) ? write(key, value) : Reflect.set(target, key, value, receiver)),
    deleteProperty: (_, key) => (isVariable(key) ? write(key, undefined) : Reflect.deleteProperty(target, key)),
    defineProperty(_, key, descriptor) {
      // sinon ends a stub by defining what it found again.
      const { get } = descriptor as { get?: object };
      return get && ownGetters.has(get)
        ? Reflect.deleteProperty(target, key)
        : Reflect.defineProperty(target, key, descriptor);
    },
    has: (_, key) => key in target || exists(key),
    ownKeys: () => [...new Set([...properties.keys().filter(isVariableKey), ...Object.keys(target)])],
    getOwnPropertyDescriptor(_, key) {
      if (!isVariable(key)) return Reflect.getOwnPropertyDescriptor(target, key);
      if (!exists(key)) return undefined;
      const get = (): unknown => read(key);
      ownGetters.add(get);
      const enumerable = properties.isListed(key);
      return { get, set: (value) => write(key, value), enumerable, configurable: true };
    },
    preventExtensions: () => false,
  });
  return namespace;
}

function prefixOf(prefix: unknown): string {
  if (prefix === undefined || (typeof prefix === 'string' && !/[=\0]/.test(prefix))) return toPrefix(prefix);
  return failDefinition('takes a prefix that is a string with no = in it', 'nenv()');
}

function propertiesOf(prefix: unknown, specs: unknown, given?: NamespaceOptions): Properties {
  const options = unlessIndex(given) ?? {};
  checkOptions('nenv()', options, { strict: rule.boolean });
  const start = prefixOf(prefix);
  if (specs === undefined && !options.strict) return anyProperties(start);
  return declaredProperties(start, specs, options.strict === false ? anyProperties(start) : undefined);
}

function namespaceOf(prefix?: unknown, specs?: unknown, options?: NamespaceOptions): object {
  return createNamespace({}, propertiesOf(prefix, specs, options));
}

function build(specs: unknown, options?: NamespaceOptions): unknown {
  // A wrong filter is reported now, not at the first instance.
  propertiesOf('', specs ?? null, options);
  return class Namespace {
    constructor(prefix?: unknown) {
      return createNamespace(this, propertiesOf(prefix, specs, options));
    }
  };
}

/**
 * Reads the variables that share a prefix as properties. Given specs, it has only those properties, each with its
 * type.
 *
 * @example
 * nenv('git').editor; // GIT_EDITOR
 * nenv('web', { threads: { as: 'integer', default: 4 } }).threads; // WEB_THREADS
 */
export const nenv = Object.assign(namespaceOf, { build }) as Nenv;
