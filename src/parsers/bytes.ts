import { rule } from '../settings/options.js';
import { trimAndUnquote } from './convert.js';
import { parseDecimal, parseInteger, refuseComma } from './numbers.js';
import { refuse, type Parser } from './parser.js';

/** The options of `bytes`. */
export interface BytesOptions {
  /** The unit of a number that has none in the text. The default is bytes. */
  readonly unit?: 'B' | 'kB' | `${'K' | 'M' | 'G' | 'T' | 'P'}${'B' | 'iB'}` | undefined;
  /** `true` reads `k`, `MB` and the like as powers of 1,024, as Docker and the JVM do. `false` means 1,000. */
  readonly binary?: boolean | undefined;
}

const PREFIXES = 'KMGTP';
const SIZE = /^([\d_.]+(?:e[+-]?\d+)?)\s*([a-z]*)$/i;
const UNIT = /^(?:([kmgtp])(i?)b?|b|bytes?)$/i;
const UNITS = [...PREFIXES]
  .flatMap((prefix, index): [string, number][] => [
    [`${prefix}B`, 1000 ** (index + 1)],
    [`${prefix}iB`, 1024 ** (index + 1)],
  ])
  .reverse();

export const bytesParser: Parser<number, BytesOptions> = {
  name: 'bytes',
  options: {
    unit: {
      expected: 'a unit such as "MB" or "MiB"',
      accepts: (value) => typeof value === 'string' && UNIT.test(value),
    },
    binary: rule.boolean,
  },
  bounds: 'number',
  zero: 0,
  expected: () => 'a size, such as 512, 10MB or 1GiB',
  parse(text, { unit = 'B', binary }) {
    refuseComma(text);
    const [, amount = '', written] = SIZE.exec(text) ?? refuse();
    const [, prefix, infix] = UNIT.exec(written || unit) ?? refuse();
    if (prefix === undefined) return parseInteger(amount);
    const size = (infix || binary ? 1024 : 1000) ** (PREFIXES.indexOf(prefix.toUpperCase()) + 1);
    const value = Math.round(parseDecimal(amount) * size);
    return Number.isSafeInteger(value) ? value : refuse('It is too large');
  },
  warning: (text, { binary }) =>
    binary === undefined && /[kmgtp]$/i.test(trimAndUnquote(text))
      ? [
          'has a unit of one letter, which is a power of 1,000 here and of 1,024 to Docker and the JVM',
          'Write a unit such as MB or MiB, or set the binary option',
        ]
      : undefined,
  dump(value, { unit, binary }) {
    const fits = ([name, size]: [string, number]): boolean =>
      value > 0 && value % size === 0 && (!binary || name.includes('i'));
    const [name, size] = UNITS.find(fits) ?? [unit ? 'B' : '', 1];
    return `${value / size}${name}`;
  },
  accepts: (value) => Number.isSafeInteger(value) && (value as number) >= 0,
};
