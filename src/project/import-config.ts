import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findUpward } from './folders.js';
import { isObject, messageOf } from '../internal.js';
import { loadJiti } from './jiti.on-demand.js';
import { readPathOptions } from './tsconfig.js';

const TSCONFIG_ERROR = /^(?:File '.*' not found|Circularity detected|Cannot resolve tsconfig|Non-relative paths)/;

/** The `paths` and `baseUrl` of as much of the nearest tsconfig as there is, in the form that jiti takes. */
function aliasesFor(path: string): Record<string, string> {
  const tsconfig = findUpward(['tsconfig.json'], dirname(path));
  const { baseUrl, paths = {} } = tsconfig ? readPathOptions(tsconfig) : {};
  const names =
    baseUrl && existsSync(baseUrl)
      ? readdirSync(baseUrl).filter((name) => /^(?!node_modules$)\w[\w-]*(?:\.[cm]?[jt]s)?$/.test(name))
      : [];
  const pairs = [
    ...names.map((name) => [parse(name).name, join(baseUrl!, parse(name).name)]),
    ...Object.entries(paths).map(([pattern, [target = '']]) =>
      [pattern, target].map((each) => each.replace(/[/\\]\*$/, '')),
    ),
  ];
  return Object.fromEntries(pairs.filter(([name, target]) => target && !name?.includes('*'))) as Record<string, string>;
}

// These packages throw unless a framework has set their export conditions. They mean nothing to a command.
const MARKER_MODULES = { 'server-only': {}, 'client-only': {} };

/** Imports any config through jiti. What its tsconfig extends may be missing, as it is before an install. */
async function importWithJiti(path: string, wanted?: { default: true }): Promise<unknown> {
  // There is no cache on disk, because a config can hold defaults that are secret.
  const importWith = (options: { tsconfigPaths: boolean; alias?: Record<string, string> }): Promise<unknown> =>
    loadJiti()
      .createJiti(join(dirname(path), 'envish'), { fsCache: false, virtualModules: MARKER_MODULES, ...options })
      .import(path, wanted);
  try {
    return await importWith({ tsconfigPaths: true });
  } catch (error) {
    // jiti gives these errors no code or class.
    if (!TSCONFIG_ERROR.test(messageOf(error))) throw error;
    return importWith({ tsconfigPaths: false, alias: aliasesFor(path) });
  }
}

/** Every export of a config. */
export function importExports(path: string): Promise<Record<string, unknown>> {
  return importWithJiti(path) as Promise<Record<string, unknown>>;
}

/** The default export of a config. Node imports a plain module by itself, which saves loading jiti. */
export async function importDefault(path: string, isWanted: (exported: unknown) => boolean): Promise<unknown> {
  if (/\.[cm]js$/.test(path)) {
    try {
      const { default: exported } = (await import(pathToFileURL(path).href)) as { default?: unknown };
      if (isWanted(exported)) return exported;
    } catch (error) {
      // An error from envish is the config's own. jiti would only run the config a second time, and get it again.
      if (isObject(error) && Array.isArray(error.issues)) throw error;
    }
  }
  return importWithJiti(path, { default: true });
}
