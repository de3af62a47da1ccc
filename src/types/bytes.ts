import { parseDecimal, parseInteger, refuseComma } from './numbers.js';
import { refuse, type Type } from './type.js';

const PREFIXES = 'KMGTP';
const SIZE = /^([\d_.]+(?:e[+-]?\d+)?)\s*(?:([kmgtp])(i?)b?|b|bytes?)?$/i;
const UNITS = [...PREFIXES]
  .flatMap((prefix, index): [string, number][] => [
    [`${prefix}B`, 1000 ** (index + 1)],
    [`${prefix}iB`, 1024 ** (index + 1)],
  ])
  .reverse();

export const bytesType: Type<number> = {
  name: 'bytes',
  bounds: 'number',
  zero: 0,
  expected: () => 'a size, such as 512, 10MB or 1GiB',
  parse(text) {
    refuseComma(text);
    const [, amount = '', prefix, binary] = SIZE.exec(text) ?? refuse();
    if (prefix === undefined) return parseInteger(amount);
    const unit = (binary ? 1024 : 1000) ** (PREFIXES.indexOf(prefix.toUpperCase()) + 1);
    const value = Math.round(parseDecimal(amount) * unit);
    return Number.isSafeInteger(value) ? value : refuse('It is too large');
  },
  dump(value) {
    const [unit, size] = UNITS.find(([, size]) => value > 0 && value % size === 0) ?? ['', 1];
    return `${value / size}${unit}`;
  },
  accepts: (value) => Number.isSafeInteger(value) && (value as number) >= 0,
};
