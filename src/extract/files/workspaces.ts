import { dirname, join, relative } from 'node:path';
import { globSync } from 'tinyglobby';
import { foldersUpFrom, isFile, readJson, targetsFor, textsIn } from '../../project/index.js';

export interface Package {
  readonly folder: string;
  readonly manifest: Record<string, unknown>;
}

/** The workspace's packages by name. It is a function because finding them walks the whole tree. */
export type Packages = () => ReadonlyMap<unknown, Package>;

const MAX_DEPTH = 5;

export function packageAt(folder: string): Package {
  return { folder, manifest: readJson(join(folder, 'package.json')) };
}

/** The packages of the workspace that a folder is in, or else of the folder itself, by name. */
export function findPackages(start: string): Map<unknown, Package> {
  const isRoot = (folder: string): boolean =>
    isFile(join(folder, 'pnpm-workspace.yaml')) || 'workspaces' in packageAt(folder).manifest;
  const cwd = foldersUpFrom(start).find(isRoot) ?? start;
  const ignore = ['**/node_modules/**', '**/dist/**'];
  const manifests = globSync('**/package.json', { cwd, ignore, deep: MAX_DEPTH, followSymbolicLinks: false });
  const packages = manifests.sort().map((file) => packageAt(join(cwd, dirname(file))));
  return new Map(packages.map((found) => [found.manifest.name, found]));
}

/** The workspace's packages that the one in a folder depends on, and that lie outside it. */
export function workspaceDependencies(folder: string, packages: Packages): string[] {
  const { dependencies, devDependencies } = packageAt(folder).manifest;
  const names = [dependencies, devDependencies].flatMap((some) => Object.keys(some ?? {}));
  return names.filter((name) => relative(folder, packages().get(name)?.folder ?? folder).startsWith('..'));
}

/** Where a package keeps the module of a subpath or an `#import`. Its source comes before its build. */
export function pathsIn({ folder, manifest }: Package, subpath: string): string[] {
  const { exports, imports, source, module, main } = manifest;
  const mapped = targetsFor(subpath, subpath.startsWith('#') ? imports : exports);
  const mains = subpath === '.' && mapped.length === 0 ? textsIn([exports, source, module, main]) : [];
  return [...mapped, ...mains, subpath, `src/${subpath}`]
    .flatMap((path) => {
      const unbuilt = /^(?:\.\/)?(?:dist|build|lib|out)\/(?:(?:src|esm|cjs)\/)?(.*)/.exec(path)?.[1];
      return unbuilt === undefined ? [path] : [`src/${unbuilt}`, unbuilt, path];
    })
    .map((path) => join(folder, path));
}
