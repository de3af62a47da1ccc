import { failDefinition } from '../errors/errors.js';
import { checkOptions, rule } from '../settings/options.js';
import { parseInteger } from './numbers.js';
import { refuse, type Type } from './type.js';

/** A frozen run of integers, which `range()` makes. Iterating it allocates no array. */
export class IntegerRange implements Iterable<number> {
  constructor(
    readonly begin: number,
    readonly end: number,
    readonly excludeEnd = false,
  ) {
    if (!Number.isSafeInteger(begin) || !Number.isSafeInteger(end)) failDefinition('takes safe integers', 'range()');
    if (begin > end) failDefinition('takes the smaller number first', 'range()');
    Object.freeze(this);
  }

  get size(): number {
    return this.end - this.begin + (this.excludeEnd ? 0 : 1);
  }

  includes(value: number): boolean {
    return Number.isInteger(value) && value >= this.begin && (this.excludeEnd ? value < this.end : value <= this.end);
  }

  *[Symbol.iterator](): IterableIterator<number> {
    for (let value = this.begin; this.includes(value); value++) yield value;
  }

  toString(): string {
    return `${this.begin}${this.excludeEnd ? '...' : '..'}${this.end}`;
  }
}

/** `range(1, 5)` is 1 to 5; with `excludeEnd`, 1 to 4. */
export function range(begin: number, end: number, options: { readonly excludeEnd?: boolean } = {}): IntegerRange {
  checkOptions('range()', options, { excludeEnd: rule.boolean });
  return new IntegerRange(begin, end, options.excludeEnd);
}

export const integerRangeType: Type<IntegerRange> = {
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
