import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Ignore } from 'ignore';
import { foldersUpFrom, isFile } from '../../../reads/folders.js';
import { loadIgnore } from '../../on-demand.js';

/** For where git cannot be asked: the nearest .gitignore with a say wins, and nothing in an ignored folder comes back. */
export function gitIgnorer(cwd: string): (path: string) => boolean {
  const createIgnore = loadIgnore();
  const top = foldersUpFrom(cwd).find((folder) => existsSync(join(folder, '.git'))) ?? cwd;
  const rules = new Map<string, Ignore | undefined>();
  const verdicts = new Map<string, boolean>();

  function rulesIn(folder: string): Ignore | undefined {
    const file = join(folder, '.gitignore');
    if (!rules.has(folder))
      rules.set(folder, isFile(file) ? createIgnore({ ignorecase: false }).add(readFileSync(file, 'utf8')) : undefined);
    return rules.get(folder);
  }

  function isIgnored(path: string, suffix: string): boolean {
    // The working folder was asked for, even if it is ignored itself.
    if (!path.startsWith(join(cwd, sep))) return false;
    if (!verdicts.has(path)) {
      const folders = foldersUpFrom(dirname(path)).filter((folder) => folder.length >= top.length);
      const says = folders.map((folder) => {
        const own = rulesIn(folder);
        const inIgnoredCwd = folder.length < cwd.length && own?.ignores(`${relative(folder, cwd)}/`);
        return inIgnoredCwd ? undefined : own?.test(relative(folder, path) + suffix);
      });
      verdicts.set(
        path,
        isIgnored(dirname(path), '/') || says.find((say) => say?.ignored || say?.unignored)?.ignored === true,
      );
    }
    return verdicts.get(path) === true;
  }
  return (path) => isIgnored(resolve(cwd, path), '');
}
