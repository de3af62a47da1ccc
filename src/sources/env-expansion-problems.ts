import { SourceError } from '../errors/errors.js';
import { createIssue, type IssueCode } from '../errors/issues.js';
import { isSecretName } from '../secrecy/secrecy.js';
import { describeLimit, MAX_FILE_BYTES, MAX_VALUE_BYTES } from '../support/limits.js';
import type { EnvFileEntry } from './env-file-entries.js';
import type { WarnOfFile } from './env-file-warnings.js';
import type { Reference } from './env-template.js';

const HOW_TO_ESCAPE = 'To keep a $ as text, write \\$ or put the value in single quotes';
const MAX_NAMES_OF_CYCLE = 10;

function refuse({ variable, place }: EnvFileEntry, code: IssueCode, problem: string, hint?: string): never {
  throw new SourceError([createIssue({ code, ...place, variable, problem, hint })]);
}

function looksLikeName(text: string): boolean {
  return /^[A-Z][A-Z\d_]+$/.test(text);
}

/** What reads as a reference in a secret may be a piece of the secret. */
function canShow({ variable }: EnvFileEntry, name: string): boolean {
  return looksLikeName(name) || !isSecretName(variable);
}

export function refuseSyntax(entry: EnvFileEntry, problem: string): never {
  return refuse(entry, 'file-malformed', problem, HOW_TO_ESCAPE);
}

export function refuseLongValue(entry: EnvFileEntry): never {
  return refuse(entry, 'file-too-large', `expands past ${describeLimit(MAX_VALUE_BYTES)}`);
}

export function refuseLongTotal(entry: EnvFileEntry): never {
  return refuse(entry, 'file-too-large', `takes the expanded values, together, past ${describeLimit(MAX_FILE_BYTES)}`);
}

/** `cycle` starts with `entry`. */
export function refuseCycle(entry: EnvFileEntry, cycle: readonly EnvFileEntry[]): never {
  const { variable } = entry;
  const names = cycle.slice(0, MAX_NAMES_OF_CYCLE).map((each) => each.variable);
  const path = [...names, ...(cycle.length > names.length ? ['…'] : []), variable].join(' → ');
  const hint = `Neither the environment nor an earlier file sets it. If it may be unset, write \${${variable}:-}`;
  return refuse(entry, 'file-malformed', `is in a cycle of references: ${path}`, cycle.length > 1 ? undefined : hint);
}

/** The message of `${NAME:?message}` is given as it was typed, so that it takes in no value. */
export function refuseUnset(entry: EnvFileEntry, { name, typed }: Reference, isEmpty: boolean): never {
  const [subject, hint] = canShow(entry, name) ? [name, typed || undefined] : ['a variable', HOW_TO_ESCAPE];
  return refuse(entry, 'missing', `needs ${subject}, which is ${isEmpty ? 'empty' : 'not set'}`, hint);
}

export function warnOfUnset(entry: EnvFileEntry, { name, isBare }: Reference, warn: WarnOfFile): void {
  const { variable, place } = entry;
  if (!isBare) {
    const [subject, spelling] = canShow(entry, name) ? [name, name] : ['a variable', 'NAME'];
    const hint = `It is read as empty. If that is meant, write \${${spelling}:-}`;
    warn({ ...place, variable, problem: `refers to ${subject}, which is not set`, hint });
  } else if (looksLikeName(name) && !isSecretName(variable)) {
    // Not named, since it may be the end of a password in a URL.
    const problem = 'has a $NAME that is not set, and so stays as text';
    warn({ ...place, variable, problem, hint: `Set that variable. ${HOW_TO_ESCAPE}` });
  }
}

/** `\$` is misread in two places: where a Windows path means the backslash, and where single quotes keep it. */
export function warnOfEscape({ variable, place, text, isLiteral }: EnvFileEntry, warn: WarnOfFile): void {
  if (!text.includes('\\$') || isLiteral === /^[A-Za-z]:\\/.test(text)) return;
  const [problem, hint] = isLiteral
    ? ['has \\$ in single quotes, which keep the backslash', 'Remove it. If it is meant, write \\\\$ in double quotes']
    : ['is a path that loses the backslash of \\$', 'Write / before a reference, or put the value in single quotes'];
  warn({ ...place, variable, problem, hint });
}
