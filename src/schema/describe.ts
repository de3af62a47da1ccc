import { readsSecretFile } from '../resolver/lookup.js';
import { expectationOf } from '../resolver/problems.js';
import type { Outcome } from '../resolver/resolve.js';
import { PROGRAM_SOURCE, type Variable } from '../resolver/spec.js';
import { holdsSecret } from '../secrecy/guard.js';
import { holdsCredentials, maskCredentials, REDACTED } from '../secrecy/secrecy.js';
import { dumpValue } from '../types/convert.js';
import { guessText } from '../types/standard-schema.js';
import { attempt, Refusal, type Type } from '../types/type.js';
import type { Field } from './fields.js';
import type { Explanation, VariableInfo } from './schema-types.js';

function typeNameOf({ type, options }: Variable): string {
  return options.of && !type.isCustom ? `${type.name} of ${(options.of as Type).name}` : type.name;
}

/** `undefined` for a value that is not of the type, as an `ifUnset` may be. */
export function textOf({ type, options }: Variable, value: unknown): string | undefined {
  if (typeof value === 'string' && type.name !== 'json') return value;
  if (!type.accepts(value, options, PROGRAM_SOURCE)) return undefined;
  const text = attempt(() => dumpValue(type, value, options, PROGRAM_SOURCE));
  return text instanceof Refusal ? undefined : text;
}

function defaultText(variable: Variable): string | undefined {
  const { fallback, options, secret } = variable;
  if (!fallback || secret) return undefined;
  const text = typeof options.default === 'string' ? options.default : textOf(variable, fallback.value());
  return text !== undefined && holdsCredentials(text) ? undefined : text;
}

export function describeField({ property, variable, groups, required, computeDefault }: Field): VariableInfo {
  const hasDefault = Boolean(variable.fallback ?? computeDefault);
  return Object.freeze({
    property,
    variable: variable.name,
    otherNames: [],
    type: typeNameOf(variable),
    expected: expectationOf(variable),
    required: typeof required === 'function' ? 'conditional' : (required ?? !hasDefault),
    secret: variable.secret,
    readsFile: readsSecretFile(variable),
    groups,
    hasDefault,
    default: defaultText(variable),
    description: variable.description,
    example: variable.example,
  });
}

function shownValue(variable: Variable, outcome: Outcome | undefined): string | undefined {
  if (!outcome) return undefined;
  if (outcome.issue) return outcome.found && (outcome.found.secret ? REDACTED : maskCredentials(outcome.found.text));
  const { value, secret, origin } = outcome;
  if (value === undefined && origin !== 'remote file') return undefined;
  const text = secret ? REDACTED : (textOf(variable, value) ?? guessText(value));
  return holdsSecret(value) && !holdsCredentials(text) ? REDACTED : maskCredentials(text);
}

export function explainField({ variable }: Field, outcome: Outcome | undefined): Explanation {
  const { found, issue } = outcome ?? {};
  const origin = outcome && !outcome.issue ? outcome.origin : (found?.origin ?? 'unset');
  return {
    variable: variable.name,
    type: typeNameOf(variable),
    value: shownValue(variable, outcome),
    origin: origin === 'ifUnset' ? 'default' : origin,
    key: found?.key === variable.name ? undefined : found?.key,
    file: found?.place?.file,
    line: found?.place?.line,
    issue,
  };
}
