import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Schema } from '../index.js';
import { adviceOnChoice, escapeControls, isObject, messageOf, quote, splitGroups, UsageError } from '../internal.js';
import { displayPath } from './files.js';
import { findConfig } from './find-config.js';
import { importDefault } from './import-config.js';

export interface ConfigFlag {
  readonly config?: string;
}

// A schema is recognised by its shape, because the project's envish may be another copy than this command's.
function isSchema(value: unknown): value is Schema {
  return isObject(value) && typeof value.check === 'function' && typeof value.explain === 'function';
}

function locate({ config }: ConfigFlag): string {
  if (config !== undefined && !existsSync(config)) throw new UsageError(`${quote(config)} does not exist.`);
  const path = config === undefined ? findConfig() : resolve(config);
  if (path !== undefined) return path;
  throw new UsageError(
    'No env.config.{ts,mts,js,mjs,cjs} is in this folder or above it. Run `envish init`, or pass --config.',
  );
}

export async function loadSchema(flags: ConfigFlag): Promise<Schema> {
  const path = locate(flags);
  let exported: unknown;
  try {
    exported = await importDefault(path, isSchema);
  } catch (error) {
    if (isObject(error) && error.name === 'ValidationError') {
      throw new UsageError(
        `${displayPath(path)} loads its schema as it is imported. Export the schema, and call load() elsewhere.`,
      );
    }
    const cause =
      messageOf(error)
        .split('\nRequire stack')[0]
        ?.replace(/\s*\n\s*/g, ' ') ?? '';
    throw new UsageError(`${displayPath(path)} did not load: ${escapeControls(cause)}`, { cause: error });
  }
  if (isSchema(exported)) return exported;
  throw new UsageError(
    `The default export of ${displayPath(path)} is not a schema. Write: export default defineSchema({ … })`,
  );
}

export function checkGroups(schema: Schema, groups: string | undefined): void {
  const unknown = splitGroups(groups, schema.groups).find((group) => !schema.groups.includes(group));
  if (unknown === undefined) return;
  const advice = adviceOnChoice(unknown, schema.groups);
  throw new UsageError(`The schema has no group ${quote(unknown)}.${advice}`);
}
