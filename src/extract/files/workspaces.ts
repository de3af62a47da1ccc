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
const TOOLING_PACKAGE = /tsconfig|typescript|eslint|prettier|tailwind|[/-]types$/;

export function packageAt(folder: string): Package {
  return { folder, manifest: readJson(join(folder, 'package.json')) };
}

/** The root of the workspace that a folder is in, or else the folder itself. */
export function workspaceRootOf(start: string): string {
  const isRoot = (folder: string): boolean =>
    isFile(join(folder, 'pnpm-workspace.yaml')) || 'workspaces' in packageAt(folder).manifest;
  return foldersUpFrom(start).find(isRoot) ?? start;
}

/** The packages of the workspace that a folder is in, by name. */
export function findPackages(start: string): Map<unknown, Package> {
  const cwd = workspaceRootOf(start);
  const ignore = ['**/node_modules/**', '**/dist/**'];
  const manifests = globSync('**/package.json', { cwd, ignore, deep: MAX_DEPTH, followSymbolicLinks: false });
  const packages = manifests.sort().map((file) => packageAt(join(cwd, dirname(file))));
  return new Map(packages.map((found) => [found.manifest.name, found]));
}

/** The packages of the workspace that the one in `folder` needs at run time, and that lie outside it. */
export function workspaceDependencies(folder: string, packages: Packages): Package[] {
  return Object.keys(packageAt(folder).manifest.dependencies ?? {})
    .flatMap((name) => (TOOLING_PACKAGE.test(name) ? [] : (packages().get(name) ?? [])))
    .filter((found) => relative(folder, found.folder).startsWith('..'));
}

/** The Prisma schemas of a package. No import leads to them, but they name the database's variables. */
export function prismaSchemasIn({ folder }: Package): string[] {
  return globSync('{,prisma/,prisma/schema/}*.prisma', { cwd: folder }).map((file) => join(folder, file));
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
