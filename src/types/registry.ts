import { failDefinition } from '../core/errors.js';
import { didYouMean } from '../core/suggest.js';
import { quote } from '../core/wording.js';
import { booleanType, stringUnlessFalseyType } from './booleans.js';
import type { TypeName } from './catalog.js';
import { integerRangeType } from './integer-range.js';
import { portType, urlType } from './network.js';
import { bigintType, floatType, integerType } from './numbers.js';
import { isStandardSchema, standardSchemaType } from './standard-schema.js';
import { stringType, symbolType } from './strings.js';
import type { Type } from './type.js';

const addresses = () => require('./addresses.js') as typeof import('./addresses.js');
const dates = () => require('./dates/dates.js') as typeof import('./dates/dates.js');
const lists = () => require('./lists.js') as typeof import('./lists.js');
const patterns = () => require('./patterns.js') as typeof import('./patterns.js');

/** A type, a function that loads it on first use, or the name that an alias stands for. */
const registry = new Map<string, Type | (() => Type) | string>(
  Object.entries({
    string: stringType,
    symbol: symbolType,
    boolean: booleanType,
    bool: 'boolean',
    stringUnlessFalsey: stringUnlessFalseyType,
    integer: integerType,
    int: 'integer',
    bigint: bigintType,
    float: floatType,
    decimal: 'float',
    number: 'float',
    integerRange: integerRangeType,
    date: () => dates().dateType,
    dateTime: () => dates().dateTimeType,
    datetime: 'dateTime',
    time: () => dates().timeType,
    duration: () => (require('./duration.js') as typeof import('./duration.js')).durationType,
    bytes: () => (require('./bytes.js') as typeof import('./bytes.js')).bytesType,
    array: () => lists().arrayType,
    set: () => lists().setType,
    hash: () => (require('./hash.js') as typeof import('./hash.js')).hashType,
    json: () => (require('./json.js') as typeof import('./json.js')).jsonType,
    filePath: () => (require('./file-path.js') as typeof import('./file-path.js')).filePathType,
    path: 'filePath',
    url: urlType,
    uri: 'url',
    port: portType,
    host: () => addresses().hostType,
    ipv4: () => addresses().ipv4Type,
    ipv6: () => addresses().ipv6Type,
    email: () => addresses().emailType,
    semver: () => patterns().semverType,
    uuid: () => patterns().uuidType,
    regexp: () => patterns().regexpType,
  } satisfies Record<TypeName, unknown>),
);

export function addType(type: Type, aliases: readonly string[]): void {
  for (const name of [type.name, ...aliases]) registry.set(name, type);
}

export function typeNames(): string[] {
  return [...registry.keys()];
}

export function findType(name: string): Type | undefined {
  const entry = registry.get(name);
  return typeof entry === 'string' ? findType(entry) : typeof entry === 'function' ? entry() : entry;
}

/** The type that an `as` option names. */
export function typeFor(as: unknown, variable: string): Type {
  if (typeof as !== 'string') {
    if (isStandardSchema(as)) return standardSchemaType(as, variable);
    failDefinition("has a type that is neither a type's name nor a Standard Schema", variable);
  }
  return findType(as) ?? failDefinition(`has the unknown type ${quote(as)}.${didYouMean(as, typeNames())}`, variable);
}

/** The type that an `of` option names, in the singular or the plural. */
export function itemTypeFor(of: unknown, variable: string): Type {
  const forms = typeof of === 'string' ? [of, of.replace(/s$/, ''), of.replace(/es$/, '')] : [];
  return typeFor(forms.find(findType) ?? of, variable);
}
