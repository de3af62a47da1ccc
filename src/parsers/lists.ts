import { holdsCredentials } from '../secrecy/secrecy.js';
import { rule } from '../settings/options.js';
import type { Source } from '../sources/source.js';
import { isSet } from '../support/objects.js';
import { trimAndUnquote } from './convert.js';
import { type ValueWarning, freeTextWarning, isQuoted, LINE_BREAK_WARNING } from './common-mistakes.js';
import { cleanCollection, type CollectionOptions, Items, plainOrJson, splitItems } from './items.js';
import { stringParser } from './strings.js';
import { refuse, type Parser } from './parser.js';

/** A leading bracket is not enough, because `[::1]:80` and `[a-z]+` have one too. */
function isMeantAsJson(text: string): boolean {
  if (!text.startsWith('[') || /^\[[\da-f]*:[\w:.%]+\]/i.test(text)) return false;
  return text.endsWith(']') || /^\[\s*["'{]/.test(text) || !text.includes(']');
}

function unquoteItem(text: string): string {
  if (text.startsWith('"') && !text.includes('"', 1)) {
    refuse('An item has an unclosed quote. Quotes do not protect a delimiter: write a JSON array');
  }
  return trimAndUnquote(text);
}

function itemTexts(text: string, items: Items, delimiter = ','): string[] {
  if (isMeantAsJson(text)) return items.textsInJson(text).map(([, item]) => item);
  const texts = splitItems(text, delimiter);
  return items.parser === stringParser ? texts.map(unquoteItem) : texts;
}

function parseList(text: string, options: CollectionOptions, source: Source): unknown[] {
  const items = new Items(options);
  return itemTexts(text, items, options.delimiter).map((item, index) => items.parse(item, index, source));
}

function listWarning(text: string, options: CollectionOptions): ValueWarning | undefined {
  const items = new Items(options);
  const clean = cleanCollection(text);
  const texts = itemTexts(clean, items, options.delimiter);
  if (isMeantAsJson(clean) || isQuoted(text)) return items.warning(texts);
  if (items.parser === stringParser && texts.some((item) => item.includes('\n'))) return LINE_BREAK_WARNING;
  if (items.parser === stringParser && texts.some((item) => item.lastIndexOf('{') > item.lastIndexOf('}'))) {
    return ['has a delimiter between braces, which do not protect it', 'Write a JSON array, or set another delimiter'];
  }
  return freeTextWarning(text) ?? items.warning(texts);
}

function dumpList(values: Iterable<unknown>, options: CollectionOptions, source: Source): string {
  const items = new Items(options);
  const { delimiter = ',' } = options;
  const texts = [...values].map((value) => items.dump(value, source));
  const json = (): string => `[${[...values].map((value) => items.dumpInJson(value, source)).join(',')}]`;
  return plainOrJson(texts.join(delimiter), (text) => itemTexts(text, items, delimiter), texts, json);
}

/** Whether the delimiter splits a credential, as a space does `Bearer abc`. Neither item would then be masked. */
function cutsCredential(text: string, { delimiter = ',' }: CollectionOptions): boolean {
  const isCut = (item: string): boolean => /@|^(?:bearer|basic)$|[=:]$|^--/i.test(item) && !holdsCredentials(item);
  return splitItems(text, delimiter).some(isCut) && holdsCredentials(text);
}

const listParts = {
  options: { of: rule.anything, delimiter: rule.text },
  expected: (options: CollectionOptions) =>
    new Items(options).describe(`a list separated by "${options.delimiter ?? ','}"`),
  clean: cleanCollection,
  warning: listWarning,
  isSecret: cutsCredential,
  dump: dumpList,
  isVolatile: (options: CollectionOptions) => new Items(options).isVolatile,
};

export const arrayParser: Parser<readonly unknown[], CollectionOptions> = {
  ...listParts,
  name: 'array',
  bounds: 'item',
  zero: Object.freeze([]),
  parse: (text, options, source) => Object.freeze(parseList(text, options, source)),
  accepts: (value, options, source) => Array.isArray(value) && new Items(options).accept(value, source),
};

export const setParser: Parser<ReadonlySet<unknown>, CollectionOptions> = {
  ...listParts,
  name: 'set',
  bounds: 'item',
  zero: new Set(),
  parse(text, options, source) {
    const items = new Items(options);
    // A Set alone would keep two equal dates or URLs.
    const keyOf = (value: unknown): unknown =>
      typeof value === 'object' && !items.parser.isCustom ? items.dump(value, source) : value;
    return new Set(new Map(parseList(text, options, source).map((value) => [keyOf(value), value])).values());
  },
  accepts: (value, options, source) => isSet(value) && new Items(options).accept(value, source),
};
