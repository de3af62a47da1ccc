import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { findUpward } from './folders.js';
import type { Schema } from '../index.js';
import { adviceOnChoice, escapeControls, isObject, messageOf, quote, splitGroups, UsageError } from '../internal.js';
import { displayPath } from './files.js';
import { importConfig, importNatively } from './import-config.js';

export const CONFIG_NAMES = ['ts', 'mts', 'js', 'mjs', 'cjs'].map((extension) => `env.config.${extension}`);

export interface ConfigFlag {
  readonly config?: string;
}

// By shape, not by class: the project's envish need not be the copy that runs this command.
function isSchema(value: unknown): value is Schema {
  return isObject(value) && typeof value.check === 'function' && typeof value.explain === 'function';
}

function locate({ config }: ConfigFlag): string {
  if (config !== undefined && !existsSync(config)) throw new UsageError(`${quote(config)} does not exist.`);
  const path = config === undefined ? findUpward(CONFIG_NAMES, process.cwd()) : resolve(config);
  if (path !== undefined) return path;
  throw new UsageError(
    'No env.config.{ts,mts,js,mjs,cjs} is in this folder or above it. Run `envish init`, or pass --config.',
  );
}

export async function loadSchema(flags: ConfigFlag): Promise<Schema> {
  const path = locate(flags);
  let exported = await importNatively(path);
  try {
    if (!isSchema(exported)) exported = await importConfig(path);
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
  const unknown = splitGroups(groups ?? []).find((group) => !schema.groups.includes(group));
  if (unknown === undefined) return;
  const advice = adviceOnChoice(unknown, schema.groups);
  throw new UsageError(`The schema has no group ${quote(unknown)}.${advice}`);
}
