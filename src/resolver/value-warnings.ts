import { warnThrough } from '../errors/warnings.js';
import { COMMENT_WARNING, INVISIBLE_CHARACTER, type ValueWarning } from '../parsers/common-mistakes.js';
import { cleanText } from '../parsers/convert.js';
import { holdsCredentials } from '../secrecy/secrecy.js';
import type { Source } from '../sources/source.js';
import { nearest } from '../support/suggest.js';
import { quote } from '../support/wording.js';
import { expandHint, originHint } from './hints.js';
import type { Found } from './lookup.js';
import type { Variable } from './spec.js';

/** Curly quotes around the whole text, or a lone one at an end. A quotation inside a sentence does not match. */
const STRAY_CURLY_QUOTES = /^[\u2018-\u201f][^\u2018-\u201f]*[\u2018-\u201f]?$|^[^\u2018-\u201f]*[\u2018-\u201f]$/;

/** Nobody sees a secret in a report, so a character that came with it from a chat or a web page is hard to find. */
function pasteWarning({ parser, options }: Variable, { text, secrecy }: Found): ValueWarning | undefined {
  if (options.trim === false || /^[!-~]*$/.test(text)) return undefined;
  const clean = cleanText(parser, text, options).replace(/\r?\n$/, '');
  // The lines of a key may be indented.
  const value = clean.includes('\n') ? clean.trim() : clean;
  const ends = value.slice(0, 1) + value.slice(-1);
  const hasDebris = /[^\S\r]/.test(ends) || INVISIBLE_CHARACTER.test(ends) || STRAY_CURLY_QUOTES.test(value);
  if (!hasDebris || !holdsCredentials(text, secrecy)) return undefined;
  return [
    'starts or ends with white space, an invisible character or a curly quote, perhaps from copying and pasting',
    "Take it off. If it is meant, read the variable as a 'string' with trim: false",
  ];
}

/** Warns of valid text that is probably not meant. The warning never quotes the text, since any value may be secret. */
export function warnIfSuspicious(variable: Variable, found: Found, source: Source): void {
  const { name, parser, options } = variable;
  // A value that the program lists in fromSet is meant.
  if (Array.isArray(options.fromSet)) return;
  const warning = pasteWarning(variable, found) ?? parser.warning?.(found.text, options);
  // dotenv drops comments, so a # that it kept was in quotes.
  if (!warning || (warning === COMMENT_WARNING && source.isFromEnvFile?.(found.key))) return;
  const [problem, advice] = warning;
  const hint = [expandHint(found, source), advice, originHint(found)];
  warnThrough(source, { variable: name, problem, hint, ...found.place }, found.text);
}

/** A default may lie outside `fromSet`, but one that differs from a member by one letter is probably a typo. */
export function warnOfMisspeltDefault({ name, allowed, options, secrecy }: Variable, source: Source): void {
  const given = options.default;
  if (!allowed || typeof given !== 'string' || !/[a-z]{3}/i.test(given)) return;
  const members = allowed.texts();
  const isMember = (text: string): boolean =>
    options.ignoreCase ? text.toLowerCase() === given.toLowerCase() : text === given;
  // A default of `eu-3` beside `eu-1` is another value, not a typo.
  const others = members.filter((text) => text.replace(/\d/g, '') !== given.replace(/\d/g, ''));
  const meant = members.some(isMember) ? undefined : nearest(given, others, 1);
  if (meant === undefined) return;
  const hint = [secrecy !== 'secret' && `Did you mean ${quote(meant)}?`, 'If it is meant, add it to fromSet'];
  warnThrough(source, { variable: name, problem: 'has a default that is nearly a member of its fromSet', hint });
}
