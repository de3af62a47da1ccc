import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findUpward } from './folders.js';
import { loadJiti, messageOf } from '../internal.js';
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

function importWithJiti(
  path: string,
  options: { tsconfigPaths: boolean; alias?: Record<string, string> },
): Promise<unknown> {
  // No cache on disk: a config can hold defaults that are secret.
  const jiti = loadJiti().createJiti(join(dirname(path), 'envish'), { fsCache: false, ...options });
  return jiti.import(path, { default: true });
}

/** The default export of a plain module; `undefined` if Node cannot load it. jiti would try the same first. */
export async function importNatively(path: string): Promise<unknown> {
  if (!/\.[cm]js$/.test(path)) return undefined;
  const module = (await import(pathToFileURL(path).href).catch(() => undefined)) as { default?: unknown } | undefined;
  return module?.default;
}

/** The default export of any config. What a tsconfig extends may be missing, as before an install. */
export async function importConfig(path: string): Promise<unknown> {
  try {
    return await importWithJiti(path, { tsconfigPaths: true });
  } catch (error) {
    if (!TSCONFIG_ERROR.test(messageOf(error))) throw error;
    return importWithJiti(path, { tsconfigPaths: false, alias: aliasesFor(path) });
  }
}
