import { failDefinition } from '../errors/errors.js';
import { checkOptions } from '../settings/options.js';
import { fromRule } from '../sources/from.js';
import { clearSecretCache } from '../sources/secret-file.js';
import { isEqual } from '../support/equal.js';
import { createConfig, valuesOf } from './config.js';
import type { Definition } from './definition.js';
import { loadContents, readEnvironment, writeBack } from './load.js';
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

export function createLive(definition: Definition, options: LoadOptions): LiveConfig<PartialConfig> {
  const listeners = new Set<Listener>();
  let contents = loadContents(definition, options);
  let current = createConfig(contents, options.conceal);
  let lastFrom = options.from;
  return {
    get current() {
      return current;
    },
    reload(from = lastFrom) {
      checkOptions('reload()', { from }, { from: fromRule });
      clearSecretCache();
      const reading = readEnvironment(definition, { ...options, from });
      if (!reading.contents) return { ok: false, issues: reading.issues };
      writeBack(reading);
      lastFrom = from;
      const previous = current;
      if (!isEqual(valuesOf(contents), valuesOf(reading.contents))) {
        contents = reading.contents;
        notify(listeners, (current = createConfig(contents, options.conceal)), previous);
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
