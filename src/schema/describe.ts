// What `schema.variables` and `schema.explain()` say of a field, as plain data with no secret in it.
import { dumpValue } from '../parsers/convert.js';
import { guessText } from '../parsers/standard-schema.js';
import { attempt, Refusal, type Parser } from '../parsers/parser.js';
import { expectationOf } from '../resolver/issues.js';
import { readsSecretFile } from '../resolver/lookup.js';
import type { Outcome } from '../resolver/resolve.js';
import { PROGRAM_SOURCE, type Variable } from '../resolver/spec.js';
import { holdsSecret } from '../secrecy/guard.js';
import { holdsCredentials, maskCredentials, REDACTED } from '../secrecy/secrecy.js';
import { type Field, namesOf } from './field.js';
import type { Explanation, VariableInfo } from './schema-types.js';

function typeNameOf({ parser, options }: Variable): string {
  return options.of && !parser.isCustom ? `${parser.name} of ${(options.of as Parser).name}` : parser.name;
}

/** A value as text. A value that is not of the variable's type, as an `ifUnset` may be, has none. */
export function textOf({ parser, options }: Variable, value: unknown): string | undefined {
  if (typeof value === 'string' && parser.name !== 'json') return value;
  if (!parser.accepts(value, options, PROGRAM_SOURCE)) return undefined;
  const text = attempt(() => dumpValue(parser, value, options, PROGRAM_SOURCE));
  return text instanceof Refusal ? undefined : text;
}

function shownDefault(variable: Variable): string | undefined {
  const { fallback, options, secrecy } = variable;
  if (!fallback || secrecy === 'secret') return undefined;
  const text = typeof options.default === 'string' ? options.default : textOf(variable, fallback.value());
  return text !== undefined && holdsCredentials(text, secrecy) ? undefined : text;
}

export function describeField(field: Field): VariableInfo {
  const { property, variable, groups, required, byMode } = field;
  const hasDefault = Boolean(variable.fallback ?? variable.computeDefault);
  const defaultsByMode = [...byMode].map(([mode, inMode]) => [mode, shownDefault(inMode)] as const);
  return Object.freeze({
    property,
    variable: variable.name,
    otherNames: namesOf(field).slice(1),
    type: typeNameOf(variable),
    expected: expectationOf(variable),
    required:
      typeof required === 'function'
        ? 'conditional'
        : (required ?? (!hasDefault && (byMode.size === 0 || 'conditional'))),
    secret: variable.secrecy === 'secret',
    ...(field.isPublic && { public: true }),
    readsFile: readsSecretFile(variable),
    groups,
    hasDefault,
    default: shownDefault(variable),
    defaultIn: byMode.size === 0 ? undefined : Object.fromEntries(defaultsByMode),
    description: variable.description,
    example: variable.example,
  });
}

function shownValue(variable: Variable, { status, value, secrecy, found, unknown }: Outcome): string | undefined {
  if (status === 'failed') return found && maskCredentials(found.text, secrecy);
  if (value === undefined) return unknown?.key && !unknown.provider ? REDACTED : undefined;
  if (secrecy === 'secret') return REDACTED;
  const text = textOf(variable, value) ?? guessText(value);
  return holdsSecret(value, secrecy) && !holdsCredentials(text, secrecy) ? REDACTED : maskCredentials(text, secrecy);
}

function originOf({ status, found, unknown }: Outcome): Explanation['origin'] {
  if (found) return found.origin;
  if (unknown?.key) return unknown.provider ? 'provider' : 'remote file';
  if (status === 'set') return 'variable';
  return status === 'default' || status === 'ifUnset' ? 'default' : 'unset';
}

export function explainField({ variable }: Field, outcome: Outcome): Explanation {
  const { key, place, provider } = outcome.found ?? outcome.unknown ?? {};
  return {
    variable: variable.name,
    type: typeNameOf(variable),
    value: shownValue(variable, outcome),
    origin: originOf(outcome),
    ...(provider && { provider }),
    key: key === variable.name ? undefined : key,
    file: place?.file,
    line: place?.line,
    issue: outcome.status === 'failed' ? outcome.issue : undefined,
  };
}
