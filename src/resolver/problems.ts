import { createIssue, type Issue, type IssueFacts } from '../errors/issues.js';
import { holdsCredentials, secrecyOf, showText } from '../secrecy/secrecy.js';
import type { Source } from '../sources/source.js';
import { didYouMean } from '../support/suggest.js';
import { trimAndUnquote } from '../parsers/convert.js';
import type { Refusal } from '../parsers/type.js';
import { knownCause, missingHint } from './hints.js';
import { type Found, readsSecretFile } from './lookup.js';
import type { Variable } from './spec.js';

/** Completes "expected …". The members of a secret's `fromSet` are secrets too. */
export function expectationOf({ type, options, allowed, constraints, secret }: Variable): string {
  const kind = allowed && !secret ? allowed.describe() : type.expected(options);
  return [kind, ...constraints.map(({ rule }) => rule)].join(', ');
}

function issueAbout(variable: Variable, facts: IssueFacts): Issue {
  const { name, description, example } = variable;
  return createIssue({ variable: name, expected: expectationOf(variable), description, example, ...facts });
}

export function missingIssue(variable: Variable, source: Source, hint?: string): Issue {
  const { name } = variable;
  return issueAbout(variable, {
    code: 'missing',
    problem: 'is not set',
    hint: hint ?? missingHint(name, source, readsSecretFile(variable)),
    ...source.locate?.(name),
  });
}

export function emptyFileIssue(variable: Variable, { key, place }: Found): Issue {
  const problem = `cannot be read: the file that ${key} names is empty`;
  return issueAbout(variable, { code: 'file-malformed', problem, ...place });
}

function defaultHint(type: string, given: unknown): string {
  if (type === 'string' && ['number', 'boolean'].includes(typeof given))
    return 'Name another type, or quote the default';
  if (type === 'bigint' && typeof given === 'number') return 'Write a bigint, such as 1n';
  return type === 'set' && Array.isArray(given)
    ? 'Give a Set, not an array'
    : 'To give an unchecked value, use ifUnset';
}

export function wrongDefaultIssue(
  { name, type, options }: Pick<Variable, 'name' | 'type' | 'options'>,
  given: unknown,
  { hint = defaultHint(type.name, given) }: Refusal,
): Issue {
  const expected = type.expected(options);
  return createIssue({ code: 'definition', variable: name, problem: 'has a wrong default', expected, hint });
}

/** `detail` may quote the text. */
function textIssue(variable: Variable, found: Found, facts: IssueFacts, detail?: string): Issue {
  const secrecy = secrecyOf(found.secret, variable.options.secret);
  const sentences = [
    facts.hint,
    holdsCredentials(found.text, secrecy) ? undefined : detail,
    found.origin === 'alias' && `It was read from ${found.key}`,
  ];
  const hint = sentences.filter(Boolean).join('. ') || undefined;
  return issueAbout(variable, { ...facts, received: showText(found.text, secrecy), hint, ...found.place });
}

export function invalidIssue(variable: Variable, found: Found, source: Source, { hint, detail }: Refusal): Issue {
  const facts: IssueFacts = { code: 'invalid', problem: 'is invalid', hint: knownCause(found, source) ?? hint };
  return textIssue(variable, found, facts, detail);
}

export function notInSetIssue(variable: Variable, found: Found, source: Source): Issue {
  const members = variable.allowed?.texts().filter((text) => !holdsCredentials(text)) ?? [];
  const bare = trimAndUnquote(found.text);
  const detail = members.includes(bare)
    ? 'Take off the quotes or white space around it: a string is not altered, unless trim is set'
    : didYouMean(bare, members).trim();
  const hint = variable.secret ? 'It is not in fromSet' : knownCause(found, source);
  return notAllowedIssue(variable, found, hint, detail);
}

export function notAllowedIssue(variable: Variable, found: Found, hint: string | undefined, detail?: string): Issue {
  return textIssue(variable, found, { code: 'not-allowed', problem: 'is not allowed', hint }, detail);
}
