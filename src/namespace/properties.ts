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
  const isListed = (key: string): boolean => processSource().get(demand(key).variable.name) !== undefined;
  return { find: demand, isListed, demand, keys: () => Object.keys(processSource().toObject()).flatMap(keyOf) };
}

export function declaredProperties(prefix: string, specs: unknown): Properties {
  if (!isObject(specs)) failDefinition('takes its filters as an object', 'nenv()');
  const keys = Object.keys(specs);
  const byName = new Map<string, Property>();
  const byKey = new Map<string, Property>();
  for (const key of keys) {
    const name = toVariableName(key);
    if (byName.has(name)) failDefinition('is declared twice in one namespace', prefix + name);
    const property = new Property(prefix + name, specs[key] ?? null);
    byName.set(name, property);
    byKey.set(key, property);
  }
  const find = (key: string): Property | undefined => byKey.get(key) ?? byName.get(toVariableName(key));
  const undeclared = (key: string): never =>
    failDefinition(`The namespace does not declare ${quote(key)}.${didYouMean(key, keys)}`);
  return {
    find,
    isListed: (key) => find(key) !== undefined,
    demand: (key) => find(key) ?? undeclared(key),
    keys: () => [...keys],
  };
}
