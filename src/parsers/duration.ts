import { choiceOf } from '../settings/options.js';
import { parseDecimal, refuseComma } from './numbers.js';
import { refuse, type Parser } from './parser.js';

/** The options of `duration`. Its value is in milliseconds, and one past 24 days overflows `setTimeout`. */
export interface DurationOptions {
  /** The unit of a number that has none in the text. Without this option, such a number is invalid unless it is 0. */
  readonly unit?:
    'ms' | 's' | 'm' | 'h' | 'd' | 'w' | 'milliseconds' | 'seconds' | 'minutes' | 'hours' | 'days' | 'weeks';
}

// Largest first. The first name is the one that `dump` writes, and the last is the long one.
const UNITS: readonly (readonly [milliseconds: number, names: readonly string[]])[] = [
  [604_800_000, ['w', 'wk', 'wks', 'week', 'weeks']],
  [86_400_000, ['d', 'day', 'days']],
  [3_600_000, ['h', 'hr', 'hrs', 'hour', 'hours']],
  [60_000, ['m', 'min', 'mins', 'minute', 'minutes']],
  [1000, ['s', 'sec', 'secs', 'second', 'seconds']],
  [1, ['ms', 'msec', 'msecs', 'millis', 'millisecond', 'milliseconds']],
];
const FRACTIONS: Record<string, number> = { us: 1e-3, µs: 1e-3, μs: 1e-3, ns: 1e-6 };
const AMOUNT = String.raw`(?:\d[\d_]*(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?`;
const NO_FIXED_LENGTH = 'Months and years have no fixed length: write days';

function sizeOf(unit: string): number {
  if (/^(?:mos?|months?|y|yrs?|years?)$/.test(unit)) refuse(NO_FIXED_LENGTH);
  const size = UNITS.find(([, names]) => names.includes(unit))?.[0];
  return size ?? (Object.hasOwn(FRACTIONS, unit) ? FRACTIONS[unit]! : refuse('The units are ms, s, m, h, d and w'));
}

function scale(amount: string, size: number): number {
  const product = parseDecimal(amount) * size;
  // 1.1 × 1000 is 1100.0000000000002 in floating point.
  return size === 1 || Number.isInteger(product) ? product : Number(product.toPrecision(15));
}

function sumParts(text: string): number {
  const part = new RegExp(String.raw`(${AMOUNT})\s*([a-z\u00b5\u03bc]+)(?:[\s,]+(?:and\s+)?(?=[\d.]))?`, 'y');
  let [total, previousSize] = [0, Infinity];
  do {
    const [, amount = '', unit = ''] = part.exec(text) ?? refuse();
    const size = sizeOf(unit);
    if (size >= previousSize) refuse('Write each unit once, the largest first');
    [total, previousSize] = [total + scale(amount, size), size];
  } while (part.lastIndex < text.length);
  return total;
}

/** Rewrites `P1DT2H` as `1d2h`. */
function fromIso(text: string): string {
  const [, days = '', clock = ''] = /^p([\d.ymwd]*)(?:t([\d.hms]+))?$/.exec(text) ?? refuse();
  if (/[ym]/.test(days)) refuse(NO_FIXED_LENGTH);
  return /[\d.]$/.test(days) || clock.includes('ms') ? refuse() : days + clock;
}

/** Rewrites `01:30:00` as `01h30m00s`. .NET puts days first, as in `1.12:00:00`. */
function fromClock(text: string): string {
  if (/^\d+:\d\d$/.test(text)) refuse('It may be hours and minutes, or minutes and seconds: write HH:MM:SS');
  const [, days = 0, hours, minutes, seconds] =
    /^(?:(\d+)\.)?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(text) ?? refuse();
  return `${days}d${hours}h${minutes}m${seconds}s`;
}

function parseMilliseconds(text: string, unit: string | undefined): number {
  refuseComma(text);
  if (text.startsWith('-')) refuse('A duration cannot be negative');
  if (text.startsWith('p')) return sumParts(fromIso(text));
  if (text.includes(':')) return sumParts(fromClock(text));
  if (!new RegExp(`^${AMOUNT}$`).test(text)) return sumParts(text);
  if (unit !== undefined) return scale(text, sizeOf(unit));
  return parseDecimal(text) === 0 ? 0 : refuse('A number alone is ambiguous: add a unit (ms, s, m, h or d)');
}

function isDuration(value: unknown): boolean {
  return typeof value === 'number' && value >= 0 && value <= Number.MAX_SAFE_INTEGER;
}

export const durationParser: Parser<number, DurationOptions> = {
  name: 'duration',
  bounds: 'number',
  options: { unit: choiceOf(...UNITS.flatMap(([, names]) => [names[0]!, names.at(-1)!])) },
  zero: 0,
  expected: () => 'a duration, such as 500ms, 1h30m or PT30S',
  parse(text, { unit }) {
    const value = parseMilliseconds(text.toLowerCase(), unit);
    return isDuration(value) ? value : refuse('It is too long');
  },
  warning: (text) =>
    /^[\s"']*\d+ ?M[\s"']*$/.test(text)
      ? ['has the unit M, which is minutes, not months', 'Write m, or days']
      : undefined,
  dump(value) {
    const [size, names] = UNITS.find(([size]) => value > 0 && value % size === 0) ?? UNITS.at(-1)!;
    return `${value / size}${names[0]}`;
  },
  accepts: isDuration,
};
