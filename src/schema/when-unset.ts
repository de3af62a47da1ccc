import { createIssue } from '../errors/issues.js';
import { type Outcome, resolveUnset } from '../resolver/resolve.js';
import { coerceDefault } from '../resolver/spec.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { oneOf, quote } from '../support/wording.js';
import { type Call, Unknowable } from './call.js';
import type { Circumstances } from './circumstances.js';
import { type Computed, type Field, refusePublicSecret } from './fields.js';

/** Calls one of a field's functions on the config. */
export type CallFunction = (what: string, compute: Computed) => Call;

function modeNote({ inMode }: Field, mode: string | undefined): string | undefined {
  if (inMode.size === 0 || inMode.has(mode!)) return undefined;
  const state = mode === undefined ? 'there is no mode: NODE_ENV is not set' : `the mode is ${quote(mode)}`;
  return `It has a default in ${oneOf([...inMode.keys()])}, but ${state}`;
}

/** Adds to a hint what only the schema knows. */
function withNotes(outcome: Outcome, ...notes: (string | false | undefined)[]): Outcome {
  if (!outcome.issue || !notes.some(Boolean)) return outcome;
  const hint = [outcome.issue.hint, ...notes].filter(Boolean).join('. ').replaceAll('?.', '?');
  return { issue: createIssue({ ...outcome.issue, hint }) };
}

/** The outcome of a field that none of its names sets: a default, nothing, or an issue. */
export function whenUnset(field: Field, circumstances: Circumstances, call: CallFunction): Outcome {
  const { source, groups, mode } = circumstances;
  const { required, otherKeys } = field;
  const { variable, computeDefault } = field.inMode.get(mode!) ?? field;
  const keysNote = otherKeys.length > 0 && `It is also read from ${oneOf(otherKeys)}`;
  const missing = (hint?: string, note?: string): Outcome =>
    withNotes(resolveUnset({ ...variable, required: true }, source, 'missing', hint), keysNote, note);

  const chosen = field.groups.some((group) => groups.has(group));
  if (chosen && (typeof required === 'function' ? call('required', required).result : required)) return missing();
  if (mode === null && field.inMode.size > 0) throw new Unknowable();
  if (chosen && (computeDefault ?? variable.fallback) && !circumstances.allowsDefaults(field)) {
    return missing('It has a default, but enableDefaults has turned defaults off. Set it in the environment');
  }

  const computed = computeDefault && call('default', computeDefault);
  // What is made of a value that allowMissing let go is missing too, and not "https://undefined".
  if (computed?.readMissing) return missing();
  if (computed?.result !== undefined) {
    const isTainted = computed.taint.covers(computed.result);
    if (isTainted && field.refusesSecrets) refusePublicSecret(variable.name, 'a secret');
    const secret = variable.secret || (isTainted && variable.options.secret !== false);
    const value = coerceDefault(variable, computed.result);
    noteResolved(variable.name, value, secret);
    return { value, origin: 'default', secret };
  }
  if (chosen && required === undefined && !variable.fallback)
    return missing(undefined, modeNote(field, mode ?? undefined));
  return resolveUnset({ ...variable, required: false }, source, 'undefined');
}
