import { failDefinition } from '../errors/errors.js';
import { didYouMean } from '../support/suggest.js';
import { quote } from '../support/wording.js';
import { emailParser, hostParser, ipv4Parser, ipv6Parser } from './addresses.js';
import { base64Parser } from './base64.js';
import { booleanParser, stringUnlessFalseyParser } from './booleans.js';
import { bytesParser } from './bytes.js';
import type { ReplaceableTypes, TypeName } from './catalog.js';
import { dateTimeParser, dateParser, timeParser } from './dates/dates.js';
import { durationParser } from './duration.js';
import { filePathParser } from './file-path.js';
import { hashParser } from './hash.js';
import { integerRangeParser } from './integer-range.js';
import { jsonParser } from './json.js';
import { arrayParser, setParser } from './lists.js';
import { bigintParser, floatParser, integerParser, portParser } from './numbers.js';
import { regexpParser, semverParser, uuidParser } from './patterns.js';
import { pemParser } from './pem.js';
import { isStandardSchema, standardSchemaParser } from './standard-schema.js';
import { stringParser, symbolParser } from './strings.js';
import type { Parser } from './parser.js';
import { urlStringParser } from './urls/url-string.js';
import { urlParser } from './urls/url.js';

const REPLACEABLE = {
  urlString: urlStringParser,
  connectionString: urlStringParser,
  base64: base64Parser,
  pem: pemParser,
} satisfies Record<keyof ReplaceableTypes, unknown>;

/** Each type name has a parser, or is an alias of another name. */
const registry = new Map<string, Parser | string>(
  Object.entries({
    string: stringParser,
    symbol: symbolParser,
    boolean: booleanParser,
    bool: 'boolean',
    stringUnlessFalsey: stringUnlessFalseyParser,
    integer: integerParser,
    int: 'integer',
    bigint: bigintParser,
    float: floatParser,
    decimal: 'float',
    number: 'float',
    integerRange: integerRangeParser,
    date: dateParser,
    dateTime: dateTimeParser,
    datetime: 'dateTime',
    time: timeParser,
    duration: durationParser,
    bytes: bytesParser,
    array: arrayParser,
    set: setParser,
    hash: hashParser,
    json: jsonParser,
    filePath: filePathParser,
    path: 'filePath',
    url: urlParser,
    uri: 'url',
    port: portParser,
    host: hostParser,
    ipv4: ipv4Parser,
    ipv6: ipv6Parser,
    email: emailParser,
    semver: semverParser,
    uuid: uuidParser,
    regexp: regexpParser,
    ...REPLACEABLE,
  } satisfies Record<TypeName, unknown>),
);

export function addParser(parser: Parser, aliases: readonly string[]): void {
  for (const name of [parser.name, ...aliases]) registry.set(name, parser);
}

/** Whether a name stands for a built-in type that `defineType` may replace. */
export function isReplaceable(name: string): boolean {
  return Object.hasOwn(REPLACEABLE, name) && !findParser(name)?.isCustom;
}

export function typeNames(): string[] {
  return [...registry.keys()];
}

export function findParser(name: string): Parser | undefined {
  const entry = registry.get(name);
  return typeof entry === 'string' ? findParser(entry) : entry;
}

/** The parser of the type that an `as` option names. */
export function parserFor(as: unknown, variable: string): Parser {
  if (typeof as !== 'string') {
    if (isStandardSchema(as)) return standardSchemaParser(as, variable);
    failDefinition("has a type that is neither a type's name nor a Standard Schema", variable);
  }
  return findParser(as) ?? failDefinition(`has the unknown type ${quote(as)}.${didYouMean(as, typeNames())}`, variable);
}

/** The parser of the type that an `of` option names, in the singular or the plural. */
export function itemParserFor(of: unknown, variable: string): Parser {
  const forms = typeof of === 'string' ? [of, of.replace(/s$/, ''), of.replace(/es$/, '')] : [];
  return parserFor(forms.find(findParser) ?? of, variable);
}
