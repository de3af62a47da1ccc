import { failDefinition } from '../errors/errors.js';
import { guardSecrets } from '../secrecy/guard.js';
import { isUpperCaseName, toVariableName } from '../support/names.js';
import { didYouMean } from '../support/suggest.js';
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
