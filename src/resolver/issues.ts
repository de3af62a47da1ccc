import { createIssue, type Hint, type Issue, type IssueFacts, locationOf } from '../errors/issues.js';
import { node } from '../host/index.js';
import { trimAndUnquote } from '../parsers/convert.js';
import type { Refusal } from '../parsers/parser.js';
import { holdsCredentials, showText } from '../secrecy/secrecy.js';
import type { Source } from '../sources/source.js';
import { didYouMean } from '../support/suggest.js';
import { knownCause, missingHint, originHint } from './hints.js';
import type { Found } from './lookup.js';
import type { Variable } from './spec.js';

/** Completes "expected …". The members of a secret's `fromSet` are not listed, because they are secrets too. */
export function expectationOf({ parser, options, allowed, constraints, secrecy }: Variable): string {
  const kind = allowed && secrecy !== 'secret' ? allowed.describe() : parser.expected(options);
  return [kind, ...constraints.map(({ rule }) => rule)].filter(Boolean).join(', ');
}

/** An issue with the variable's name, what is expected of it, its description and its example. */
export function issueAbout(variable: Variable, facts: IssueFacts): Issue {
  const { name, description, example } = variable;
  return createIssue({ variable: name, expected: expectationOf(variable), description, example, ...facts });
}

export function missingIssue(variable: Variable, source: Source, hint = missingHint(variable, source)): Issue {
  return issueAbout(variable, { code: 'missing', problem: 'is not set', hint, ...source.locate?.(variable.name) });
}

export function emptyFileIssue(variable: Variable, { key, place }: Found): Issue {
  const problem = `cannot be read: the file that ${key} names is empty`;
  return issueAbout(variable, { code: 'file-malformed', problem, ...place });
}

function wrongDefaultHint(type: string, given: unknown): string {
  if (type === 'string' && ['number', 'boolean'].includes(typeof given)) {
    return 'Name another type, or quote the default';
  }
  if (type === 'bigint' && typeof given === 'number') return 'Write a bigint, such as 1n';
  if (type === 'set' && Array.isArray(given)) return 'Give a Set, not an array';
  return 'To give an unchecked value, use ifUnset';
}

export function wrongDefaultIssue(
  { name, parser, options }: Pick<Variable, 'name' | 'parser' | 'options'>,
  given: unknown,
  { hint = wrongDefaultHint(parser.name, given) }: Refusal,
): Issue {
  const expected = parser.expected(options);
  return createIssue({ code: 'definition', variable: name, problem: 'has a wrong default', expected, hint });
}

/** Why a variable's text is refused. `detail` may quote the text, so it is left out for a secret. */
export interface Rejection {
  readonly code: 'invalid' | 'not-allowed';
  readonly hint: Hint;
  readonly detail?: string;
}

export function notInSet(variable: Variable, found: Found, source: Source): Rejection {
  const members = variable.allowed?.texts().filter((text) => !holdsCredentials(text)) ?? [];
  const bare = trimAndUnquote(found.text);
  const detail = members.includes(bare)
    ? 'Take off the quotes or white space around it: a string is not altered, unless trim is set'
    : didYouMean(bare, members).trim();
  const hint = variable.secrecy === 'secret' ? 'It is not in fromSet' : knownCause(found, source);
  return { code: 'not-allowed', hint, detail };
}

export function rejectedTextIssue(
  variable: Variable,
  found: Found,
  source: Source,
  { code, hint, detail }: Rejection,
): Issue {
  const { text, key, secrecy, place, provider } = found;
  const overridden = node && source.locateOverridden?.(key);
  return issueAbout(variable, {
    code,
    problem: code === 'invalid' ? 'is invalid' : 'is not allowed',
    received: showText(text, secrecy),
    hint: [
      hint,
      !holdsCredentials(text, secrecy) && detail,
      originHint(found),
      provider && `It came from ${provider}`,
      overridden && `It overrides the value at ${locationOf(overridden)}`,
    ],
    ...place,
  });
}
