import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { copyPackage } from '../../scripts/package-files.mjs';
import { folderWith, ROOT } from './files.mjs';
import { succeed } from './run.mjs';

let tarballPath;
let modulesPath;

export function npm(args, cwd, env) {
  return succeed('npm', args, { cwd, env: { ...process.env, ...env } });
}

/** The package as `npm pack` makes it from the current build. */
export function tarball() {
  if (!tarballPath) {
    const folder = copyPackage(folderWith());
    tarballPath = join(folder, npm(['pack', '--silent'], folder).trim());
  }
  return tarballPath;
}

export function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

/**
 * A new node_modules with the package in it. Its dependencies, and no others, are linked in. The files are copied,
 * which is much quicker than packing them; test/package/contents.test.mjs shows that the tarball has the same ones.
 */
export function unpack() {
  const modules = join(folderWith(), 'node_modules');
  const own = copyPackage(join(modules, 'envish'));
  const { dependencies, bin } = JSON.parse(readFileSync(join(own, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) link(join(ROOT, 'node_modules', name), join(modules, name));
  link(join(own, bin.envish), join(modules, '.bin/envish'));
  return modules;
}

/** A project outside the checkout that has the packed package, and any of our own development dependencies. */
export function projectWith(files, tools = []) {
  modulesPath ??= unpack();
  const folder = folderWith(files);
  for (const name of ['envish', '.bin']) link(join(modulesPath, name), join(folder, 'node_modules', name));
  for (const name of tools) link(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  return folder;
}
