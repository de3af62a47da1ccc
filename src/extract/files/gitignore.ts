import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Ignore } from 'ignore';
import { loadIgnore } from '../../internal.js';
import { foldersUpFrom, isFile } from '../../project/index.js';
import { remembered } from '../memo.js';

/** For where git cannot be asked: the nearest .gitignore with a say wins, and nothing in an ignored folder comes back. */
export function gitIgnorer(cwd: string): (path: string) => boolean {
  const createIgnore = loadIgnore();
  const top = foldersUpFrom(cwd).find((folder) => existsSync(join(folder, '.git'))) ?? cwd;
  const rules = new Map<string, Ignore | undefined>();
  const verdicts = new Map<string, boolean>();

  /** A folder's rules, for a path with so many folders between. Those are judged apart, so the rules let them pass. */
  function rulesIn(folder: string, between: number): Ignore | undefined {
    return remembered(rules, `${between}:${folder}`, () => {
      const file = join(folder, '.gitignore');
      const passing = Array.from({ length: between }, (_, depth) => `!/${'*/'.repeat(depth + 1)}`);
      return isFile(file)
        ? createIgnore({ ignorecase: false }).add(readFileSync(file, 'utf8')).add(passing)
        : undefined;
    });
  }

  function isIgnored(path: string, suffix: string): boolean {
    // The working folder was asked for, even if it is ignored itself.
    if (!path.startsWith(join(cwd, sep))) return false;
    if (!verdicts.has(path)) {
      const folders = foldersUpFrom(dirname(path)).filter((folder) => folder.length >= top.length);
      const says = folders.map((folder, between) => {
        const inIgnoredCwd = folder.length < cwd.length && rulesIn(folder, 0)?.ignores(`${relative(folder, cwd)}/`);
        return inIgnoredCwd ? undefined : rulesIn(folder, between)?.test(relative(folder, path) + suffix);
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
