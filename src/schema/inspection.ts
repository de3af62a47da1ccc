// The details of a check that only the command gets: each variable's state and its unmasked text. The command
// may be another version of envish than the project's, so the symbols and the shapes here must not change.
import type { Issue } from '../errors/issues.js';
import { parseText } from '../parsers/convert.js';
import { guessText } from '../parsers/standard-schema.js';
import { attempt } from '../parsers/parser.js';
import type { Outcome } from '../resolver/resolve.js';
import { PROGRAM_SOURCE, type Variable } from '../resolver/spec.js';
import { explainField, textOf } from './describe.js';
import type { Field } from './field.js';
import type { LoadResult } from './load.js';
import type { Explanation } from './schema-types.js';

/** The key of the schema's method that gives an `Inspection`. What a provider might give is unknown to it. */
export const INSPECT_SCHEMA = Symbol.for('envish.survey');

/** The key of the same method, which asks the providers first. */
export const INSPECT_SCHEMA_ASYNC = Symbol.for('envish.inspectAsync');

/** The key of the options of `load` that `defineSchema` was given. */
export const LOAD_OPTIONS = Symbol.for('envish.defaults');

export interface InspectedVariable {
  readonly name: string;
  /** `'unknown'`: its text, or one that it depends on, is not known here. `'failed'`: it has an issue. */
  readonly state: 'set' | 'secret file' | 'default' | 'unset' | 'unknown' | 'failed';
  /** The text that was found, or the default as text. It is not masked. */
  readonly text: string | undefined;
  /** Whether the spec, the name or the origin makes it secret. Other text may still hold credentials. */
  readonly secret: boolean;
}

export interface Inspection {
  readonly issues: readonly Issue[];
  /** The groups that were chosen. */
  readonly groups: readonly string[];
  readonly variables: readonly InspectedVariable[];
  /** What `explain` gives, from this same load: a secret in a pipe cannot be read twice. */
  explain(): Explanation[];
}

function stateOf({ status, found }: Outcome): InspectedVariable['state'] {
  if (status === 'ifUnset') return 'default';
  if (status === 'missing') return 'unset';
  return status === 'set' && found?.origin === 'secret file' ? 'secret file' : status;
}

/** Other programs do not know `5s` or `1MiB`, so they get a bare number wherever that reads back as the same value. */
function bareNumberOf({ parser, options }: Variable, value: unknown): string | undefined {
  if (typeof value !== 'number' || !['duration', 'bytes'].includes(parser.name)) return undefined;
  const read = (text: string): unknown => attempt(() => parseText(parser, text, options, PROGRAM_SOURCE));
  const text = String(value / Number(read('1')));
  return /^\d+$/.test(text) && read(text) === value ? text : undefined;
}

function defaultTextOf({ variable, byMode }: Field, { status, value }: Outcome): string | undefined {
  const given = variable.options.default;
  if (byMode.size === 0 && typeof given === 'string' && variable.parser.name !== 'json') return given;
  const text = bareNumberOf(variable, value) ?? textOf(variable, value);
  return text ?? (status === 'default' ? guessText(value) : undefined);
}

function inspectField(field: Field, outcome: Outcome): InspectedVariable {
  const state = stateOf(outcome);
  const text = state === 'default' ? defaultTextOf(field, outcome) : outcome.found?.text;
  return {
    name: field.variable.name,
    state,
    text,
    secret: outcome.secrecy === 'secret' || outcome.unknown?.key !== undefined,
  };
}

export function inspectionOf(fields: readonly Field[], { issues, groups, outcomes }: LoadResult): Inspection {
  const reached = fields.filter((field) => outcomes.has(field));
  return {
    issues,
    groups,
    variables: reached.map((field) => inspectField(field, outcomes.get(field)!)),
    explain: () => reached.map((field) => explainField(field, outcomes.get(field)!)),
  };
}
