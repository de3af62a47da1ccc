import { failDefinition } from '../errors/errors.js';
import { envFromSource } from '../helpers/env.js';
import { frozenCopy } from '../parsers/copies.js';
import type { Outcome } from '../resolver/resolve.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { isSecretName } from '../secrecy/secrecy.js';
import { extendSource, type Source } from '../sources/source.js';
import { isEqual } from '../support/equal.js';
import { isObject } from '../support/objects.js';
import { type CallbackRun, type Callbacks, stopCallback } from './callbacks.js';
import type { LoadedSection } from './config.js';
import type { LoadContext } from './load-context.js';
import type { SchemaOptions } from './schema-types.js';

export const NOT_DERIVED: LoadedSection = { members: new Map(), otherKeys: { status: 'unknown', secrecy: 'auto' } };

/** The source behind the `env` that `derive` gets. It tells `run` of each text that is read. */
function trackedSource(context: LoadContext, run: CallbackRun): Source {
  const { source, secretNames } = context;
  function noteRead(name: string, text: string | undefined): string | undefined {
    if (!context.mayDerive(name)) stopCallback();
    run.noteRead(text, secretNames.has(name) || isSecretName(name) || source.isSecret?.(name) ? 'secret' : 'auto');
    return text;
  }
  return extendSource(source, {
    get: (name) => noteRead(name, source.get(name)),
    toObject() {
      const all = source.toObject();
      for (const [name, text] of Object.entries(all)) noteRead(name, text);
      return all;
    },
  });
}

/** Whether a value holds `undefined` or `NaN`, as a template string or a sum of a missing value would. */
function showsUndefined(value: unknown): boolean {
  return /undefined|NaN/.test(['string', 'number'].includes(typeof value) || value instanceof URL ? String(value) : '');
}

/** What a schema's `derive` adds to a section. */
export function runDerive(
  derive: NonNullable<SchemaOptions['derive']>,
  section: LoadedSection,
  context: LoadContext,
  callbacks: Callbacks,
): LoadedSection {
  const runWith = (standIn: unknown): CallbackRun =>
    callbacks.run('The schema', 'derive', (run) => {
      run.standIn = standIn;
      return derive(callbacks.viewOf(section) as never, envFromSource(trackedSource(context, run)));
    });
  const run = runWith(undefined);
  const { result, readUnknown, readMissing } = run;
  if (readUnknown) return NOT_DERIVED;
  if (readMissing && result === undefined) {
    return { members: new Map(), otherKeys: readMissing.throwsOnRead ? readMissing : undefined };
  }
  if (!isObject(result)) failDefinition('has a derive function that does not return an object', 'The schema');

  // To find the results that depend on a missing value, derive runs again with a substitute for it. `null` changes only
  // results that print the value, which `allowMissing: true` drops. Text changes any result that uses the value.
  let second: CallbackRun | undefined;
  function isMadeFromMissing(key: string, value: unknown): boolean {
    if (!readMissing || !(readMissing.throwsOnRead || showsUndefined(value))) return false;
    second ??= runWith(readMissing.throwsOnRead ? 'missing' : null);
    return (
      value === undefined || Number.isNaN(value) || !isObject(second.result) || !isEqual(value, second.result[key])
    );
  }

  const members = Object.entries(result).map(([key, value]): [string, Outcome] => {
    const secrecy = run.mayHoldSecret(value) || isSecretName(key) ? 'secret' : 'auto';
    if (isMadeFromMissing(key, value)) return [key, readMissing!];
    noteResolved(key, value, secrecy);
    const status = readMissing && !readMissing.throwsOnRead ? 'missing' : 'set';
    return [key, { status, value: frozenCopy(value), secrecy }];
  });
  return { members: new Map(members) };
}
