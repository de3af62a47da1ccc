// Presents a container's variables to the schema.
import { posix } from 'node:path';
import type { Source } from '../internal.js';
import { type ContainerEnv, locateOverridden, valueIn } from './container.js';
import { type EnvValue, type Layer, type Lookup, originsOf } from './env-value.js';
import { warning } from './findings.js';
import type { SchemaNames } from './schema-names.js';

export const FIXED_BY_BUILD = 'it is public, so the build of the image fixes it';

const SET_BY_RUNTIME = ['HOME', 'HOSTNAME', 'PATH'];

/** Adds what the container's runtime sets, and what the user says that its image sets. The files beat both. */
export function withAssumed(env: ContainerEnv, assumed: Layer): ContainerEnv {
  const fallback: Lookup = (name) => {
    const value = env.fallback?.(name);
    const given = assumed.get(name);
    // A value with no place only may be set, so an assumed one is the better guess, unless that is blank.
    if (value && (value.place || given?.text?.trim() === '')) return value;
    return given ?? value ?? (SET_BY_RUNTIME.includes(name) ? { unknown: 'the runtime sets it' } : undefined);
  };
  return { ...env, fallback };
}

/** Marks as unknown each unset variable for which a mount may put a file in the schema's `secretsDir`. */
export function withSecretFiles(env: ContainerEnv, secretsDir: string, names: SchemaNames): ContainerEnv {
  const files = new Map<string, EnvValue>();
  for (const name of names.declared.keys()) {
    const value = valueIn(env, name);
    if (value?.unknown ?? value?.text?.trim()) continue;
    const isMounted = [name, name.toLowerCase()].some((file) => env.mayHaveFile?.(posix.join(secretsDir, file)));
    if (isMounted) files.set(name, { unknown: `it may be a file in ${secretsDir}` });
  }
  return { ...env, layers: [...env.layers, files] };
}

/**
 * Gives each public variable the value that the build fixes, from `build.args`. Without one, the variable is unknown,
 * but a value that the container sets is still checked, because the server reads it.
 */
export function withPublicVariables(env: ContainerEnv, names: SchemaNames): ContainerEnv {
  const values = new Map<string, EnvValue>();
  for (const name of names.public) {
    const [built, own] = [env.buildArgs?.get(name), valueIn(env, name)];
    const misspelt = env.buildArgs && names.misspellingOf(name, [env.buildArgs]);
    if (misspelt) values.set(misspelt, env.buildArgs.get(misspelt)!);
    if (built) {
      const differs = own?.place && own.text && built.text && own.text !== built.text;
      const problem = 'differs from its value in build.args, which is the one that clients get';
      const findings = [...(built.findings ?? []), ...(differs ? [warning(own.place, problem)] : [])];
      values.set(name, { ...built, findings });
    } else if (!own?.isRefused && !own?.text?.trim()) values.set(name, { unknown: FIXED_BY_BUILD });
  }
  return { ...env, layers: [...env.layers, values] };
}

/** `namesRead` collects each name whose text is asked for. */
export function sourceOf(env: ContainerEnv, names: SchemaNames, namesRead: Set<string>): Source {
  const lookUp: Lookup = (name) => valueIn(env, name);
  // Listing all of a large, shared ConfigMap for each workload would take quadratic time.
  const relevantNames = (): string[] => [
    ...names.declared.keys(),
    ...env.layers.flatMap((layer) => [...names.summarize(layer).misspellings.values()]),
  ];
  return {
    get(name) {
      namesRead.add(name);
      return lookUp(name)?.text;
    },
    names: () => relevantNames().filter((name) => (lookUp(name)?.text ?? lookUp(name)?.unknown) !== undefined),
    toObject() {
      const all = [...env.layers.flatMap((layer) => [...layer.keys()]), ...names.declared.keys()];
      const entries = all.map((name) => [name, lookUp(name)?.text]).filter(([, text]) => text !== undefined);
      return Object.fromEntries(entries) as Record<string, string>;
    },
    locate: (name) => lookUp(name)?.place,
    locateOverridden: (name) => locateOverridden(env, name),
    isUnknown: (name) => lookUp(name)?.unknown !== undefined,
    isSecret: (name) => names.hasSecretOrigin(lookUp(name)),
    builtFrom: (name) => originsOf(lookUp(name)).names,
  };
}
