import { errorFor, SourceError } from '../errors/errors.js';
import { createIssue, type Issue } from '../errors/issues.js';
import { warnThrough } from '../errors/warnings.js';
import { node } from '../host/index.js';
import { parseText } from '../parsers/convert.js';
import { freshCopy, frozenCopy } from '../parsers/copies.js';
import { refusePromise } from '../parsers/standard-schema.js';
import { attempt, Refusal } from '../parsers/parser.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import type { Secrecy } from '../secrecy/secrecy.js';
import { ciphertextHint } from '../sources/ciphertext.js';
import type { Source } from '../sources/source.js';
import { messageOf } from '../support/wording.js';
import { expandHint, knownCause } from './hints.js';
import { emptyFileIssue, issueAbout, missingIssue, notInSet, rejectedTextIssue, type Rejection } from './issues.js';
import { countsAsSet, type Found, type Lookup, lookUp, type Unknown } from './lookup.js';
import { referenceHint } from './references.js';
import type { Variable } from './spec.js';
import { warnIfSuspicious, warnOfMisspeltDefault } from './value-warnings.js';

/** The result of resolving one variable. */
export interface Outcome {
  /**
   * - `'set'`, `'default'`, `'ifUnset'`: where the value came from.
   * - `'unset'`: the variable is optional, and has no default.
   * - `'unknown'`: its text, or a value that it depends on, is not known here.
   * - `'failed'`: it has an `issue`.
   * - `'missing'`: it has an `issue` that a schema's `allowMissing` lets pass.
   */
  readonly status: 'set' | 'default' | 'ifUnset' | 'unset' | 'unknown' | 'failed' | 'missing';
  readonly value?: unknown;
  readonly secrecy: Secrecy;
  readonly issue?: Issue;
  /** A config throws when this missing value is read, and does not give `undefined`. */
  readonly throwsOnRead?: boolean;
  /** The text that was converted. */
  readonly found?: Found;
  /** Where the unknown text would be. */
  readonly unknown?: Unknown;
}

/** How a front end treats a variable that is unset and has no default. */
export type UnsetPolicy = 'undefined' | 'zero' | 'missing';

export function failure({ secrecy }: Variable, issue: Issue, found?: Found): Outcome {
  return { status: 'failed', issue, found, secrecy: found?.secrecy ?? secrecy };
}

/** Checks a parsed value against `fromSet`, then `min`, `max` and `pattern`, then the validators. */
function checkValue(
  variable: Variable,
  value: unknown,
  parseAgain: () => unknown,
  found: Found,
  source: Source,
): Rejection | undefined {
  const notAllowed = (hint: string, detail?: string): Rejection => ({
    code: 'not-allowed',
    hint: expandHint(found, source) ?? hint,
    detail,
  });
  if (variable.allowed?.includes(value) === false) return notInSet(variable, found, source);
  const broken = variable.constraints.find((constraint) => !constraint.holds(value, found.text));
  if (broken) return notAllowed(broken.hint);
  for (const validator of variable.validators) {
    const what = validator === variable.options.validatedBy ? 'validatedBy' : 'validator';
    let verdict: unknown;
    try {
      // Each validator gets its own copy, so that it cannot change the caller's value.
      verdict = validator(parseAgain());
    } catch (error) {
      return notAllowed(`Its ${what} check refused it`, messageOf(error));
    }
    if (!refusePromise(verdict, what, variable.name)) return notAllowed(`Its ${what} check refused it`);
  }
  return undefined;
}

/** Parses a variable's text, and checks the value. */
export function convert(variable: Variable, given: Found, source: Source): Outcome {
  const { name, parser, options, allowed } = variable;
  const decodesToSecret = given.secrecy === 'auto' && parser.isSecret?.(given.text, options);
  const found: Found = decodesToSecret ? { ...given, secrecy: 'secret' } : given;
  const { text, secrecy, key, place } = found;
  const isLiteral = options.literal === true;
  const keyHint = isLiteral ? undefined : ciphertextHint(key, text, source);
  if (keyHint) {
    const facts = { problem: 'is encrypted', expected: undefined, hint: keyHint, ...place };
    return failure(variable, issueAbout(variable, { code: 'encrypted', ...facts }), found);
  }
  const unresolvedHint = isLiteral ? undefined : referenceHint(text, secrecy);
  noteResolved(name, text, secrecy);

  function parse(): unknown {
    const parsed = parseText(parser, text, options, source);
    return allowed?.respell ? allowed.respell(parsed) : parsed;
  }
  const value = attempt(parse);
  if (typeof value === 'string' && value !== text) noteResolved(name, value, secrecy);
  const rejection: Rejection | undefined =
    value instanceof Refusal
      ? { code: 'invalid', hint: knownCause(found, source, value) ?? value.hint, detail: value.detail }
      : checkValue(variable, value, parse, found, source);
  if (rejection) {
    const hint = unresolvedHint ? (expandHint(found, source) ?? unresolvedHint) : rejection.hint;
    return failure(variable, rejectedTextIssue(variable, found, source, { ...rejection, hint }), found);
  }

  if (unresolvedHint) {
    const problem = 'holds a reference that nothing resolved, and not the value itself';
    warnThrough(source, { variable: name, problem, hint: [expandHint(found, source), unresolvedHint], ...place }, text);
  } else {
    warnIfSuspicious(variable, found, source);
  }
  return { status: 'set', value, secrecy, found };
}

/** The outcome of a look-up. An unset variable stays unset: `resolveUnset` gives its default. */
export function resolveLookup(variable: Variable, lookup: Lookup, source: Source): Outcome {
  if (lookup.status === 'unset') return { status: 'unset', secrecy: variable.secrecy };
  if (lookup.status === 'unknown') return { status: 'unknown', secrecy: variable.secrecy, unknown: lookup };
  // Whoever mounted a secret file meant to give a secret, so a default must not stand in for an empty one.
  if (node && lookup.origin === 'secret file' && !countsAsSet(variable, lookup.text)) {
    return failure(variable, emptyFileIssue(variable, lookup));
  }
  return convert(variable, lookup, source);
}

/** Looks a variable up and converts it, without applying a default. */
export function resolveIfSet(variable: Variable, source: Source): Outcome {
  warnOfMisspeltDefault(variable, source);
  let lookup: Lookup;
  try {
    lookup = lookUp(variable, source);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return failure(variable, createIssue({ ...error.issues[0]!, description: variable.description }));
  }
  return resolveLookup(variable, lookup, source);
}

export function resolveUnset(variable: Variable, source: Source, policy: UnsetPolicy, missingHint?: string): Outcome {
  const { name, required, fallback, secrecy, parser } = variable;
  if (required || (policy === 'missing' && !fallback)) {
    return failure(variable, missingIssue(variable, source, missingHint));
  }
  if (!fallback) return { status: 'unset', value: policy === 'zero' ? freshCopy(parser.zero) : undefined, secrecy };
  const value = fallback.value();
  noteResolved(name, value, secrecy);
  return { status: fallback.option, value, secrecy };
}

/** A variable's text as a value, or else its default. */
export function resolve(variable: Variable, source: Source, policy: UnsetPolicy, missingHint?: string): Outcome {
  const outcome = resolveIfSet(variable, source);
  return outcome.status === 'unset' ? resolveUnset(variable, source, policy, missingHint) : outcome;
}

export function valueOrThrow({ issue, value }: Outcome): unknown {
  if (issue) throw errorFor(issue);
  return value;
}

/** The value as a config or a constant holds it. An `ifUnset` is the program's own, and is given as it is. */
export function frozenValueOf({ value, status }: Outcome): unknown {
  return status === 'ifUnset' ? value : frozenCopy(value);
}
