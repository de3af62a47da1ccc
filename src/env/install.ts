import { checkOptions, rule } from '../core/options.js';
import { configure, SETTING_RULES, type Settings } from '../core/settings.js';
import { isNodeEnvironment, unwrap } from '../sources/process-source.js';
import { env } from './env.js';
import { INSTALLED_NAMES, warnOfHiddenHelper } from './installed-helpers.js';
import { proxyOf } from './proxy.js';

export interface InstallOptions extends Partial<Settings> {
  /** `false` keeps the real object, which `structuredClone` can copy. Plain reads are then as slow as ever. */
  readonly proxy?: boolean;
}

type Variables = NodeJS.ProcessEnv;

/** The getters that `install()` put on `process`, and whether each serves a Proxy. */
const installedGetters = new WeakMap<object, boolean>();
const helperPrototypes = new WeakSet<object>();

function installedMode(): boolean | undefined {
  const { get } = (Object.getOwnPropertyDescriptor(process, 'env') ?? {}) as { get?: object };
  return get && installedGetters.get(get);
}

function addHelperPrototype(variables: Variables): Variables {
  const inherited = Reflect.getPrototypeOf(variables);
  if (inherited && helperPrototypes.has(inherited)) return variables;
  const helpers = INSTALLED_NAMES.map(
    (name) => [name, { value: env[name], writable: true, configurable: true }] as const,
  );
  const prototype = Object.create(inherited, Object.fromEntries(helpers)) as object;
  helperPrototypes.add(prototype);
  Reflect.setPrototypeOf(variables, prototype);
  return variables;
}

function removeHelperPrototype(variables: Variables): void {
  const prototype = Reflect.getPrototypeOf(variables);
  if (prototype && helperPrototypes.has(prototype))
    Reflect.setPrototypeOf(variables, Reflect.getPrototypeOf(prototype));
}

function defineProcessEnv(descriptor: PropertyDescriptor): void {
  Object.defineProperty(process, 'env', { ...descriptor, enumerable: true, configurable: true });
  // V8 keeps `process` as a slow dictionary until it is enumerated as a prototype. Then the getter is inlined.
  for (const _ in Object.create(process)) break;
  // So that `import { env } from 'node:process'` follows; but not to a test's stub, on which it would be left.
  if (!isNodeEnvironment(unwrap(process.env))) return;
  (require('node:module') as typeof import('node:module')).syncBuiltinESMExports();
}

/** Puts the typed helpers on `process.env`, and applies any settings. Calling it again is harmless. */
export function install(options: InstallOptions = {}): void {
  checkOptions('install()', options, { proxy: rule.boolean }, SETTING_RULES);
  const { proxy = installedMode() ?? true, ...changes } = options;
  INSTALLED_NAMES.filter(env.has).forEach(warnOfHiddenHelper);
  configure(changes);
  if (installedMode() === proxy) return;
  uninstall();

  const equip = (variables: Variables): Variables => (proxy ? proxyOf : addHelperPrototype)(unwrap(variables));
  let current = equip(process.env);
  // An accessor, so that the helpers outlive `process.env = { ...process.env }`.
  const get = (): Variables => current;
  const set = (variables: Variables): void => {
    const previous = current;
    current = equip(variables);
    if (previous !== current && Reflect.getPrototypeOf(previous) !== Reflect.getPrototypeOf(current)) {
      removeHelperPrototype(previous);
    }
  };
  installedGetters.set(get, proxy);
  defineProcessEnv({ get, set });
}

/** Undoes `install()`. Settings stay: `reset()` restores those. */
export function uninstall(): void {
  if (installedMode() === undefined) return;
  const variables = unwrap(process.env);
  removeHelperPrototype(variables);
  defineProcessEnv({ value: variables, writable: true });
}
