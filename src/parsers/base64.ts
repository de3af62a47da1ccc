import { holdsCredentials } from '../secrecy/secrecy.js';
import { choiceOf, rule } from '../settings/options.js';
import { isBytes } from '../support/objects.js';
import { trimAndUnquote } from './convert.js';
import { missingValueWarning, QUOTE_IT } from './common-mistakes.js';
import { stringParser } from './strings.js';
import { attempt, Refusal, refuse, type Parser } from './parser.js';

/** The options of `base64`. */
export interface Base64Options {
  /** Gives the bytes as a string. Without it, they are a `Uint8Array`. */
  readonly encoding?: 'utf8' | undefined;
  /** With `encoding`, `true` strips the white space around the decoded text. */
  readonly trim?: boolean | undefined;
}

/** Returns the bytes as a string, with one character for each. */
export function decodeBase64(text: string): string {
  const lines = text.split(/\\[nr]|[\r\n]/).map((line) => line.trim());
  // A shell joins wrapped lines with spaces. Any other space was a + before something URL-decoded it.
  const joined = lines.join('').replace(/(\S{64}|\S{76}) (?=\S)|\S+/gy, (run, line?: string) => line ?? run);
  if (!/^(?:[A-Za-z\d+/]*|[\w-]*)={0,2}$/.test(joined)) refuse('It holds a character that base64 does not have');
  if (joined.endsWith('=') ? joined.length % 4 > 0 : joined.length % 4 === 1) refuse('Its length shows that it is cut');
  return atob(joined.replaceAll('-', '+').replaceAll('_', '/'));
}

/** Converts between UTF-8 and text through URI escapes, since jsdom has no TextDecoder. */
function recode(convert: () => string): string {
  try {
    return convert();
  } catch {
    return refuse('Its bytes are not UTF-8 text');
  }
}

function toText(text: string, trim?: boolean): string {
  const bytes = decodeBase64(text);
  const decoded = recode(() => decodeURIComponent(escape(bytes)));
  return trim ? decoded.trim() : decoded;
}

export const base64Parser: Parser<Uint8Array | string, Base64Options> = {
  name: 'base64',
  options: { encoding: choiceOf('utf8'), trim: rule.boolean },
  bounds: 'byte',
  expected: () => 'base64',
  parse: (text, { encoding, trim }) =>
    encoding ? toText(text, trim) : Uint8Array.from(decodeBase64(text), (byte) => byte.charCodeAt(0)),
  warning(text, options) {
    if (/^(?=.*\d)(?:[\da-f]{32,}|[\dA-F]{32,})$/.test(text.trim())) return ['looks like hex, not base64', QUOTE_IT];
    return options.encoding ? stringParser.warning!(toText(trimAndUnquote(text)), options) : missingValueWarning(text);
  },
  isSecret(text) {
    const bytes = attempt(() => decodeBase64(trimAndUnquote(text)));
    return typeof bytes === 'string' && holdsCredentials(bytes);
  },
  dump: (value) =>
    btoa(
      typeof value === 'string'
        ? recode(() => unescape(encodeURIComponent(value)))
        : Array.from(value, (byte) => String.fromCharCode(byte)).join(''),
    ),
  // A default that is valid base64 is decoded. Any other string is taken as the value.
  accepts: (value, { encoding }) =>
    encoding ? typeof value === 'string' && attempt(() => toText(value)) instanceof Refusal : isBytes(value),
};
