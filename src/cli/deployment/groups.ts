import { EnvError } from '../../errors/errors.js';
import { chooseGroups, splitGroups } from '../../schema/groups.js';
import type { Schema } from '../../schema/schema-types.js';
import { objectSource } from '../../sources/object-source.js';
import { defaultsOf } from '../survey.js';
import type { Note } from './notes.js';
import type { Value } from './values.js';

/** `production`, and the groups that the app would choose by itself. A schema need not have them. */
export function productionGroups(schema: Schema, inEnvironment?: string): string[] {
  const wanted = ['production', ...splitGroups(defaultsOf(schema).groups ?? inEnvironment ?? [])];
  return schema.groups.filter((group) => wanted.includes(group));
}

/** A misspelt `ENVISH_GROUPS` stops the app, whichever groups are checked here. */
export function groupSlips(schema: Schema, inEnvironment: Value | undefined): Note[] {
  if (!inEnvironment?.text || defaultsOf(schema).groups !== undefined) return [];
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
