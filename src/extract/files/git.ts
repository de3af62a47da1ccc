import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync } from 'node:fs';
import { dirname, join } from 'node:path';

// A repository's config can name programs: a file monitor, a pager, and the transport that fetches a missing object.
const NO_PROGRAMS = ['--no-pager', '--no-optional-locks', '-c', 'core.fsmonitor='];
const NO_FETCH = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: '' };
// A git hook sets these for its own repository and working folder.
const NO_HOOK_STATE = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

/** The files that git tracks or would add, with those of repositories inside. None where git gives no answer. */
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
