import type { Schema } from '../index.js';
import { escapeControls, holdsCredentials, isSecretName, messageOf, UsageError } from '../internal.js';
import { checkGroups, type ConfigFlag, loadSchema } from '../project/index.js';
import { type Container, valueIn } from './target.js';
import { ancestryOf } from './values.js';

// They would steer the loader of the config, and a container's variables are data.
const LOADER_SETTING = /^(?:JITI|BABEL)_/;

export interface Config {
  readonly schema: Schema;
  /** The variables that the config read as it loaded. */
  readonly readAtLoad: readonly string[];
  /** Turns `process.env` to another container. The set gets each name that is read from then on. */
  enter(container: Container): Set<string>;
}

/** The loader reads NODE_ENV and DEBUG for itself, and only the stack tells its reads from the config's. */
function isCalledByLoader(callee: (...args: never[]) => unknown): boolean {
  const probe = { stack: '' };
  Error.captureStackTrace(probe, callee);
  return /[/\\]jiti[/\\]dist[/\\]|[( ]node:/.test(probe.stack.split('\n')[1] ?? '');
}

/** Takes the place of `process.env`, which a config may read by itself. There is one, since a config may keep it. */
class StandIn {
  read = new Set<string>();
  isLoading = true;
  readonly #written: NodeJS.ProcessEnv = {};

  constructor(public container: Container) {
    const textOf = (name: string | symbol): string | undefined =>
      typeof name === 'string' && !LOADER_SETTING.test(name) ? valueIn(this.container, name)?.text : undefined;
    const isSet = (name: string | symbol): boolean => textOf(name) !== undefined;
    const get = (written: NodeJS.ProcessEnv, name: string | symbol): unknown => {
      if (typeof name === 'symbol' || (this.isLoading && isCalledByLoader(get))) return Reflect.get(written, name);
      this.read.add(name);
      return textOf(name) ?? written[name];
    };
    const names = (): string[] => this.container.layers.flatMap((layer) => [...layer.keys()]).filter(isSet);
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

  enter(container: Container): Set<string> {
    // What the config wrote may have come from a local .env file.
    for (const name of Object.keys(this.#written)) Reflect.deleteProperty(this.#written, name);
    [this.container, this.isLoading, this.read] = [container, false, new Set()];
    return this.read;
  }
}

/** An error from the config's own code may quote what that code read, as one from `JSON.parse` does. */
function withoutSecrets(error: unknown, { container, read }: StandIn): unknown {
  const secret = [...read].find((name) => {
    const value = valueIn(container, name);
    const { names, secret } = ancestryOf(value);
    return value?.text && (secret || [name, ...names].some(isSecretName) || holdsCredentials(value.text));
  });
  const [lead, cause] = messageOf(error).split(' did not load: ');
  if (secret === undefined || cause === undefined) return error;
  return new UsageError(`${lead} did not load. Its error is hidden, since it had read ${escapeControls(secret)}.`);
}

/** The schema as it is in this container. */
export async function loadConfigIn(
  container: Container,
  flags: ConfigFlag & { readonly groups?: string },
): Promise<Config> {
  const standIn = new StandIn(container);
  const schema = await loadSchema(flags).catch((error: unknown) => {
    throw withoutSecrets(error, standIn);
  });
  checkGroups(schema, flags.groups);
  return { schema, readAtLoad: [...standIn.read], enter: (other) => standIn.enter(other) };
}
