import { readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { isFile, type PathOptions, readPathOptions, targetsFor } from '../../project/index.js';
import { SOURCE_FILE } from './source-files.js';
import { cached } from '../cache.js';
import { type Package, packageAt, type Packages, pathsIn } from './workspaces.js';

/** The project's own file that an import names. `undefined` for a library, and for what cannot be found. */
export type Resolver = (specifier: string, importer: string) => string | undefined;

interface Scope {
  readonly tsconfig?: string;
  readonly manifest?: string;
  readonly resolved: Map<string, string | undefined>;
}

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs'];
const INDEX_FILES = EXTENSIONS.map((extension) => `index${extension}`);

/** Common aliases. They are often set in a bundler's config, or in a generated tsconfig that a fresh clone lacks. */
const USUAL_ALIASES = {
  $lib: 'src/lib',
  '$lib/*': 'src/lib/*',
  '#shared/*': 'shared/*',
  '~~/*': '*',
  '~/*': ['app/*', 'src/*', '*'],
  '@/*': ['app/*', 'src/*', '*'],
};

function fileNamesIn(folder: string): Set<string> {
  try {
    return new Set(readdirSync(folder));
  } catch {
    return new Set();
  }
}

/** `listing` caches each folder's names, which spares a system call for each extension that is tried. */
function fileAt(path: string, listing: (folder: string) => Set<string>): string | undefined {
  // TypeScript's imports name the built file.
  const [folder, name] = [dirname(path), basename(path)];
  const stem = name.replace(/\.[cm]?jsx?$/, '');
  const find = (within: string, names: readonly string[]): string | undefined =>
    names
      .filter((each) => listing(within).has(each) && SOURCE_FILE.test(each))
      .map((each) => join(within, each))
      .find(isFile);
  const file = find(folder, [name, ...EXTENSIONS.map((extension) => stem + extension)]);
  return file ?? (listing(folder).has(name) ? find(path, INDEX_FILES) : undefined);
}

export function createResolver(packages: Packages): Resolver {
  const files = new Map<string, string | undefined>();
  const scopes = new Map<string, Scope>();
  const pathOptions = new Map<string, PathOptions>();
  const owners = new Map<string, Package>();

  const listings = new Map<string, Set<string>>();
  const listing = (folder: string): Set<string> => cached(listings, folder, () => fileNamesIn(folder));

  /** The nearest tsconfig and package.json. Folders that share both resolve a package's name alike. */
  function scopeOf(folder: string): Scope {
    return cached(scopes, folder, () => {
      const above = dirname(folder) === folder ? { resolved: new Map() } : scopeOf(dirname(folder));
      const [tsconfig, manifest] = [['tsconfig.json', 'jsconfig.json'], ['package.json']].map((names) => {
        const name = names.find((each) => listing(folder).has(each));
        return name && join(folder, name);
      });
      return tsconfig || manifest
        ? { ...above, ...(tsconfig && { tsconfig }), ...(manifest && { manifest }), resolved: new Map() }
        : above;
    });
  }

  function* pathsFor(specifier: string, { tsconfig, manifest }: Scope): Generator<string> {
    const options = tsconfig ? cached(pathOptions, tsconfig, () => readPathOptions(tsconfig)) : undefined;
    yield* targetsFor(specifier, options?.paths);
    if (options?.baseUrl) yield join(options.baseUrl, specifier);

    const root = manifest ? dirname(manifest) : process.cwd();
    if (specifier.startsWith('#'))
      yield* pathsIn(
        cached(owners, root, () => packageAt(root)),
        specifier,
      );
    yield* targetsFor(specifier, USUAL_ALIASES).map((path) => join(root, path));

    const [name = ''] = /^(?:@[^/]+\/)?[^/]+/.exec(specifier) ?? [];
    const sibling = packages().get(name);
    if (sibling) yield* pathsIn(sibling, `.${specifier.slice(name.length)}`);
  }

  function firstFileAmong(paths: Iterable<string>, except?: string): string | undefined {
    for (const path of paths) {
      const file = cached(files, path, () => fileAt(path, listing));
      if (file && file !== except) return file;
    }
    return undefined;
  }

  return (specifier, importer) => {
    if (specifier.startsWith('.')) return firstFileAmong([resolve(dirname(importer), specifier)], importer);
    if (isBuiltin(specifier) || specifier === 'envish') return undefined;
    const scope = scopeOf(dirname(importer));
    const file = cached(scope.resolved, specifier, () => firstFileAmong(pathsFor(specifier, scope)));
    // With `baseUrl`, config.ts that imports the package `config` would find itself.
    return file === importer ? firstFileAmong(pathsFor(specifier, scope), importer) : file;
  };
}
