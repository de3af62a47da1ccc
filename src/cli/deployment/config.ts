import type { Schema } from '../../schema/schema-types.js';
import { checkGroups, type ConfigFlag, loadSchema } from '../schema-file.js';
import { type Container, valueIn } from './target.js';

// They would steer the loader of the config, and a container's variables are data.
const LOADER_SETTING = /^(?:JITI|BABEL)_/;

/** The loader reads NODE_ENV and DEBUG for itself, and only the stack tells its reads from the config's. */
function isCalledByLoader(callee: (...args: never[]) => unknown): boolean {
  const probe = { stack: '' };
  Error.captureStackTrace(probe, callee);
  return /[/\\]jiti[/\\]dist[/\\]|[( ]node:/.test(probe.stack.split('\n')[1] ?? '');
}

/** Puts a container's variables in the place of `process.env`, which a config may read by itself. */
export function enter(container: Container, readAtLoad?: Set<string>): void {
  const textOf = (name: string | symbol): string | undefined =>
    typeof name === 'string' && !LOADER_SETTING.test(name) ? valueIn(container, name)?.text : undefined;
  const isSet = (name: string | symbol): boolean => textOf(name) !== undefined;
  function get(written: NodeJS.ProcessEnv, name: string): unknown {
    if (readAtLoad && isCalledByLoader(get)) return written[name];
    readAtLoad?.add(name);
    return textOf(name) ?? written[name];
  }
  const names = (): string[] => container.layers.flatMap((layer) => [...layer.keys()]).filter(isSet);
  const handler: ProxyHandler<NodeJS.ProcessEnv> = {
    get,
    has: (written, name) => isSet(name) || name in written,
    ownKeys: (written) => [...new Set([...names(), ...Reflect.ownKeys(written)])],
    getOwnPropertyDescriptor: (written, name) =>
      isSet(name)
        ? { value: textOf(name), writable: true, enumerable: true, configurable: true }
        : Reflect.getOwnPropertyDescriptor(written, name),
  };
  process.env = new Proxy({}, handler);
}

/** The schema as it is in this container, and the variables that the config read on its way there. */
export async function loadSchemaIn(
  container: Container,
  flags: ConfigFlag & { readonly groups?: string },
): Promise<[Schema, string[]]> {
  const readAtLoad = new Set<string>();
  enter(container, readAtLoad);
  const schema = await loadSchema(flags);
  checkGroups(schema, flags.groups);
  return [schema, [...readAtLoad].filter((name) => typeof name === 'string')];
}
