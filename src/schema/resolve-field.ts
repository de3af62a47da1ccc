import { type Hint, withHints } from '../errors/issues.js';
import { Refusal } from '../parsers/parser.js';
import { howToSet } from '../resolver/hints.js';
import { missingIssue } from '../resolver/issues.js';
import { failure, type Outcome, resolveLookup, resolveUnset } from '../resolver/resolve.js';
import { coerceDefault } from '../resolver/spec.js';
import { warnOfMisspeltDefault } from '../resolver/value-warnings.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { oneOf, quote } from '../support/wording.js';
import type { CallbackRun } from './callbacks.js';
import { type Field, refusePublicSecret, validatorDefaultOf } from './field.js';
import type { LoadContext } from './load-context.js';
import type { FieldLookup } from './look-up-field.js';
import type { PartialConfig } from './schema-types.js';

/** Runs one of a field's callbacks on the rest of the config. */
type RunCallback = (option: string, callback: (config: PartialConfig) => unknown) => CallbackRun;

/** The key under which a server bundle from the plugins keeps the public values that its browser bundle was built with. */
const BUILT_PUBLIC_VALUES = Symbol.for('envish.publicValues');

function modeHint({ byMode }: Field, mode: string | undefined): Hint {
  if (byMode.size === 0 || byMode.has(mode!)) return undefined;
  const state = mode === undefined ? 'there is no mode: NODE_ENV is not set' : `the mode is ${quote(mode)}`;
  return `It has a default in ${oneOf([...byMode.keys()])}, but ${state}`;
}

/** The outcome of a field that none of its names sets: its default, nothing, or an issue. */
function resolveDefault(field: Field, context: LoadContext, runCallback: RunCallback): Outcome {
  const { source, mode } = context;
  const { required, otherKeys } = field;
  const variable = field.byMode.get(mode!) ?? field.variable;
  const { name, computeDefault, fallback } = variable;
  const unknown: Outcome = { status: 'unknown', secrecy: variable.secrecy };
  function missing(cause?: string, lastHint?: Hint): Outcome {
    const keysHint = otherKeys.length > 0 && `It is also read from ${oneOf(otherKeys)}`;
    return failure(variable, withHints(missingIssue(variable, source, cause), keysHint, lastHint));
  }

  const isInChosenGroup = field.groups.some((group) => context.groups.has(group));
  if (isInChosenGroup && required) {
    const run = required === true ? undefined : runCallback('required', required);
    if (run?.readUnknown) return unknown;
    if (!run || run.result) return missing();
  }
  if (context.isModeUnknown && field.byMode.size > 0) return unknown;
  if (isInChosenGroup && (computeDefault ?? fallback) && !context.allowsDefaults(field)) {
    return missing(`It has a default, but enableDefaults has turned defaults off. ${howToSet(source)}`);
  }

  const run = computeDefault && runCallback('default', computeDefault);
  if (run?.readUnknown) return unknown;
  // A default that is computed from a missing value is missing too. Otherwise it could be "https://undefined".
  if (run?.readMissing) return missing();
  if (run?.result !== undefined) {
    const mayHoldSecret = run.mayHoldSecret(run.result);
    if (mayHoldSecret && field.refusesSecrets) refusePublicSecret(name, 'a secret');
    const secrecy = mayHoldSecret && variable.secrecy === 'auto' ? 'secret' : variable.secrecy;
    const value = coerceDefault(variable, run.result);
    noteResolved(name, value, secrecy);
    return { status: 'default', value, secrecy };
  }

  if (isInChosenGroup && required === undefined && !fallback) {
    const hasValidatorDefault = !(validatorDefaultOf(variable) instanceof Refusal);
    const validatorHint = "To apply its validator's own default or optional(), give the schema validatorDefaults: true";
    return missing(undefined, modeHint(field, mode) ?? (hasValidatorDefault && validatorHint));
  }
  return resolveUnset({ ...variable, required: false }, source, 'undefined');
}

/** Applies `allowMissing` to an outcome. */
function allowIfMissing(outcome: Outcome, throwsOnRead: boolean): Outcome {
  const code = outcome.issue?.code;
  // An image may name a secret file that only the running container has.
  const isAbsent = code === 'missing' || code === 'file-missing';
  // A build may also lack a key or a login. That passes only if reading the value will throw.
  const isLocked = code === 'encrypted' || code === 'provider';
  return isAbsent || (isLocked && throwsOnRead) ? { ...outcome, status: 'missing', throwsOnRead } : outcome;
}

/** Turns a field's look-up into its outcome. */
export function resolveField(
  field: Field,
  lookup: FieldLookup,
  context: LoadContext,
  runCallback: RunCallback,
): Outcome {
  const { variable } = field;
  const built = field.isPublic && (globalThis as { [BUILT_PUBLIC_VALUES]?: PartialConfig })[BUILT_PUBLIC_VALUES];
  if (built && Object.hasOwn(built, variable.name)) {
    return { status: 'set', value: built[variable.name], secrecy: variable.secrecy };
  }
  for (const each of [variable, ...field.byMode.values()]) warnOfMisspeltDefault(each, context.source);

  const outcome =
    lookup.status === 'failed'
      ? failure(variable, lookup.issue)
      : lookup.status === 'unset'
        ? resolveDefault(field, context, runCallback)
        : resolveLookup(variable, lookup, context.source);
  return context.allowMissing ? allowIfMissing(outcome, context.allowMissing === 'until-read') : outcome;
}
