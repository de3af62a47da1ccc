import { isBuiltin } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { findUpward, isFile, type PathOptions, readPathOptions, targetsFor } from '../../project/index.js';
import { SOURCE_FILE } from './source-files.js';
import { cached } from '../cache.js';
import { type Package, packageAt, type Packages, pathsIn } from './workspaces.js';

/** The project's own file that an import names. `undefined` for a library, and for what cannot be found. */
export type Resolver = (specifier: string, importer: string) => string | undefined;

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs'];

/** Common aliases. They are often set in a bundler's config, or in a generated tsconfig that a fresh clone lacks. */
const USUAL_ALIASES = {
  $lib: 'src/lib',
  '$lib/*': 'src/lib/*',
  '#shared/*': 'shared/*',
  '~~/*': '*',
  '~/*': ['app/*', 'src/*', '*'],
  '@/*': ['app/*', 'src/*', '*'],
};

function fileAt(path: string): string | undefined {
  // TypeScript's imports name the built file.
  const stems = [path.replace(/\.[cm]?jsx?$/, ''), join(path, 'index')];
  const paths = [path, ...stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))];
  return paths.find((each) => SOURCE_FILE.test(each) && isFile(each));
}

export function createResolver(packages: Packages): Resolver {
  const files = new Map<string, string | undefined>();
  const nearestFiles = new Map<string, (string | undefined)[]>();
  const pathOptions = new Map<string, PathOptions>();
  const owners = new Map<string, Package>();

  function* pathsFor(specifier: string, folder: string): Generator<string> {
    const [tsconfig, manifest] = cached(nearestFiles, folder, () => [
      findUpward(['tsconfig.json', 'jsconfig.json'], folder),
      findUpward(['package.json'], folder),
    ]);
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

  return (specifier, importer) => {
    if (isBuiltin(specifier) || specifier === 'envish') return undefined;
    const folder = dirname(importer);
    for (const path of specifier.startsWith('.') ? [resolve(folder, specifier)] : pathsFor(specifier, folder)) {
      const file = cached(files, path, () => fileAt(path));
      if (file && file !== importer) return file;
    }
    return undefined;
  };
}
