import { errorFor, SourceError } from '../errors/errors.js';
import { createIssue, type Issue } from '../errors/issues.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { secrecyOf } from '../secrecy/secrecy.js';
import type { Source } from '../sources/source.js';
import { messageOf } from '../support/wording.js';
import { parseText } from '../parsers/convert.js';
import { freshCopy, frozenCopy } from '../parsers/copies.js';
import { refusePromise } from '../parsers/standard-schema.js';
import { attempt, Refusal } from '../parsers/type.js';
import { expandHint } from './hints.js';
import { countsAsSet, type Found, lookUp } from './lookup.js';
import { emptyFileIssue, invalidIssue, missingIssue, notAllowedIssue, notInSetIssue } from './problems.js';
import type { Variable } from './spec.js';
import { warnIfSuspicious } from './warn.js';

export interface Resolved {
  readonly issue?: undefined;
  readonly value: unknown;
  readonly origin: Found['origin'] | 'default' | 'ifUnset' | 'unset';
  readonly secret: boolean;
  readonly found?: Found;
}

export interface Failed {
  readonly issue: Issue;
  readonly found?: Found;
}

export type Outcome = Resolved | Failed;

/** What a front end makes of a variable that is unset and has no default. */
export type UnsetPolicy = 'undefined' | 'zero' | 'missing';

function checkValidators(variable: Variable, found: Found, source: Source, reparse: () => unknown): Issue | undefined {
  for (const validator of variable.validators) {
    const what = validator === variable.options.validatedBy ? 'validatedBy' : 'validator';
    const rejected = (detail?: string): Issue =>
      notAllowedIssue(variable, found, expandHint(found, source) ?? `Its ${what} check refused it`, detail);
    let verdict: unknown;
    try {
      // It gets a value of its own, so it cannot change the caller's.
      verdict = validator(reparse());
    } catch (error) {
      return rejected(messageOf(error));
    }
    if (!refusePromise(verdict, what, variable.name)) return rejected();
  }
  return undefined;
}

/** Text to value: the type, then `fromSet`, then `min`, `max` and `pattern`, then the validators. */
export function convert(variable: Variable, given: Found, source: Source): Outcome {
  const { name, type, options, allowed } = variable;
  const found =
    options.secret === undefined && type.isSecret?.(given.text, options) ? { ...given, secret: true } : given;
  const secrecy = secrecyOf(found.secret, options.secret);
  noteResolved(name, found.text, secrecy);
  function parse(): unknown {
    const parsed = parseText(type, found.text, options, source);
    return allowed?.respell ? allowed.respell(parsed) : parsed;
  }
  const value = attempt(parse);
  if (value instanceof Refusal) return { issue: invalidIssue(variable, found, source, value), found };
  if (typeof value === 'string' && value !== found.text) noteResolved(name, value, secrecy);
  if (allowed?.includes(value) === false) return { issue: notInSetIssue(variable, found, source), found };
  const broken = variable.constraints.find((constraint) => !constraint.holds(value));
  const issue = broken
    ? notAllowedIssue(variable, found, expandHint(found, source) ?? broken.hint)
    : checkValidators(variable, found, source, parse);
  if (issue) return { issue, found };
  warnIfSuspicious(variable, found, source);
  return { value, origin: found.origin, secret: found.secret, found };
}

/** The outcome of a variable that is set, or `undefined`. */
export function resolveIfSet(variable: Variable, source: Source, alias?: string): Outcome | undefined {
  let found: Found | undefined;
  try {
    found = lookUp(variable, source, alias);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return { issue: createIssue({ ...error.issues[0]!, description: variable.description }) };
  }
  if (found?.origin === 'remote file') return { value: undefined, origin: found.origin, secret: true, found };
  if (found?.origin === 'secret file' && !countsAsSet(variable, found.text)) {
    // Whoever mounted the file meant to give a secret, so a default must not stand in for it.
    return { issue: emptyFileIssue(variable, found) };
  }
  return found && convert(variable, found, source);
}

export function resolveUnset(variable: Variable, source: Source, policy: UnsetPolicy, hint?: string): Outcome {
  const { required, fallback, secret, type } = variable;
  if (required || (policy === 'missing' && !fallback)) return { issue: missingIssue(variable, source, hint) };
  if (!fallback) return { value: policy === 'zero' ? freshCopy(type.zero) : undefined, origin: 'unset', secret };
  const value = fallback.value();
  noteResolved(variable.name, value, secrecyOf(secret, variable.options.secret));
  return { value, origin: fallback.origin, secret };
}

export function resolve(variable: Variable, source: Source, policy: UnsetPolicy, missingHint?: string): Outcome {
  return resolveIfSet(variable, source) ?? resolveUnset(variable, source, policy, missingHint);
}

export function valueOrThrow(outcome: Outcome): unknown {
  if (outcome.issue) throw errorFor(outcome.issue);
  return outcome.value;
}

/** The value as a config or a constant holds it. */
export function lastingValue({ value, origin }: Resolved): unknown {
  return origin === 'ifUnset' ? value : frozenCopy(value);
}
