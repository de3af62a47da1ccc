import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import createIgnore, { type Ignore } from 'ignore';
import { foldersUpFrom, isFile } from '../../project/index.js';
import { cached } from '../cache.js';

// A repository's config can make git run programs: a file monitor, a pager, or a transport. All are turned off.
const NO_PROGRAMS = ['--no-pager', '--no-optional-locks', '-c', 'core.fsmonitor='];
const NO_FETCH = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: '' };
// A git hook sets these for its own repository and working folder.
const NO_HOOK_STATE = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

/** The files that git tracks or would add, including those of nested repositories. Empty if git fails. */
export function filesKnownToGit(folder: string): string[] {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const { status, stdout } = spawnSync('git', [...NO_PROGRAMS, '-C', folder, ...listing], {
    // Windows would look for git in the project's folder first.
    cwd: dirname(process.execPath),
    env: { ...process.env, ...NO_FETCH, ...NO_HOOK_STATE },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) return [];
  const paths = new Set(stdout.split('\0').map((path) => path.replace(/\/$/, '')));
  return [...paths]
    .filter((path) => path !== '' && path !== '.')
    .flatMap((path) =>
      isRepository(join(folder, path)) ? filesKnownToGit(join(folder, path)).map((file) => `${path}/${file}`) : [path],
    );
}

function isRepository(path: string): boolean {
  return existsSync(join(path, '.git')) && !lstatSync(path).isSymbolicLink();
}

/** Applies .gitignore files without git. The nearest matching rule wins, and an ignored folder hides all in it. */
export function createGitignoreTest(cwd: string): (path: string) => boolean {
  const top = foldersUpFrom(cwd).find((folder) => existsSync(join(folder, '.git'))) ?? cwd;
  const rules = new Map<string, Ignore | undefined>();
  const verdicts = new Map<string, boolean>();

  /** A folder's rules, for a path `between` levels down. The folders between are tested separately, so they pass. */
  function rulesIn(folder: string, between: number): Ignore | undefined {
    return cached(rules, `${between}:${folder}`, () => {
      const file = join(folder, '.gitignore');
      const passing = Array.from({ length: between }, (_, depth) => `!/${'*/'.repeat(depth + 1)}`);
      return isFile(file)
        ? createIgnore({ ignorecase: false }).add(readFileSync(file, 'utf8')).add(passing)
        : undefined;
    });
  }

  function isIgnored(path: string, suffix: string): boolean {
    // The working folder is always scanned, even if it is ignored.
    if (!path.startsWith(join(cwd, sep))) return false;
    if (!verdicts.has(path)) {
      const folders = foldersUpFrom(dirname(path)).filter((folder) => folder.length >= top.length);
      const matches = folders.map((folder, between) => {
        const inIgnoredCwd = folder.length < cwd.length && rulesIn(folder, 0)?.ignores(`${relative(folder, cwd)}/`);
        return inIgnoredCwd ? undefined : rulesIn(folder, between)?.test(relative(folder, path) + suffix);
      });
      verdicts.set(
        path,
        isIgnored(dirname(path), '/') || matches.find((match) => match?.ignored || match?.unignored)?.ignored === true,
      );
    }
    return verdicts.get(path) === true;
  }
  return (path) => isIgnored(resolve(cwd, path), '');
}
