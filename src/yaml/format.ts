import { MAX_VALUE_BYTES } from '../support/limits.js';
import { quote } from '../support/wording.js';
import { refuse } from '../parsers/type.js';
import { printNumber } from './printf.js';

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

function convert(value: unknown, conversion: string, flags: string, width: number, precision?: number): string {
  if (!/^[sdiuxXobBfeEgG]$/.test(conversion)) refuse('The format takes %s, %d, %x, %X, %o, %b, %f, %e, %g and %%');
  const text =
    conversion === 's'
      ? [...textOf(value)].slice(0, precision).join('')
      : printNumber(textOf(value).trim(), conversion, flags, width, precision);
  const padding = ' '.repeat(Math.max(width - [...text].length, 0));
  return flags.includes('-') ? text + padding : padding + text;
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
      : convert(
          value,
          conversion,
          flags + lateFlags,
          Number(width),
          precision === undefined ? undefined : Number(precision),
        );
    length += text.length;
    checkLength(length);
    return text;
  });
  return used < positional.length ? refuse('The format has more values than it uses') : result;
}
