// The !str/format tag: the part of Ruby's `format` that config files use. Its errors never quote a value.
import { refuse } from '../parsers/parser.js';
import { MAX_VALUE_BYTES } from '../support/limits.js';
import { isPlainObject } from '../support/objects.js';
import { quote } from '../support/wording.js';

const DIRECTIVE = /%(?:\{(\w+)\}|([-+0 #]{0,5})(?:<(\w+)>([-+0 #]{0,5}))?(\d{0,9})(?:\.(\d{0,2}))?(?:<(\w+)>)?([^]?))/g;

export function checkLength(length: number): void {
  if (length > MAX_VALUE_BYTES) refuse('The result would be longer than 1 MiB');
}

export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'symbol') return value.description ?? '';
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (value instanceof URL || value instanceof Date) return value.toJSON();
  return value === null ? '' : refuse('A list or map cannot become part of a text');
}

const RADIXES: Record<string, number> = { d: 10, i: 10, u: 10, x: 16, o: 8, b: 2 };

/** `value` × 10 ** `power`, with a tie rounded to even as in C. toFixed rounds a tie up, and fails from 1e21. */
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

/** The power of ten of the first digit, after `value` is rounded to `decimals` digits beyond the first. */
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
function printNumber(text: string, conversion: string, flags: string, width: number, precision?: number): string {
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

function printValue(value: unknown, conversion: string, flags: string, width: number, precision?: number): string {
  if (!/^[sdiuxXobBfeEgG]$/.test(conversion)) refuse('The format takes %s, %d, %x, %X, %o, %b, %f, %e, %g and %%');
  const text =
    conversion === 's'
      ? [...textOf(value)].slice(0, precision).join('')
      : printNumber(textOf(value).trim(), conversion, flags, width, precision);
  const padding = ' '.repeat(Math.max(width - [...text].length, 0));
  return flags.includes('-') ? text + padding : padding + text;
}

function format(template: string, positional: readonly unknown[], named: Readonly<Record<string, unknown>>): string {
  let [used, length] = [0, template.length];
  const valueOf = (name: string | undefined): unknown => {
    if (name === undefined)
      return used < positional.length ? positional[used++] : refuse('The format has too few values');
    return Object.hasOwn(named, name) ? named[name] : refuse(`The format has no value named ${quote(name)}`);
  };
  const result = template.replace(DIRECTIVE, (directive, ...parts: (string | undefined)[]) => {
    if (directive === '%%') return '%';
    const [bare, flags = '', name, lateFlags = '', width, precision, lateName, conversion = ''] = parts;
    checkLength(Number(width));
    const value = valueOf(bare ?? name ?? lateName);
    const digits = precision === undefined ? undefined : Number(precision);
    const text = bare ? textOf(value) : printValue(value, conversion, flags + lateFlags, Number(width), digits);
    length += text.length;
    checkLength(length);
    return text;
  });
  return used < positional.length ? refuse('The format has more values than it uses') : result;
}

export function strFormat(content: unknown): string {
  const [template, ...positional] = Array.isArray(content)
    ? (content as unknown[])
    : [isPlainObject(content) ? content.fmt : content];
  if (typeof template !== 'string') refuse('It takes [format, values…] or { fmt: format, name: value }');
  if (isPlainObject(content)) return format(template, [], content);
  const [first] = positional;
  return positional.length === 1 && isPlainObject(first)
    ? format(template, [], first)
    : format(template, positional, {});
}
