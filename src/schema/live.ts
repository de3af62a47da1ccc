import { failDefinition } from '../errors/errors.js';
import { checkOptions } from '../settings/options.js';
import { fromRule } from '../sources/from.js';
import { clearSecretCache } from '../sources/secret-file.js';
import { isEqual } from '../support/equal.js';
import { type CompiledSchema, isSection } from './compile-schema.js';
import { createConfig, type LoadedSection } from './config.js';
import { accept, load } from './load.js';
import type { LiveConfig, LoadOptions, PartialConfig } from './schema-types.js';

type Listener = (current: PartialConfig, previous: PartialConfig) => void;

/** Every listener hears of the change, even when one throws. */
function notify(listeners: Iterable<Listener>, current: PartialConfig, previous: PartialConfig): void {
  const errors: unknown[] = [];
  for (const listener of [...listeners]) {
    try {
      listener(current, previous);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors.length === 1 ? errors[0] : new AggregateError(errors, 'onChange listeners threw');
}

/** The values as nested lists, to tell whether two loads differ. */
function valuesOf({ members }: LoadedSection): unknown[] {
  return [...members].map(([key, member]) => [key, isSection<LoadedSection>(member) ? valuesOf(member) : member.value]);
}

export function createLive(schema: CompiledSchema, options: LoadOptions): LiveConfig<PartialConfig> {
  const listeners = new Set<Listener>();
  let root = accept(load(schema, options));
  let current = createConfig(root, options.conceal);
  let lastFrom = options.from;
  return {
    get current() {
      return current;
    },
    reload(from = lastFrom) {
      checkOptions('reload()', { from }, { from: fromRule });
      clearSecretCache();
      const result = load(schema, { ...options, from });
      if (!result.root) return { ok: false, issues: result.issues };
      const next = accept(result);
      lastFrom = from;
      const previous = current;
      if (!isEqual(valuesOf(root), valuesOf(next))) {
        root = next;
        notify(listeners, (current = createConfig(root, options.conceal)), previous);
      }
      return { ok: true, issues: [] };
    },
    onChange(listener) {
      if (typeof listener !== 'function') failDefinition('takes a function', 'onChange()');
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}
