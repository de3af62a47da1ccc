import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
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
    // From a copy: some versions of npm run `prepare` whatever the flags, and it would empty dist/ under the tests.
    const { scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    const folder = folderWith({
      'package.json': JSON.stringify({ ...manifest, scripts: { ...scripts, prepare: undefined } }),
    });
    succeed('cp', ['-Rp', 'dist', 'docs', 'native', 'README.md', folder]);
    tarballPath = join(folder, npm(['pack', '--silent'], folder).trim());
  }
  return tarballPath;
}

export function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

/** A new node_modules with the packed package in it. Its dependencies, and no others, are linked in. */
export function unpack() {
  const modules = join(folderWith(), 'node_modules');
  const own = join(modules, 'envish');
  mkdirSync(own, { recursive: true });
  succeed('tar', ['-xzf', tarball(), '-C', own, '--strip-components=1']);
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
