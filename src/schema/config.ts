import { failDefinition, MissingVariableError } from '../errors/errors.js';
import { withHints } from '../errors/issues.js';
import { frozenValueOf, type Outcome } from '../resolver/resolve.js';
import { guardSecrets, holdsSecret } from '../secrecy/guard.js';
import type { Secrecy } from '../secrecy/secrecy.js';
import { isUpperCaseName, toVariableName } from '../support/names.js';
import { INSPECT } from '../support/objects.js';
import { isValueKey } from '../support/probes.js';
import { didYouMean } from '../support/suggest.js';
import { isSection } from './compile-schema.js';
import type { PartialConfig } from './schema-types.js';

/** What a load gave for one section: its fields, its nested sections and what `derive` added. */
export interface LoadedSection {
  readonly members: ReadonlyMap<string, Outcome | LoadedSection>;
  /** The outcome of any other key, when a `derive` could not run and so even its keys are not known. */
  readonly otherKeys?: Outcome | undefined;
}

export function secrecyOfMember(member: Outcome | LoadedSection | undefined): Secrecy {
  return member && !isSection<LoadedSection>(member) ? member.secrecy : 'auto';
}

/**
 * A prototype on which reading an undeclared UPPER_CASE name throws. The config itself is not a Proxy, because that
 * would slow every read and could not be cloned. `onOther` takes over where the keys are not all known.
 */
export function undeclaredGuard(declared: readonly string[], onOther?: (key: string) => unknown): object {
  return new Proxy(
    {},
    {
      get(target, key, receiver): unknown {
        if (onOther && isValueKey(key)) return onOther(key as string);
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

function refuseMissing({ issue }: Outcome): never {
  throw new MissingVariableError([withHints(issue!, "The load passed because allowMissing is 'until-read'")]);
}

function propertyOf(key: string, member: Outcome | LoadedSection, conceal: boolean): PropertyDescriptor {
  if (isSection<LoadedSection>(member)) return { value: createConfig(member, conceal), enumerable: true };
  if (member.status === 'unknown') return { get: () => refuseOnClient(key) };
  if (member.throwsOnRead) return { get: () => refuseMissing(member) };
  const value = frozenValueOf(member);
  return { value, enumerable: !(conceal && holdsSecret(value, member.secrecy)) };
}

/** Makes `config` the frozen config of a section. */
export function createConfig({ members, otherKeys }: LoadedSection, conceal = false, config = {}): PartialConfig {
  const onOther = otherKeys?.throwsOnRead ? () => refuseMissing(otherKeys) : otherKeys && refuseDerived;
  Object.setPrototypeOf(config, undeclaredGuard([...members.keys()], onOther));
  for (const [key, member] of members) Object.defineProperty(config, key, propertyOf(key, member, conceal));
  return Object.freeze(guardSecrets(config, (key) => secrecyOfMember(members.get(key))));
}

/** A config that is loaded at its first use. Until a load passes, each use tries again. */
export function createLazyConfig(
  keys: ReadonlyMap<string, unknown>,
  load: () => LoadedSection,
  conceal?: boolean,
): PartialConfig {
  // Node's `inspect` goes around a Proxy, and looks at its target.
  const target = Object.create({ [INSPECT]: () => (Reflect.get(loaded(), INSPECT) as () => unknown)() }) as object;
  let isLoaded = false;

  function loaded(): object {
    if (!isLoaded) {
      const section = load();
      isLoaded = true;
      createConfig(section, conceal, config);
    }
    return target;
  }

  const config = new Proxy(target, {
    // `await` and hot reloaders probe whatever a module exports. That must not start the load.
    get: (_, key): unknown =>
      Reflect.get(isValueKey(key) || keys.has(key as string) || key === 'toJSON' ? loaded() : target, key),
    has: (_, key) => key in loaded(),
    ownKeys: () => Reflect.ownKeys(loaded()),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(loaded(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(loaded(), key, descriptor),
    deleteProperty: (_, key) => Reflect.deleteProperty(loaded(), key),
    preventExtensions: () => Reflect.preventExtensions(loaded()),
  }) as PartialConfig;
  return config;
}
