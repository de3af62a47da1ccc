import type { Options } from '../settings/options.js';
import type { Source } from '../sources/source.js';
import { describeLimit, exceeds, MAX_VALUE_BYTES } from '../support/limits.js';
import { refuse, type Parser } from './parser.js';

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

export function cleanText(parser: Parser, text: string, options?: Options): string {
  return parser.clean ? parser.clean(text, options) : trimAndUnquote(text);
}

export function parseText(parser: Parser, text: string, options: Options, source: Source): unknown {
  if (parser.name !== 'string' && exceeds(text, MAX_VALUE_BYTES)) {
    refuse(`It is larger than ${describeLimit(MAX_VALUE_BYTES)}`);
  }
  return parser.parse(cleanText(parser, text, options), options, source);
}

/** Text that `parseText` reads back as the same value. */
export function dumpValue(parser: Parser, value: unknown, options: Options, source: Source): string {
  const text = parser.dump(value, options, source);
  const forms = [text, `"${text}"`, `'${text}'`];
  return forms.find((form) => cleanText(parser, form, options) === text) ?? refuse('No text reads back as this value');
}

/** Converts a value from the program, such as a default. It must be of the type already, or be text that parses. */
export function coerceValue(parser: Parser, given: unknown, options: Options, source: Source): unknown {
  if (parser.accepts(given, options, source)) return given;
  return typeof given === 'string' ? parseText(parser, given, options, source) : refuse();
}
