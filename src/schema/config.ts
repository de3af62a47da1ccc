import { failDefinition } from '../errors/errors.js';
import { guardSecrets, holdsSecret } from '../secrecy/guard.js';
import type { Secrecy } from '../secrecy/secrecy.js';
import { isUpperCaseName, toVariableName } from '../support/names.js';
import { isValueKey } from '../support/probes.js';
import { didYouMean } from '../support/suggest.js';
import type { PartialConfig } from './schema-types.js';

export interface Entry {
  readonly value?: unknown;
  readonly secret: Secrecy;
  /** It is `undefined` only because `allowMissing` let it go. */
  readonly isMissing?: boolean;
  /** What a nested schema gave, in place of a value. */
  readonly section?: Contents;
}

/** What a reading gave for one section. */
export interface Contents {
  /** `undefined` for a value that is not known here. */
  readonly entries: ReadonlyMap<string, Entry | undefined>;
  /** A `derive` function did not run for want of such a value, so not even its names are known. */
  readonly lacksDerived: boolean;
}

/**
 * A prototype on which an undeclared UPPER_CASE name throws. The config itself is no Proxy: that would slow every
 * read, and could not be cloned. `onOther` takes over where the names are not all known.
 */
export function undeclaredGuard(declared: readonly string[], onOther?: (key: string) => never): object {
  return new Proxy(
    {},
    {
      get(target, key, receiver): unknown {
        if (onOther && isValueKey(key)) onOther(key as string);
        if (typeof key !== 'string' || !isUpperCaseName(key)) return Reflect.get(target, key, receiver);
        const asProperty = declared.filter((property) => toVariableName(property) === key);
        const advice = didYouMean(key, asProperty.length > 0 ? asProperty : declared);
        return failDefinition(`is not declared in the schema.${advice}`, key);
      },
    },
  );
}

function refuseOnClient(key: string): never {
  return failDefinition('is for the server, and cannot be read on a client. Only a publicPrefix makes it public', key);
}

function refuseDerived(key: string): never {
  return failDefinition("is not declared, or comes from a derive function that needs the server's variables", key);
}

/** Makes `config` the frozen config of a section. */
export function createConfig({ entries, lacksDerived }: Contents, conceal = false, config = {}): PartialConfig {
  const secrecyOfKey = (key: string): Secrecy => entries.get(key)?.secret ?? false;
  Object.setPrototypeOf(config, undeclaredGuard([...entries.keys()], lacksDerived ? refuseDerived : undefined));
  for (const [key, entry] of entries) {
    const value = entry?.section ? createConfig(entry.section, conceal) : entry?.value;
    const isHidden = conceal && !entry?.section && holdsSecret(value, entry?.secret);
    Object.defineProperty(config, key, entry ? { value, enumerable: !isHidden } : { get: () => refuseOnClient(key) });
  }
  return Object.freeze(guardSecrets(config, secrecyOfKey));
}

/** The values as nested lists, to tell whether two readings differ. */
export function valuesOf({ entries }: Contents): unknown[] {
  return [...entries].map(([key, entry]) => [key, entry?.section ? valuesOf(entry.section) : entry?.value]);
}
