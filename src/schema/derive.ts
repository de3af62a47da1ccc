import { failDefinition } from '../errors/errors.js';
import { envFromSource } from '../helpers/env.js';
import { frozenCopy } from '../parsers/copies.js';
import type { Outcome } from '../resolver/resolve.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { isSecretName } from '../secrecy/secrecy.js';
import { extendSource, type Source } from '../sources/source.js';
import { isObject } from '../support/objects.js';
import type { CallbackRun, Callbacks } from './callbacks.js';
import type { LoadedSection } from './config.js';
import type { LoadContext } from './load-context.js';
import type { SchemaOptions } from './schema-types.js';

export const NOT_DERIVED: LoadedSection = { members: new Map(), otherKeys: { status: 'unknown', secrecy: 'auto' } };

/** The source behind the `env` that `derive` gets. It tells `run` of each text that is read. */
function trackedSource({ source, secretNames }: LoadContext, run: CallbackRun): Source {
  function noteRead(name: string, text: string | undefined): string | undefined {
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

/** Whether a value shows what a template or a sum makes of `undefined`. */
function showsMissing(value: unknown): boolean {
  return /undefined|NaN/.test(['string', 'number'].includes(typeof value) || value instanceof URL ? String(value) : '');
}

/** What a schema's `derive` adds to a section. */
export function runDerive(
  derive: NonNullable<SchemaOptions['derive']>,
  section: LoadedSection,
  context: LoadContext,
  callbacks: Callbacks,
): LoadedSection {
  const run = callbacks.run('The schema', 'derive', (self) =>
    derive(callbacks.viewOf(section) as never, envFromSource(trackedSource(context, self))),
  );
  const { result, readUnknown, readMissing } = run;
  if (readUnknown) return NOT_DERIVED;
  if (readMissing && result === undefined) return { members: new Map() };
  if (!isObject(result)) failDefinition('has a derive function that does not return an object', 'The schema');
  const members = Object.entries(result).map(([key, made]): [string, Outcome] => {
    const value = readMissing && showsMissing(made) ? undefined : made;
    const secrecy = run.mayHoldSecret(value) || isSecretName(key) ? 'secret' : 'auto';
    noteResolved(key, value, secrecy);
    return [key, { status: readMissing ? 'missing' : 'set', value: frozenCopy(value), secrecy }];
  });
  return { members: new Map(members) };
}
