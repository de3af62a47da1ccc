import { dirname, join, relative, resolve, sep } from 'node:path';
import { isObject, readTextFile } from '../internal.js';
import { foldersUpFrom, isFile } from './folders.js';
import { parseJsonc } from './jsonc.on-demand.js';

export interface PathOptions {
  readonly baseUrl?: string;
  /** Each pattern, with the absolute patterns that it stands for. */
  readonly paths: Readonly<Record<string, readonly string[]>>;
}

/** Most of these files are plain JSON, which needs no library. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseJsonc(text);
  }
}

/** The object in a JSONC file. An unreadable file gives `{}`, since the result is only used to find modules. */
export function readJson(file: string): Record<string, unknown> {
  try {
    const json = parse(readTextFile(file, () => undefined));
    return isObject(json) ? json : {};
  } catch {
    return {};
  }
}

export function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

function locate(specifier: string, folder: string): string[] {
  const inPackages = foldersUpFrom(folder).map((above) => join(above, 'node_modules', specifier));
  const paths = specifier.startsWith('.') ? [join(folder, specifier)] : inPackages;
  return paths
    .flatMap((path) => [path, `${path}.json`, join(path, 'tsconfig.json')])
    .filter(isFile)
    .slice(0, 1);
}

/** The compiler options of a tsconfig and of those that it extends, strongest first. Missing files are skipped. */
function layersOf(file: string, seen: Set<string>): ({ folder: string } & Record<string, unknown>)[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const folder = dirname(file);
  const { compilerOptions, extends: bases, references, files, include } = readJson(file);
  // Vite's templates keep `paths` in a file that tsconfig.json only refers to.
  const siblings = textsIn(references)
    .flatMap((path) => locate(path, folder))
    .filter((path) => dirname(path) === folder);
  const others = [
    ...textsIn(bases)
      .flatMap((base) => locate(base, folder))
      .reverse(),
    ...siblings,
  ];
  return [
    { ...(isObject(compilerOptions) && compilerOptions), files, include, folder },
    ...others.flatMap((other) => layersOf(other, seen)),
  ];
}

export function readPathOptions(tsconfig: string): PathOptions {
  const layers = layersOf(tsconfig, new Set());
  const withBase = layers.find(({ baseUrl }) => typeof baseUrl === 'string');
  const baseUrl = withBase && resolve(withBase.folder, withBase.baseUrl as string);
  const { folder, paths = {} } = layers.find((layer) => isObject(layer.paths)) ?? { folder: '' };
  const absolute = (target: string): string =>
    resolve(
      baseUrl ?? folder,
      target.replace('${configDir}', () => dirname(tsconfig)),
    );
  const entries = Object.entries(paths as object).map(([pattern, targets]) => [
    pattern,
    textsIn(targets).map(absolute),
  ]);
  return { baseUrl, paths: Object.fromEntries(entries) as PathOptions['paths'] };
}

/** What a specifier stands for by tsconfig's `paths`, or by package.json's `exports` or `imports`. */
export function targetsFor(specifier: string, patterns: unknown): string[] {
  if (!isObject(patterns)) return [];
  if (Object.hasOwn(patterns, specifier)) return textsIn(patterns[specifier]);
  return Object.keys(patterns)
    .map((pattern) => pattern.split('*'))
    .filter(([head = '', tail]) => tail !== undefined && specifier.startsWith(head) && specifier.endsWith(tail))
    .sort(([first = ''], [second = '']) => second.length - first.length)
    .flatMap(([head = '', tail = '']) => {
      const starred = specifier.slice(head.length, specifier.length - tail.length);
      return textsIn(patterns[`${head}*${tail}`]).map((target) => target.replaceAll('*', () => starred));
    });
}

/** What tsc compiles in a folder. The paths are relative to that folder, with forward slashes. */
export interface TsconfigLayout {
  readonly rootDir?: string;
  /** The files and folders that `files` and `include` name, without their wildcards. */
  readonly inputs: readonly string[];
  /** Where tsc writes, if it writes at all. */
  readonly emits: 'outDir' | 'beside-source' | undefined;
}

export function readTsconfigLayout(folder: string): TsconfigLayout {
  // NestJS builds with a second file, which extends the first.
  const file = ['tsconfig.build.json', 'tsconfig.json'].map((name) => resolve(folder, name)).find(isFile);
  const layers = file ? layersOf(file, new Set()) : [];
  const pathsIn = (...keys: string[]): string[] => {
    const layer = layers.find((each) => keys.some((key) => textsIn(each[key]).length > 0));
    return textsIn(layer && keys.map((key) => layer[key]))
      .map((path) => path.replace('${configDir}', () => resolve(folder)).replace(/(?:^|\/)[^/]*[*?].*/, ''))
      .map((path) => relative(folder, resolve(layer!.folder, path)).replaceAll(sep, '/') || '.')
      .filter((path) => !path.startsWith('..'));
  };
  const inputs = pathsIn('files', 'include');
  const option = (key: string): unknown => layers.find((layer) => key in layer)?.[key];
  const emits = !file || option('noEmit') === true ? undefined : option('outDir') ? 'outDir' : 'beside-source';
  return { rootDir: pathsIn('rootDir')[0], inputs: inputs.length > 0 ? inputs : ['.'], emits };
}

/** Where a project's env.config may be: its own folder, src, and the folders that its tsconfig compiles. */
export function configFoldersIn(folder: string): string[] {
  const { rootDir = '.', inputs } = readTsconfigLayout(folder);
  return [...new Set(['.', 'src', rootDir, ...inputs].map((path) => resolve(folder, path)))];
}
