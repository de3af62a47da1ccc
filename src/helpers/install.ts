import { failDefinition } from '../errors/errors.js';
import type { Environment } from '../host/host.js';
import { host, node } from '../host/index.js';
import { checkOptions, rule } from '../settings/options.js';
import { configure, SETTING_RULES, type Settings } from '../settings/settings.js';
import { makePropertiesFast, unwrap } from '../sources/process-source.js';
import { env } from './env.js';
import { INSTALLED_NAMES, warnOfHiddenHelper } from './installed-helpers.js';
import { proxyOf } from './proxy.js';

/** The options of `install`, which also takes the settings of `configure`. */
export interface InstallOptions extends Partial<Settings> {
  /** `false` keeps the real object, which `structuredClone` can copy. Plain reads are then as slow as ever. */
  readonly proxy?: boolean;
}

interface Accessor {
  readonly get?: () => Environment;
  readonly set?: (variables: Environment) => void;
}

interface Installation {
  readonly proxy: boolean;
  /** An accessor that was there before, such as another copy's. It serves again after `uninstall()`. */
  readonly displaced: Accessor | undefined;
}

/** By the getter that `install()` put on `process`. */
const installations = new WeakMap<object, Installation>();
const helperPrototypes = new WeakSet<object>();

function envDescriptor(): Accessor {
  return Object.getOwnPropertyDescriptor(host.process() ?? {}, 'env') ?? {};
}

function installation(): Installation | undefined {
  const { get } = envDescriptor();
  return get && installations.get(get);
}

function addHelperPrototype(variables: Environment): Environment {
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

function removeHelperPrototype(variables: Environment): void {
  const prototype = Reflect.getPrototypeOf(variables);
  if (prototype && helperPrototypes.has(prototype))
    Reflect.setPrototypeOf(variables, Reflect.getPrototypeOf(prototype));
}

function defineProcessEnv(descriptor: PropertyDescriptor): void {
  const process = host.process()!;
  Object.defineProperty(process, 'env', { ...descriptor, enumerable: true, configurable: true });
  makePropertiesFast(process);
  // So that `import { env } from 'node:process'` follows; but not to a test's stub, on which it would be left.
  if (node?.isOwnEnvironment(unwrap(host.environment()))) node.syncImports();
}

/**
 * Puts the typed helpers on `process.env`, and applies any settings. Calling it again is harmless.
 *
 * @example
 * install();
 * process.env.boolean('ENABLE_FOO', { default: false });
 */
export function install(options: InstallOptions = {}): void {
  checkOptions('install()', options, { proxy: rule.boolean }, SETTING_RULES);
  if (!host.process()?.env) failDefinition('needs a process.env, and there is none here. Use env', 'install()');
  const { proxy = installation()?.proxy ?? true, ...changes } = options;
  INSTALLED_NAMES.filter(env.has).forEach(warnOfHiddenHelper);
  configure(changes);
  if (installation()?.proxy === proxy) return;
  uninstall();

  const equip = (variables: Environment): Environment => (proxy ? proxyOf : addHelperPrototype)(unwrap(variables));
  let current = equip(host.environment());
  // An accessor, so that the helpers outlive `process.env = { ...process.env }`.
  const get = (): Environment => current;
  const set = (variables: Environment): void => {
    const previous = current;
    current = equip(variables);
    if (previous !== current && Reflect.getPrototypeOf(previous) !== Reflect.getPrototypeOf(current)) {
      removeHelperPrototype(previous);
    }
  };
  const before = envDescriptor();
  installations.set(get, { proxy, displaced: before.set ? before : undefined });
  defineProcessEnv({ get, set });
}

/** Undoes `install()`. Settings stay: `reset()` restores those. */
export function uninstall(): void {
  const installed = installation();
  if (!installed) return;
  const variables = unwrap(host.environment());
  removeHelperPrototype(variables);
  installed.displaced?.set?.(variables);
  defineProcessEnv(installed.displaced ?? { value: variables, writable: true });
}
