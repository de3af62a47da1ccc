import { createIssue } from '../errors/issues.js';
import { warnThrough } from '../errors/warnings.js';
import type { Source } from '../sources/source.js';
import { COMMENT } from '../parsers/doubts.js';
import { expandHint, isFromEnvFile } from './hints.js';
import type { Found } from './lookup.js';
import type { Variable } from './spec.js';

/** Warns of valid text that is probably not meant. The warning shows none of it: a secret may stand under any name. */
export function warnIfSuspicious({ name, type, options }: Variable, found: Found, source: Source): void {
  // What a program lists is meant.
  const doubt = Array.isArray(options.fromSet) ? undefined : type.doubt?.(found.text, options);
  // dotenv drops a comment, so a # that it kept was in quotes.
  if (!doubt || (doubt === COMMENT && isFromEnvFile(found, source))) return;
  const [problem, advice] = doubt;
  const sentences = [expandHint(found, source), advice, found.origin === 'alias' && `It was read from ${found.key}`];
  const hint = sentences.filter(Boolean).join('. ');
  warnThrough(source, createIssue({ code: 'suspicious', variable: name, problem, hint, ...found.place }), found.text);
}
