import { failDefinition } from '../errors/errors.js';
import { didYouMean } from '../support/suggest.js';
import { quote } from '../support/wording.js';
import { emailType, hostType, ipv4Type, ipv6Type } from './addresses.js';
import { base64Type } from './base64.js';
import { booleanType, stringUnlessFalseyType } from './booleans.js';
import { bytesType } from './bytes.js';
import type { ReplaceableTypes, TypeName } from './catalog.js';
import { dateTimeType, dateType, timeType } from './dates/dates.js';
import { durationType } from './duration.js';
import { filePathType } from './file-path.js';
import { hashType } from './hash.js';
import { integerRangeType } from './integer-range.js';
import { jsonType } from './json.js';
import { arrayType, setType } from './lists.js';
import { bigintType, floatType, integerType, portType } from './numbers.js';
import { regexpType, semverType, uuidType } from './patterns.js';
import { pemType } from './pem.js';
import { isStandardSchema, standardSchemaType } from './standard-schema.js';
import { stringType, symbolType } from './strings.js';
import type { Type } from './type.js';
import { urlStringType } from './urls/url-string.js';
import { urlType } from './urls/url.js';

const REPLACEABLE = {
  urlString: urlStringType,
  connectionString: urlStringType,
  base64: base64Type,
  pem: pemType,
} satisfies Record<keyof ReplaceableTypes, unknown>;

/** A type, or the name that an alias stands for. */
const registry = new Map<string, Type | string>(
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
    date: dateType,
    dateTime: dateTimeType,
    datetime: 'dateTime',
    time: timeType,
    duration: durationType,
    bytes: bytesType,
    array: arrayType,
    set: setType,
    hash: hashType,
    json: jsonType,
    filePath: filePathType,
    path: 'filePath',
    url: urlType,
    uri: 'url',
    port: portType,
    host: hostType,
    ipv4: ipv4Type,
    ipv6: ipv6Type,
    email: emailType,
    semver: semverType,
    uuid: uuidType,
    regexp: regexpType,
    ...REPLACEABLE,
  } satisfies Record<TypeName, unknown>),
);

export function addType(type: Type, aliases: readonly string[]): void {
  for (const name of [type.name, ...aliases]) registry.set(name, type);
}

/** Whether a name stands for a built-in type that `defineType` may replace. */
export function isReplaceable(name: string): boolean {
  return Object.hasOwn(REPLACEABLE, name) && !findType(name)?.isCustom;
}

export function typeNames(): string[] {
  return [...registry.keys()];
}

export function findType(name: string): Type | undefined {
  const entry = registry.get(name);
  return typeof entry === 'string' ? findType(entry) : entry;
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
