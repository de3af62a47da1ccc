import { refuse, type Parser } from './parser.js';

const MAX_DIGITS = 4096;
const PREFIXED = /^([+-]?)(0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;
const SCIENTIFIC = /^([+-]?)(\d+)(?:\.(\d+))?e([+-]?\d+)$/i;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_WHOLE = 'Write a whole number, with no decimal point or thousands separator';

function withoutUnderscores(text: string): string {
  if (!text.includes('_')) return text;
  return text.replace(/0x/i.test(text) ? /(?<=[\da-f])_(?=[\da-f])/gi : /(?<=\d)_(?=\d)/g, '');
}

export function refuseComma(text: string): void {
  if (/\d,\d/.test(text)) refuse('A comma is ambiguous: write decimals with a point, and thousands with no separator');
}

// This works on the digits, since a float would round 1.0000000000000001e3 to a whole number.
function expandExponent(whole: string, fraction: string, exponent: number): string {
  const point = whole.length + exponent;
  if (point > MAX_DIGITS) refuse('It is too large');
  const digits = (whole + fraction).padEnd(point, '0');
  if (/[1-9]/.test(digits.slice(Math.max(point, 0)))) refuse(NOT_WHOLE);
  return digits.slice(0, Math.max(point, 0)) || '0';
}

function parseBigint(given: string): bigint {
  if (given.length > MAX_DIGITS) refuse(`It is longer than ${MAX_DIGITS} characters`);
  const text = withoutUnderscores(given);
  if (/^[+-]?\d+$/.test(text)) return BigInt(text);
  const [, sign, digits, fraction = '', exponent] = PREFIXED.exec(text) ?? SCIENTIFIC.exec(text) ?? [];
  if (digits !== undefined) {
    const magnitude = BigInt(exponent === undefined ? digits : expandExponent(digits, fraction, Number(exponent)));
    return sign === '-' ? -magnitude : magnitude;
  }
  refuseComma(text);
  return refuse(DECIMAL.test(text) ? NOT_WHOLE : undefined);
}

export function parseInteger(text: string): number {
  const isPlain = Number.isSafeInteger(Number(text)) && String(Number(text)) === text;
  const value = Number(isPlain ? text : parseBigint(text));
  return Number.isSafeInteger(value) ? value : refuse('It is too large to be exact; the bigint type can hold it');
}

export function parseDecimal(given: string): number {
  const text = withoutUnderscores(given);
  refuseComma(text);
  if (!DECIMAL.test(text)) refuse();
  const value = Number(text);
  return Number.isFinite(value) ? value : refuse('It is too large');
}

export const integerParser: Parser<number> = {
  name: 'integer',
  bounds: 'number',
  zero: 0,
  expected: () => 'an integer',
  parse: parseInteger,
  warning: (text) =>
    /^\s*0[4-7][0-7]{2}\s*$/.test(text)
      ? ['looks like a file mode, but is read as decimal', 'Start it with 0o for octal, or leave out the zero']
      : undefined,
  dump: String,
  accepts: Number.isSafeInteger,
};

export const bigintParser: Parser<bigint> = {
  name: 'bigint',
  bounds: 'number',
  zero: 0n,
  expected: () => 'an integer',
  parse: parseBigint,
  dump: String,
  accepts: (value) => typeof value === 'bigint',
};

export const floatParser: Parser<number> = {
  name: 'float',
  bounds: 'number',
  zero: 0,
  expected: () => 'a number',
  parse: parseDecimal,
  dump: (value) => (Object.is(value, -0) ? '-0' : String(value)),
  accepts: Number.isFinite,
};

export function isPort(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 65_535;
}

export const portParser: Parser<number> = {
  name: 'port',
  bounds: 'number',
  expected: () => 'a port number, 0 to 65535',
  parse(text) {
    if (/^\\\\[.?]\\pipe\\/i.test(text)) {
      refuse("It is a Windows named pipe, as Azure sets it. listen() takes one: read it as a 'string'");
    }
    const value = parseInteger(text);
    return isPort(value) ? value : refuse();
  },
  dump: String,
  accepts: isPort,
};
