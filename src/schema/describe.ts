import { readsSecretFile } from '../resolver/lookup.js';
import { expectationOf } from '../resolver/problems.js';
import type { Outcome } from '../resolver/resolve.js';
import { PROGRAM_SOURCE, type Variable } from '../resolver/spec.js';
import { holdsSecret } from '../secrecy/guard.js';
import { holdsCredentials, maskCredentials, REDACTED, secrecyOf } from '../secrecy/secrecy.js';
import { dumpValue } from '../parsers/convert.js';
import { guessText } from '../parsers/standard-schema.js';
import { attempt, Refusal, type Type } from '../parsers/type.js';
import { type Field, namesOf } from './fields.js';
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
  return text !== undefined && holdsCredentials(text, secrecyOf(secret, options.secret)) ? undefined : text;
}

export function describeField(field: Field): VariableInfo {
  const { property, variable, groups, required, computeDefault, inMode } = field;
  const hasDefault = Boolean(variable.fallback ?? computeDefault);
  return Object.freeze({
    property,
    variable: variable.name,
    otherNames: namesOf(field).slice(1),
    type: typeNameOf(variable),
    expected: expectationOf(variable),
    required:
      typeof required === 'function'
        ? 'conditional'
        : (required ?? (!hasDefault && (inMode.size === 0 || 'conditional'))),
    secret: variable.secret,
    readsFile: readsSecretFile(variable),
    groups,
    hasDefault,
    default: defaultText(variable),
    defaultIn:
      inMode.size === 0
        ? undefined
        : Object.fromEntries([...inMode].map(([mode, variant]) => [mode, defaultText(variant.variable)])),
    description: variable.description,
    example: variable.example,
  });
}

function shownValue(variable: Variable, outcome: Outcome | undefined): string | undefined {
  if (!outcome) return undefined;
  const secret = secrecyOf(outcome.issue ? outcome.found?.secret === true : outcome.secret, variable.options.secret);
  if (outcome.issue) return outcome.found && maskCredentials(outcome.found.text, secret);
  const { value, origin } = outcome;
  if (value === undefined) return origin === 'remote file' ? REDACTED : undefined;
  if (secret === true) return REDACTED;
  const text = textOf(variable, value) ?? guessText(value);
  return holdsSecret(value, secret) && !holdsCredentials(text, secret) ? REDACTED : maskCredentials(text, secret);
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
