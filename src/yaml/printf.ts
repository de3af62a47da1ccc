// Numbers as C's printf writes them. toFixed will not do: it rounds a tie up, and gives an exponent from 1e21.
import { refuse } from '../parsers/type.js';

const RADIXES: Record<string, number> = { d: 10, i: 10, u: 10, x: 16, o: 8, b: 2 };

/** `value` × 10 ** `power`, exactly, with a tie rounded to the even integer. */
function scaled(value: number, power: number): bigint {
  let [whole, divisor] = [value, 10n ** BigInt(Math.max(-power, 0))];
  while (!Number.isInteger(whole)) [whole, divisor] = [whole * 2, divisor * 2n];
  const dividend = BigInt(whole) * 10n ** BigInt(Math.max(power, 0));
  const [quotient, twiceRest] = [dividend / divisor, (dividend % divisor) * 2n];
  return twiceRest > divisor || (twiceRest === divisor && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

function withPoint(integer: bigint, decimals: number, alternate: boolean): string {
  const digits = String(integer).padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  return `${digits.slice(0, point)}${decimals > 0 || alternate ? '.' : ''}${digits.slice(point)}`;
}

/** The power of ten of the first digit, once `value` is rounded to so many more. */
function exponentOf(value: number, decimals: number): number {
  const exponent = Number(value.toExponential(100).split('e')[1]);
  return String(scaled(value, decimals - exponent)).length > decimals + 1 ? exponent + 1 : exponent;
}

function floatDigits(value: number, conversion: string, decimals: number, alternate: boolean): string {
  if (conversion === 'f') return withPoint(scaled(value, decimals), decimals, alternate);
  if (conversion === 'e') {
    const exponent = exponentOf(value, decimals);
    const mantissa = withPoint(scaled(value, decimals - exponent), decimals, alternate);
    return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  }
  const afterFirst = Math.max(decimals - 1, 0);
  const exponent = exponentOf(value, afterFirst);
  const digits =
    exponent < -4 || exponent > afterFirst
      ? floatDigits(value, 'e', afterFirst, alternate)
      : floatDigits(value, 'f', afterFirst - exponent, alternate);
  return alternate ? digits : digits.replace(/(?:(\.\d*[1-9])|\.)0*(?=e|$)/, '$1');
}

interface Printed {
  readonly isNegative: boolean;
  /** Such as `0x`. Zeros that fill the width go after it. */
  readonly prefix: string;
  readonly digits: string;
}

function printFloat(text: string, conversion: string, precision: number | undefined, alternate: boolean): Printed {
  const value = text ? Number(text) : NaN;
  if (!Number.isFinite(value)) refuse(`%${conversion} takes a number`);
  const digits = floatDigits(Math.abs(value), conversion, precision ?? 6, alternate);
  return { isNegative: text.startsWith('-'), prefix: '', digits };
}

function printInteger(text: string, conversion: string, precision: number | undefined, alternate: boolean): Printed {
  const [, sign, given = ''] = /^([+-]?)(\d{1,100})$/.exec(text) ?? refuse(`%${conversion} takes a whole number`);
  const value = BigInt(given);
  const digits = (value === 0n ? '' : value.toString(RADIXES[conversion])).padStart(precision ?? 1, '0');
  const isNegative = sign === '-' && value > 0n;
  if (alternate && conversion === 'o') return { isNegative, prefix: digits.startsWith('0') ? '' : '0', digits };
  return { isNegative, prefix: alternate && value > 0n && /[xb]/.test(conversion) ? `0${conversion}` : '', digits };
}

/** `conversion` is one of `d i u x X o b B f e E g G`. */
export function printNumber(
  text: string,
  conversion: string,
  flags: string,
  width: number,
  precision: number | undefined,
): string {
  const kind = conversion.toLowerCase();
  const isInteger = kind in RADIXES;
  const print = isInteger ? printInteger : printFloat;
  const { isNegative, prefix, digits } = print(text, kind, precision, flags.includes('#'));
  const lead = (isNegative ? '-' : (/\+/.exec(flags) ?? / /.exec(flags) ?? [''])[0]) + prefix;
  // An integer's precision already says how many zeros it has.
  const fillsWithZeros = /^[^-]*0[^-]*$/.test(flags) && !(isInteger && precision !== undefined);
  const number = lead + digits.padStart(fillsWithZeros ? width - lead.length : 0, '0');
  return kind === conversion ? number : number.toUpperCase();
}
