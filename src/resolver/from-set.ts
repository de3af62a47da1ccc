import { failDefinition } from '../errors/errors.js';
import { showText } from '../secrecy/secrecy.js';
import type { Options } from '../settings/options.js';
import type { Source } from '../sources/source.js';
import { isEqual } from '../support/equal.js';
import { isSet } from '../support/objects.js';
import { oneOf } from '../support/wording.js';
import { coerceValue } from '../parsers/convert.js';
import { IntegerRange } from '../parsers/integer-range.js';
import { Items, itemsOf } from '../parsers/items.js';
import { attempt, Refusal, type Parser } from '../parsers/parser.js';

/** A compiled `fromSet`. */
export interface Allowed {
  includes(value: unknown): boolean;
  /** With `ignoreCase`, the value as the set spells it. */
  respell?(value: unknown): unknown;
  /** Completes "expected …". */
  describe(): string;
  /** The members as text; none for a range. */
  texts(): string[];
}

function allowRange(name: string, parser: Parser, range: IntegerRange): Allowed {
  if (!parser.isCustom && parser.bounds !== 'number') {
    failDefinition(`has a range as fromSet, which needs a numeric type, not ${parser.name}`, name);
  }
  const { begin, end, excludeEnd } = range;
  return {
    // As a Ruby range does, it covers the fractions between its ends.
    includes: (value) =>
      (value as number) >= begin && (excludeEnd ? (value as number) < end : (value as number) <= end),
    describe: () => `a number from ${begin} to ${excludeEnd ? 'below ' : ''}${end}`,
    texts: () => [],
  };
}

function foldCase(value: unknown): unknown {
  const text = typeof value === 'symbol' ? value.description : value;
  return typeof text === 'string' ? text.toLowerCase() : value;
}

function allowMembers(name: string, parser: Parser, options: Options, source: Source, ignoreCase: boolean): Allowed {
  const members = (options.fromSet as unknown[]).map((given, index) => {
    const member = attempt(() => coerceValue(parser, given, options, source));
    if (!(member instanceof Refusal)) return member;
    return failDefinition(`has a wrong fromSet: member ${index + 1} is not ${parser.expected(options)}`, name);
  });
  const texts = (): string[] => members.map((member) => parser.dump(member, options, source));
  const respell = (value: unknown): unknown =>
    members.includes(value) ? value : (members.find((member) => foldCase(member) === foldCase(value)) ?? value);
  return {
    respell: ignoreCase ? respell : undefined,
    includes: (value) => members.some((member) => member === value || isEqual(member, value)),
    describe: () => oneOf(texts().map((text) => showText(text, 'auto'))) + (ignoreCase ? ', in any letter case' : ''),
    texts,
  };
}

function allowEach(item: Allowed): Allowed {
  function respell(collection: object): unknown {
    const items = itemsOf(collection).map((each) => item.respell!(each));
    if (isSet(collection)) return new Set(items);
    const pairs = Object.keys(collection).map((key, index) => [key, items[index]]);
    return Object.freeze(Array.isArray(collection) ? items : Object.fromEntries(pairs));
  }
  return {
    respell: item.respell && respell,
    includes: (value) => itemsOf(value as object).every((each) => item.includes(each)),
    describe: () => `each item to be ${item.describe()}`,
    texts: () => [],
  };
}

export function compileAllowed(
  name: string,
  parser: Parser,
  options: Options,
  source: Source,
  ignoreCase: boolean,
): Allowed {
  const { fromSet } = options;
  const allow = (of: Parser, given: Options): Allowed =>
    fromSet instanceof IntegerRange ? allowRange(name, of, fromSet) : allowMembers(name, of, given, source, ignoreCase);
  if (parser.bounds !== 'item') return allow(parser, options);
  const items = new Items(options);
  return allowEach(allow(items.parser, items.options));
}
