import { failDefinition } from '../errors/errors.js';
import { checkOptions, rule } from '../settings/options.js';
import { parseInteger } from './numbers.js';
import { refuse, type Parser } from './parser.js';

/** A frozen range of integers. `range()` and the type `integerRange` make one. Iterating it allocates no array. */
export class IntegerRange implements Iterable<number> {
  constructor(
    /** The first integer. */
    readonly begin: number,
    /** The last integer, or with `excludeEnd` the one after it. */
    readonly end: number,
    /** Whether `end` is left out. */
    readonly excludeEnd = false,
  ) {
    if (!Number.isSafeInteger(begin) || !Number.isSafeInteger(end)) failDefinition('takes safe integers', 'range()');
    if (begin > end) failDefinition('takes the smaller number first', 'range()');
    Object.freeze(this);
  }

  /** How many integers it has. */
  get size(): number {
    return this.end - this.begin + (this.excludeEnd ? 0 : 1);
  }

  /** Whether a number is one of its integers. */
  includes(value: number): boolean {
    return Number.isInteger(value) && value >= this.begin && (this.excludeEnd ? value < this.end : value <= this.end);
  }

  *[Symbol.iterator](): IterableIterator<number> {
    for (let value = this.begin; this.includes(value); value++) yield value;
  }

  /** `1..5`, or with `excludeEnd` `1...5`. */
  toString(): string {
    return `${this.begin}${this.excludeEnd ? '...' : '..'}${this.end}`;
  }
}

/**
 * A range of integers, for `fromSet` or as a default. Both ends are included, unless `excludeEnd` is set.
 *
 * @example
 * env.integer('WORKERS', { fromSet: range(1, 16) });
 * [...range(1, 4, { excludeEnd: true })]; // [1, 2, 3]
 */
export function range(begin: number, end: number, options: { readonly excludeEnd?: boolean } = {}): IntegerRange {
  checkOptions('range()', options, { excludeEnd: rule.boolean });
  return new IntegerRange(begin, end, options.excludeEnd);
}

export const integerRangeParser: Parser<IntegerRange> = {
  name: 'integerRange',
  expected: () => 'a range of integers, such as 1-5, 1..5 or 1...5',
  parse(text) {
    const [, first = '', joint, last = ''] = /^([+-]?[\d_]+)\s*(\.{2,3}|-)\s*([+-]?[\d_]+)$/.exec(text) ?? refuse();
    const [begin, end] = [parseInteger(first), parseInteger(last)];
    return begin > end ? refuse('Put the smaller number first') : new IntegerRange(begin, end, joint === '...');
  },
  dump: String,
  accepts: (value) => value instanceof IntegerRange,
};
