import type { Source } from '../internal.js';
import type { Names } from './names.js';
import { type Container, type Layer, valueIn } from './target.js';
import { ancestryOf, type Lookup } from './values.js';

const SET_BY_RUNTIME = ['HOME', 'HOSTNAME', 'PATH'];

/** With what the container's runtime sets, and beneath all, what the user says that its image sets. */
export function withImage(container: Container, assumed: Layer): Container {
  const fallback: Lookup = (name) => {
    const value = container.fallback?.(name);
    // A source that only may set the name does not hide what is known of the image.
    if (value?.place) return value;
    return (
      assumed.get(name) ?? value ?? (SET_BY_RUNTIME.includes(name) ? { unknown: 'the runtime sets it' } : undefined)
    );
  };
  return { ...container, fallback };
}

/** `read` gets each name whose text is asked for. */
export function sourceOf(container: Container, names: Names, read: Set<string>): Source {
  const lookUp: Lookup = (name) => valueIn(container, name);
  // Only those that bear on the schema: to list a large shared ConfigMap for each workload would be quadratic.
  const listed = (): string[] => [
    ...names.declared.keys(),
    ...container.layers.flatMap((layer) => [...names.digestOf(layer).misspelt.values()]),
  ];
  return {
    remote: true,
    get(name) {
      read.add(name);
      return lookUp(name)?.text;
    },
    names: () => listed().filter((name) => (lookUp(name)?.text ?? lookUp(name)?.unknown) !== undefined),
    toObject() {
      const all = [...container.layers.flatMap((layer) => [...layer.keys()]), ...names.declared.keys()];
      const entries = all.map((name) => [name, lookUp(name)?.text]).filter(([, text]) => text !== undefined);
      return Object.fromEntries(entries) as Record<string, string>;
    },
    locate: (name) => lookUp(name)?.place,
    isUnknown: (name) => lookUp(name)?.unknown !== undefined,
    isSecret: (name) => names.hasSecretOrigin(lookUp(name)),
    builtFrom: (name) => ancestryOf(lookUp(name)).names,
  };
}
