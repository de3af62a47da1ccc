import { failDefinition } from '../core/errors.js';
import { didYouMean } from '../core/suggest.js';
import { quote } from '../core/wording.js';
import { booleanType, stringUnlessFalseyType } from './booleans.js';
import { bytesType } from './bytes.js';
import { dateTimeType, dateType, timeType } from './dates/dates.js';
import { durationType } from './duration.js';
import { filePathType } from './file-path.js';
import { hashType } from './hash.js';
import { integerRangeType } from './integer-range.js';
import { jsonType } from './json.js';
import { arrayType, setType } from './lists.js';
import { emailType, hostType, ipv4Type, ipv6Type, portType, urlType } from './network.js';
import { bigintType, floatType, integerType } from './numbers.js';
import { regexpType, semverType, uuidType } from './patterns.js';
import { isStandardSchema, standardSchemaType } from './standard-schema.js';
import { stringType, symbolType } from './strings.js';
import type { Type } from './type.js';

const BUILT_IN: readonly Type[] = [
  ...[stringType, symbolType, booleanType, stringUnlessFalseyType],
  ...[integerType, bigintType, floatType, integerRangeType, durationType, bytesType],
  ...[dateType, dateTimeType, timeType, arrayType, setType, hashType, jsonType, filePathType],
  ...[urlType, portType, hostType, ipv4Type, ipv6Type, emailType, semverType, uuidType, regexpType],
];

const registry = new Map<string, Type>();

export function namesOf(type: Type): string[] {
  return [type.name, ...(type.aliases ?? [])];
}

export function addType(type: Type): void {
  for (const name of namesOf(type)) registry.set(name, type);
}

BUILT_IN.forEach(addType);

export function typeNames(): string[] {
  return [...registry.keys()];
}

export function findType(name: string): Type | undefined {
  return registry.get(name);
}

/** The type that an `as` option names. */
export function typeFor(as: unknown, variable: string): Type {
  if (isStandardSchema(as)) return standardSchemaType(as, variable);
  if (typeof as !== 'string')
    failDefinition("has a type that is neither a type's name nor a Standard Schema", variable);
  return findType(as) ?? failDefinition(`has the unknown type ${quote(as)}.${didYouMean(as, typeNames())}`, variable);
}

/** The type that an `of` option names, in the singular or the plural. */
export function itemTypeFor(of: unknown, variable: string): Type {
  const forms = typeof of === 'string' ? [of, of.replace(/s$/, ''), of.replace(/es$/, '')] : [];
  return typeFor(forms.find(findType) ?? of, variable);
}
