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

/** The key of an `Installation` on its getter. Every copy of envish in the process can read it. */
const INSTALLATION = Symbol.for('envish.installation');

interface Accessor {
  readonly get?: (() => Environment) & { [INSTALLATION]?: Installation };
  readonly set?: (variables: Environment) => void;
}

interface Installation {
  readonly proxy: boolean;
  /** An accessor that was there before, such as another copy's. It serves again after `uninstall()`. */
  readonly displaced: Accessor | undefined;
  /** Its copy has called `uninstall()`. It stays in the chain only while another copy's installation covers it. */
  isUninstalled: boolean;
}

const ownInstallations = new WeakSet<Installation>();
const helperPrototypes = new WeakSet<object>();

function envDescriptor(): Accessor {
  return Object.getOwnPropertyDescriptor(host.process() ?? {}, 'env') ?? {};
}

/** The installations of all copies of envish, starting with the one that serves `process.env` now. */
function installations(accessor: Accessor = envDescriptor()): Installation[] {
  const installed = accessor.get?.[INSTALLATION];
  return installed ? [installed, ...installations(installed.displaced ?? {})] : [];
}

/** This copy's installation, if it is the one that serves `process.env` now. */
function installation(): Installation | undefined {
  const [top] = installations();
  return top && ownInstallations.has(top) ? top : undefined;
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

/** Another copy's helpers may come before ours in the prototype chain. */
function removeHelperPrototype(heir: object): void {
  const prototype = Reflect.getPrototypeOf(heir);
  if (!prototype) return;
  if (helperPrototypes.has(prototype)) Reflect.setPrototypeOf(heir, Reflect.getPrototypeOf(prototype));
  else removeHelperPrototype(prototype);
}

function defineProcessEnv(descriptor: PropertyDescriptor): void {
  const process = host.process()!;
  Object.defineProperty(process, 'env', { ...descriptor, enumerable: true, configurable: true });
  makePropertiesFast(process);
  // This updates `import { env } from 'node:process'`. A test's stub is skipped, since the import would keep it for good.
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
  const installed = { proxy, displaced: before.set ? before : undefined, isUninstalled: false };
  ownInstallations.add(installed);
  defineProcessEnv({ get: Object.assign(get, { [INSTALLATION]: installed }), set });
}

/** Undoes `install()`. Settings stay: `reset()` restores those. */
export function uninstall(): void {
  const chain = installations();
  const own = chain.find((each) => ownInstallations.has(each));
  if (!own) return;
  own.isUninstalled = true;
  const variables = unwrap(host.environment());
  removeHelperPrototype(variables);
  if (own !== chain[0]) return;

  // Other copies may have uninstalled while this one covered them. What the last of them displaced serves next.
  const { displaced } = chain.find((_, index) => !chain[index + 1]?.isUninstalled)!;
  displaced?.set?.(variables);
  defineProcessEnv(displaced ?? { value: variables, writable: true });
}
