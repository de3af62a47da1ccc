import type { Issue } from '../errors/issues.js';
import type { Outcome } from '../resolver/resolve.js';
import { PROGRAM_SOURCE, type Variable } from '../resolver/spec.js';
import { parseText } from '../parsers/convert.js';
import { guessText } from '../parsers/standard-schema.js';
import { attempt } from '../parsers/type.js';
import type { Definition } from './definition.js';
import { explainField, textOf } from './describe.js';
import type { Field } from './fields.js';
import type { Reading } from './load.js';
import type { Explanation } from './schema-types.js';

/** The key of the method by which the command sees more of a check than programs do. Any copy of envish knows it. */
export const INSPECT_SCHEMA = Symbol.for('envish.survey');

/** The key of the options of `load` that `defineSchema` was given. */
export const LOAD_OPTIONS = Symbol.for('envish.defaults');

export interface InspectedVariable {
  readonly name: string;
  /** `'unknown'`: its text, or one that it depends on, is on another machine. `'failed'`: it has an issue. */
  readonly state: 'set' | 'secret file' | 'default' | 'unset' | 'unknown' | 'failed';
  /** The text that was found, or the default as text. It is not masked. */
  readonly text: string | undefined;
  /** Judged by the spec, the name and the origin. Other text may still hold credentials. */
  readonly secret: boolean;
}

export interface Inspection {
  readonly issues: readonly Issue[];
  /** The groups that were chosen. */
  readonly groups: readonly string[];
  readonly variables: readonly InspectedVariable[];
  /** What `explain` gives, from this same reading: a secret in a pipe cannot be read twice. */
  explain(): Explanation[];
}

function stateOf(outcome: Outcome | undefined): InspectedVariable['state'] {
  if (outcome?.issue) return 'failed';
  if (!outcome || outcome.origin === 'remote file') return 'unknown';
  if (outcome.found) return outcome.origin === 'secret file' ? outcome.origin : 'set';
  return outcome.origin === 'unset' ? 'unset' : 'default';
}

/** Other programs know no `5s` or `1MiB`, so a number goes to them bare wherever it reads back that way. */
function bareNumberOf({ type, options }: Variable, value: unknown): string | undefined {
  if (typeof value !== 'number' || !['duration', 'bytes'].includes(type.name)) return undefined;
  const read = (text: string): unknown => attempt(() => parseText(type, text, options, PROGRAM_SOURCE));
  const text = String(value / Number(read('1')));
  return /^\d+$/.test(text) && read(text) === value ? text : undefined;
}

function surveyField({ variable, inMode }: Field, outcome: Outcome | undefined): InspectedVariable {
  const state = stateOf(outcome);
  const resolved = outcome?.issue ? undefined : outcome;
  const secret = resolved?.secret ?? outcome?.found?.secret ?? variable.secret;
  let text = state === 'unknown' ? undefined : outcome?.found?.text;
  if (state === 'default') {
    const given = inMode.size === 0 && variable.options.default;
    const isText = typeof given === 'string' && variable.type.name !== 'json';
    text = isText ? given : (bareNumberOf(variable, resolved?.value) ?? textOf(variable, resolved?.value));
    if (resolved?.origin === 'default') text ??= guessText(resolved.value);
  }
  return { name: variable.name, state, text, secret };
}

export function inspectionOf({ fields }: Definition, { issues, groups, outcomes }: Reading): Inspection {
  const reached = fields.filter((field) => outcomes.has(field));
  return {
    issues,
    groups,
    variables: reached.map((field) => surveyField(field, outcomes.get(field))),
    explain: () => reached.map((field) => explainField(field, outcomes.get(field))),
  };
}
