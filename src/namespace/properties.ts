import { failDefinition } from '../errors/errors.js';
import { processSource } from '../sources/process-source.js';
import { BoundedMap } from '../support/bounded-map.js';
import { toCamelCase, toVariableName } from '../support/names.js';
import { isObject } from '../support/objects.js';
import { didYouMean } from '../support/suggest.js';
import { quote } from '../support/wording.js';
import { Property } from './property.js';

/** The variables behind a namespace. */
export interface Properties {
  /** A key that ends in `?` is found only if it is declared so. */
  find(key: string): Property | undefined;
  /** Like `find`, but an undeclared name throws. */
  demand(key: string): Property;
  keys(): string[];
  /** Whether `keys` lists it, under any spelling. */
  isListed(key: string): boolean;
}

export function anyProperties(prefix: string): Properties {
  const known = new BoundedMap<string, Property>(1024);
  function demand(key: string): Property {
    let property = known.get(key);
    if (!property) known.set(key, (property = new Property(prefix + toVariableName(key))));
    return property;
  }
  function keyOf(name: string): string[] {
    if (!name.startsWith(prefix)) return [];
    const rest = name.slice(prefix.length);
    const key = [toCamelCase(rest), rest.toLowerCase()].find((form) => toVariableName(form) === rest);
    return key ? [key] : [];
  }
  const find = (key: string): Property | undefined => (key.endsWith('?') ? undefined : demand(key));
  const isListed = (key: string): boolean =>
    !key.endsWith('?') && processSource().get(demand(key).variable.name) !== undefined;
  return { find, isListed, demand, keys: () => Object.keys(processSource().toObject()).flatMap(keyOf) };
}

/** `others` has the names that `specs` does not declare. Without it, they throw. */
export function declaredProperties(prefix: string, specs: unknown, others?: Properties): Properties {
  if (!isObject(specs)) failDefinition('takes its filters as an object', 'nenv()');
  const keys = Object.keys(specs);
  const byName = new Map<string, Property>();
  const byKey = new Map<string, Property>();
  for (const key of keys) {
    const name = toVariableName(key);
    if (byName.has(name)) failDefinition('is declared twice in one namespace', prefix + name);
    const property = new Property(prefix + name.replace(/\?$/, ''), specs[key] ?? null, key.endsWith('?'));
    byName.set(name, property);
    byKey.set(key, property);
  }
  const declared = (key: string): Property | undefined => byKey.get(key) ?? byName.get(toVariableName(key));
  const find = (key: string): Property | undefined => declared(key) ?? others?.find(key);
  const undeclared = (key: string): never =>
    failDefinition(`The namespace does not declare ${quote(key)}.${didYouMean(key, keys)}`);
  return {
    find,
    isListed: (key) => declared(key) !== undefined || (others?.isListed(key) ?? false),
    demand: (key) => find(key) ?? undeclared(key),
    keys: () => [...keys, ...(others?.keys().filter((key) => !declared(key)) ?? [])],
  };
}
