import type { Schema } from '../index.js';
import { escapeControls, holdsCredentials, isSecretName, UsageError } from '../internal.js';
import { checkGroups, type ConfigFlag, displayPath, findConfig, loadSchema } from '../project/index.js';
import { type ContainerEnv, valueIn } from './container.js';
import { originsOf } from './env-value.js';

// These would configure the loader of env.config, which a container's variables must not do.
const LOADER_SETTING = /^(?:JITI|BABEL)_/;

export interface LoadedConfig {
  readonly schema: Schema;
  /** The variables that env.config read as it loaded. */
  readonly readAtLoad: readonly string[];
  /** Points `process.env` at another container. The returned set collects each name that is read from then on. */
  switchTo(env: ContainerEnv): Set<string>;
}

/** The loader reads NODE_ENV and DEBUG for itself, and only the stack tells its reads from those of env.config. */
function isCalledByLoader(callee: (...args: never[]) => unknown): boolean {
  const probe = { stack: '' };
  Error.captureStackTrace(probe, callee);
  return /[/\\]jiti[/\\]dist[/\\]|[( ]node:/.test(probe.stack.split('\n')[1] ?? '');
}

/** Replaces `process.env` with a container's variables. One proxy serves all containers, as env.config may keep it. */
class ProcessEnvProxy {
  namesRead = new Set<string>();
  #isLoading = true;
  readonly #written: NodeJS.ProcessEnv = {};

  constructor(public env: ContainerEnv) {
    const textOf = (name: string | symbol): string | undefined =>
      typeof name === 'string' && !LOADER_SETTING.test(name) ? valueIn(this.env, name)?.text : undefined;
    const isSet = (name: string | symbol): boolean => textOf(name) !== undefined;
    const get = (written: NodeJS.ProcessEnv, name: string | symbol): unknown => {
      if (typeof name === 'symbol' || (this.#isLoading && isCalledByLoader(get))) return Reflect.get(written, name);
      this.namesRead.add(name);
      return textOf(name) ?? written[name];
    };
    const names = (): string[] => this.env.layers.flatMap((layer) => [...layer.keys()]).filter(isSet);
    process.env = new Proxy(this.#written, {
      get,
      set: (written, name, value) => Reflect.set(written, name, String(value)),
      has: (written, name) => isSet(name) || name in written,
      ownKeys: (written) => [...new Set([...names(), ...Reflect.ownKeys(written)])],
      getOwnPropertyDescriptor: (written, name) =>
        isSet(name)
          ? { value: textOf(name), writable: true, enumerable: true, configurable: true }
          : Reflect.getOwnPropertyDescriptor(written, name),
    });
  }

  switchTo(env: ContainerEnv): Set<string> {
    // What env.config wrote may have come from a local .env file.
    for (const name of Object.keys(this.#written)) Reflect.deleteProperty(this.#written, name);
    [this.env, this.#isLoading, this.namesRead] = [env, false, new Set()];
    return this.namesRead;
  }
}

/** An error from env.config's own code may quote what that code read, as one from `JSON.parse` does. */
function withoutSecrets(error: unknown, { env, namesRead }: ProcessEnvProxy, options: ConfigFlag): unknown {
  const secret = [...namesRead].find((name) => {
    const value = valueIn(env, name);
    const { names, secret } = originsOf(value);
    return value?.text && (secret || [name, ...names].some(isSecretName) || holdsCredentials(value.text));
  });
  if (secret === undefined || !(error instanceof UsageError && 'cause' in error)) return error;
  const file = displayPath(options.config ?? findConfig()!);
  return new UsageError(`${file} did not load. Its error is hidden, since it had read ${escapeControls(secret)}.`);
}

/** Loads env.config as it would load in the container: if it reads `process.env`, it sees the container's variables. */
export async function loadConfigIn(
  env: ContainerEnv,
  options: ConfigFlag & { readonly groups?: string },
): Promise<LoadedConfig> {
  const proxy = new ProcessEnvProxy(env);
  const schema = await loadSchema(options).catch((error: unknown) => {
    throw withoutSecrets(error, proxy, options);
  });
  checkGroups(schema, options.groups);
  return { schema, readAtLoad: [...proxy.namesRead], switchTo: (other) => proxy.switchTo(other) };
}
