import { rule } from '../settings/options.js';
import { isPlainObject } from '../support/objects.js';
import { freeTextWarning, LINE_BREAK_WARNING } from './common-mistakes.js';
import { cleanCollection, type CollectionOptions, Items, plainOrJson, splitItems } from './items.js';
import { refuse, type Parser } from './parser.js';

function syntaxOf({ delimiter = '&', separator = '=', decode }: CollectionOptions) {
  return { delimiter, separator, isQuery: decode ?? (delimiter === '&' && separator === '=') };
}

function decodeQueryPart(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    return refuse('A % starts an escape here: write a percent sign as %25, or set decode: false');
  }
}

function pairTexts(text: string, options: CollectionOptions): [key: string, text: string][] {
  if (text.startsWith('{')) return new Items(options).textsInJson(text);
  const { delimiter, separator, isQuery } = syntaxOf(options);
  const parts = splitItems(text, delimiter);
  if (
    options.delimiter === undefined &&
    parts.length === 1 &&
    text
      .split(/[,;]/)
      .slice(1)
      .some((rest) => rest.includes(separator))
  ) {
    refuse('Pairs are joined by "&": write that, or set a delimiter');
  }
  const decode = (part: string): string => (isQuery ? decodeQueryPart(part.trim()) : part.trim());
  const keys = new Set<string>();
  return parts.map((part, index) => {
    const at = part.indexOf(separator);
    if (at < 1) refuse(`Item ${index + 1} is not of the form key${separator}value`);
    const key = decode(part.slice(0, at));
    if (keys.has(key)) refuse(`Item ${index + 1} repeats a key`);
    keys.add(key);
    return [key, decode(part.slice(at + separator.length))];
  });
}

export const hashParser: Parser<Readonly<Record<string, unknown>>, CollectionOptions> = {
  name: 'hash',
  bounds: 'item',
  options: { of: rule.anything, delimiter: rule.text, separator: rule.text, decode: rule.boolean },
  zero: Object.freeze({}),
  expected(options) {
    const { delimiter, separator } = syntaxOf(options);
    return new Items(options).describe(`pairs such as a${separator}1${delimiter}b${separator}2`);
  },
  clean: cleanCollection,
  parse(text, options, source) {
    const items = new Items(options);
    const pairs = pairTexts(text, options).map(
      ([key, item], index) => [key, items.parse(item, index, source)] as const,
    );
    // fromEntries defines properties, so a key such as __proto__ stays data.
    return Object.freeze(Object.fromEntries(pairs));
  },
  warning(text, options) {
    const clean = cleanCollection(text);
    const ofItems = new Items(options).warning(pairTexts(clean, options).map(([, item]) => item));
    if (clean.startsWith('{')) return ofItems;
    const { delimiter, separator, isQuery } = syntaxOf(options);
    if (splitItems(clean, delimiter).some((pair) => pair.split('\n')[1]?.includes(separator)))
      return LINE_BREAK_WARNING;
    if (options.delimiter === undefined && /^\?|^[^\s&]+ +[\w.-]+=[^&]*$/.test(clean)) {
      return ['starts with a ?, or has a space between its pairs', 'Write a=1&b=2. If it is meant, write JSON'];
    }
    if (options.decode === undefined && isQuery && clean.includes('+')) {
      return [
        'holds a +, which is read as a space',
        'Set decode: false to keep it, or decode: true if a space is meant',
      ];
    }
    return freeTextWarning(text) ?? ofItems;
  },
  dump(value, options, source) {
    const items = new Items(options);
    const { delimiter, separator } = syntaxOf(options);
    const entries = Object.entries(value);
    const pairs = entries.map(([key, item]) => [key, items.dump(item, source)]);
    const json = (): string =>
      `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${items.dumpInJson(item, source)}`).join(',')}}`;
    const plain = pairs.map((pair) => pair.join(separator)).join(delimiter);
    return plainOrJson(plain, (text) => pairTexts(text, options), pairs, json);
  },
  accepts: (value, options, source) => isPlainObject(value) && new Items(options).accept(Object.values(value), source),
  isVolatile: (options) => new Items(options).isVolatile,
};
