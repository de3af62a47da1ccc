import { failDefinition } from '../errors/errors.js';
import { showText } from '../secrecy/secrecy.js';
import type { Options } from '../settings/options.js';
import type { Source } from '../sources/source.js';
import { isEqual } from '../support/equal.js';
import { oneOf } from '../support/wording.js';
import { coerceValue } from '../types/convert.js';
import { IntegerRange } from '../types/integer-range.js';
import { Items } from '../types/items.js';
import { attempt, Refusal, type Type } from '../types/type.js';

/** A compiled `fromSet`. */
export interface Allowed {
  includes(value: unknown): boolean;
  /** Completes "expected …". */
  describe(): string;
  /** The members as text; none for a range. */
  texts(): string[];
}

const INTEGER_TYPES = ['integer', 'bigint', 'float', 'port', 'duration', 'bytes'];

function allowRange(name: string, type: Type, range: IntegerRange): Allowed {
  if (!type.isCustom && !INTEGER_TYPES.includes(type.name)) {
    failDefinition(`has a range as fromSet, which needs a numeric type, not ${type.name}`, name);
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

function allowMembers(name: string, type: Type, options: Options, source: Source): Allowed {
  const members = (options.fromSet as unknown[]).map((given, index) => {
    const member = attempt(() => coerceValue(type, given, options, source));
    if (!(member instanceof Refusal)) return member;
    return failDefinition(`has a wrong fromSet: member ${index + 1} is not ${type.expected(options)}`, name);
  });
  const texts = (): string[] => members.map((member) => type.dump(member, options, source));
  return {
    includes: (value) => members.some((member) => member === value || isEqual(member, value)),
    describe: () => oneOf(texts().map((text) => showText(text, false))),
    texts,
  };
}

function allowEach(item: Allowed): Allowed {
  const itemsOf = (value: object): unknown[] =>
    value instanceof Set ? [...(value as Set<unknown>)] : Object.values(value);
  return {
    includes: (value) => itemsOf(value as object).every((each) => item.includes(each)),
    describe: () => `each item to be ${item.describe()}`,
    texts: () => [],
  };
}

export function compileAllowed(name: string, type: Type, options: Options, source: Source): Allowed {
  const { fromSet } = options;
  const allow = (of: Type, given: Options): Allowed =>
    fromSet instanceof IntegerRange ? allowRange(name, of, fromSet) : allowMembers(name, of, given, source);
  if (!['array', 'set', 'hash'].includes(type.name)) return allow(type, options);
  const items = new Items(options);
  return allowEach(allow(items.type, items.options));
}
