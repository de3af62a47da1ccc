import { failDefinition } from '../core/errors.js';
import { isUpperCaseName, toVariableName } from '../core/names.js';
import { guardSecrets } from '../core/guard.js';
import { didYouMean } from '../core/suggest.js';
import type { PartialConfig } from './schema-types.js';

export interface Entry {
  readonly value: unknown;
  readonly secret: boolean;
}

/**
 * A prototype on which an undeclared UPPER_CASE name throws. The config itself is no Proxy: that would slow every
 * read, and could not be cloned.
 */
export function undeclaredGuard(declared: readonly string[]): object {
  return new Proxy(
    {},
    {
      get(target, key, receiver): unknown {
        if (typeof key !== 'string' || !isUpperCaseName(key)) return Reflect.get(target, key, receiver);
        const asProperty = declared.filter((property) => toVariableName(property) === key);
        return failDefinition(
          `is not declared in the schema.${didYouMean(key, asProperty.length > 0 ? asProperty : declared)}`,
          key,
        );
      },
    },
  );
}

export function createConfig(entries: ReadonlyMap<string, Entry>): PartialConfig {
  const config = Object.create(undeclaredGuard([...entries.keys()])) as PartialConfig;
  entries.forEach(({ value }, property) => Object.defineProperty(config, property, { value, enumerable: true }));
  return Object.freeze(guardSecrets(config, (property) => entries.get(property)?.secret ?? false));
}
