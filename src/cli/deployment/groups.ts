import { splitGroups } from '../../schema/groups.js';
import type { Schema } from '../../schema/schema-types.js';
import { defaultsOf } from '../survey.js';

/** `production`, and the groups that the app would choose by itself. A schema need not have them. */
export function productionGroups(schema: Schema, inEnvironment?: string): string[] {
  const wanted = ['production', ...splitGroups(defaultsOf(schema).groups ?? inEnvironment ?? [])];
  return schema.groups.filter((group) => wanted.includes(group));
}
