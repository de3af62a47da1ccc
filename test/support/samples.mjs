import { range } from 'envish';
import fc from 'fast-check';

const word = fc.stringMatching(/^[a-z][a-z0-9]{0,8}$/);
const text = fc.oneof(
  fc.string(),
  fc.string({ unit: 'grapheme' }),
  fc.string({ unit: fc.constantFrom(...'a ,\\"\'[]{}&=%+:') }),
);
const filled = text.filter((each) => each.trim() !== '');
const unquoted = filled.filter((each) => !/["']/.test(each));
const instant = fc.date({ min: new Date('0001-01-02'), max: new Date('9999-12-30'), noInvalidDate: true });
const safe = fc.maxSafeInteger();
const record = (values) => fc.array(fc.tuple(fc.oneof(text, fc.constant('__proto__')), values)).map(Object.fromEntries);

/** Values of each built-in type, by the type's name. */
export const VALUES = {
  string: filled,
  symbol: unquoted.map(Symbol.for),
  boolean: fc.boolean(),
  stringUnlessFalsey: fc.oneof(
    fc.constant(false),
    unquoted.map((each) => `x${each}`),
  ),
  integer: safe,
  bigint: fc.bigInt(),
  float: fc.double({ noNaN: true, noDefaultInfinity: true }),
  integerRange: fc
    .tuple(safe, safe, fc.boolean())
    .map(([a, b, excludeEnd]) => range(Math.min(a, b), Math.max(a, b), { excludeEnd })),
  date: instant.map((date) => new Date(date.setUTCHours(0, 0, 0, 0))),
  dateTime: fc.date({ noInvalidDate: true, min: new Date(-8e15), max: new Date(8e15) }),
  time: instant,
  duration: fc.oneof(
    fc.maxSafeNat(),
    fc.nat().map((n) => n * 1000),
    fc.double({ min: 0, max: 1e9, noNaN: true }).map(Math.abs),
  ),
  bytes: fc.oneof(
    fc.maxSafeNat(),
    fc.nat().map((n) => n * 1024),
  ),
  array: fc.array(text),
  set: fc.array(text).map((items) => new Set(items)),
  hash: record(text),
  json: fc.jsonValue().map((value) => JSON.parse(JSON.stringify(value))),
  filePath: unquoted.filter((each) => !each.includes('\0')),
  url: fc.webUrl({ withQueryParameters: true, withFragments: true }).map((href) => new URL(href)),
  urlString: fc
    .tuple(word, fc.domain(), fc.nat(65_535))
    .map(([scheme, host, port]) => `${scheme}+db://${host}:${port},b/c`),
  port: fc.nat(65_535),
  host: fc.oneof(fc.domain(), fc.ipV4(), fc.ipV6()),
  ipv4: fc.ipV4(),
  ipv6: fc.ipV6(),
  email: fc.emailAddress().filter((address) => !address.includes('{')),
  semver: fc.tuple(fc.nat(), fc.nat(), fc.nat(), word).map(([a, b, c, tag]) => `${a}.${b}.${c}-${tag}+${tag}`),
  uuid: fc.uuid(),
  regexp: fc
    .tuple(word, fc.constantFrom('', 'i', 'gm'))
    .map(([source, flags]) => new RegExp(`^${source}/[,"]+`, flags)),
};

export const TYPE_NAMES = Object.keys(VALUES);
