import { EnvError, type Schema } from '../index.js';
import { chooseGroups, objectSource, splitGroups } from '../internal.js';
import { loadOptionsOf } from '../project/index.js';
import type { Note } from './notes.js';
import type { Value } from './values.js';

/** `production`, and the groups that the app would choose by itself. A schema need not have them. */
export function productionGroups(schema: Schema, inEnvironment?: string): string[] {
  const wanted = ['production', ...splitGroups(loadOptionsOf(schema).groups ?? inEnvironment ?? [])];
  return schema.groups.filter((group) => wanted.includes(group));
}

/** A misspelt `ENVISH_GROUPS` stops the app, whichever groups are checked here. */
export function groupSlips(schema: Schema, inEnvironment: Value | undefined): Note[] {
  if (!inEnvironment?.text || loadOptionsOf(schema).groups !== undefined) return [];
  try {
    chooseGroups(undefined, objectSource({ ENVISH_GROUPS: inEnvironment.text }), schema.groups);
    return [];
  } catch (error) {
    if (!(error instanceof EnvError)) throw error;
    // Without the text, which may come from a Secret.
    const problem = 'names a group that the schema lacks';
    return error.issues.map((issue) => ({ ...issue, problem, ...inEnvironment.place }));
  }
}
