import { MAX_VALUE_BYTES } from '../support/limits.js';
import { quote } from '../support/wording.js';
import { refuse } from '../types/type.js';

const DIRECTIVE = /%(?:\{(\w+)\}|([-+0 ]{0,4})(?:<(\w+)>([-+0 ]{0,4}))?(\d{0,9})(?:\.(\d{1,2}))?(?:<(\w+)>)?([^]?))/g;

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

function numberText(value: unknown, conversion: string, precision: number | undefined): string {
  const text = textOf(value).trim();
  if (conversion === 'f')
    return text && Number.isFinite(Number(text)) ? Number(text).toFixed(precision ?? 6) : refuse('%f takes a number');
  const [, sign = '', digits = ''] =
    /^(?:\+|(-))?(\d{1,100})$/.exec(text) ?? refuse(`%${conversion} takes a whole number`);
  return (
    sign +
    BigInt(digits)
      .toString(conversion === 'x' ? 16 : 10)
      .padStart(precision ?? 0, '0')
  );
}

function convert(
  value: unknown,
  conversion: string,
  flags: string,
  width: number,
  precision: number | undefined,
): string {
  if (!/^[sdifx]$/.test(conversion)) refuse('The format takes %s, %d, %f, %x and %%');
  if (conversion === 's') {
    const text = precision === undefined ? textOf(value) : [...textOf(value)].slice(0, precision).join('');
    return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
  }
  const number = numberText(value, conversion, precision);
  const sign = number.startsWith('-') ? '-' : (/\+/.exec(flags) ?? / /.exec(flags) ?? [''])[0];
  const digits = number.replace('-', '');
  if (flags.includes('-')) return (sign + digits).padEnd(width);
  return flags.includes('0') ? sign + digits.padStart(width - sign.length, '0') : (sign + digits).padStart(width);
}

/** The part of Ruby's `format` that config files use. Its refusals never quote a value. */
export function format(
  template: string,
  positional: readonly unknown[],
  named: Readonly<Record<string, unknown>>,
): string {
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
    const text = bare
      ? textOf(value)
      : convert(value, conversion, flags + lateFlags, Number(width), precision ? Number(precision) : undefined);
    length += text.length;
    checkLength(length);
    return text;
  });
  return used < positional.length ? refuse('The format has more values than it uses') : result;
}
