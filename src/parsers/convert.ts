import type { Options } from '../settings/options.js';
import type { Source } from '../sources/source.js';
import { describeLimit, exceeds, MAX_VALUE_BYTES } from '../support/limits.js';
import { refuse, type Type } from './type.js';

/** The inside of one pair of enclosing quotes, or `undefined`. */
export function insideQuotes(text: string): string | undefined {
  const mark = text.charAt(0);
  return text.length > 1 && (mark === '"' || mark === "'") && text.endsWith(mark) ? text.slice(1, -1) : undefined;
}

/** Takes off white space and one pair of quotes. `"a","b"` is not one pair. */
export function trimAndUnquote(text: string): string {
  const trimmed = text.trim();
  const inside = insideQuotes(trimmed);
  return inside === undefined || inside.includes(trimmed.charAt(0)) ? trimmed : inside;
}

export function cleanText(type: Type, text: string, options?: Options): string {
  return type.clean ? type.clean(text, options) : trimAndUnquote(text);
}

export function parseText(type: Type, text: string, options: Options, source: Source): unknown {
  if (type.name !== 'string' && exceeds(text, MAX_VALUE_BYTES)) {
    refuse(`It is larger than ${describeLimit(MAX_VALUE_BYTES)}`);
  }
  return type.parse(cleanText(type, text, options), options, source);
}

/** Text that `parseText` reads back as the same value. */
export function dumpValue(type: Type, value: unknown, options: Options, source: Source): string {
  const text = type.dump(value, options, source);
  const forms = [text, `"${text}"`, `'${text}'`];
  return forms.find((form) => cleanText(type, form, options) === text) ?? refuse('No text reads back as this value');
}

/** Converts a value from the program, such as a default. It must be of the type already, or be text that parses. */
export function coerceValue(type: Type, given: unknown, options: Options, source: Source): unknown {
  if (type.accepts(given, options, source)) return given;
  return typeof given === 'string' ? parseText(type, given, options, source) : refuse();
}
