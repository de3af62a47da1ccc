import { warnThrough } from '../errors/warnings.js';
import { COMMENT_WARNING } from '../parsers/common-mistakes.js';
import type { Source } from '../sources/source.js';
import { expandHint, originHint } from './hints.js';
import type { Found } from './lookup.js';
import type { Variable } from './spec.js';

/** Warns of valid text that is probably not meant. The warning never quotes the text, since any value may be secret. */
export function warnIfSuspicious({ name, type, options }: Variable, found: Found, source: Source): void {
  // A value that the program lists in fromSet is meant.
  const warning = Array.isArray(options.fromSet) ? undefined : type.warning?.(found.text, options);
  // dotenv drops comments, so a # that it kept was in quotes.
  if (!warning || (warning === COMMENT_WARNING && source.isFromEnvFile?.(found.key))) return;
  const [problem, advice] = warning;
  const hint = [expandHint(found, source), advice, originHint(found)];
  warnThrough(source, { variable: name, problem, hint, ...found.place }, found.text);
}
