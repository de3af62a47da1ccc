import { lstatSync } from 'node:fs';
import { loadGlob } from '../../on-demand.js';
import { filesKnownToGit } from './git.js';
import { gitIgnorer } from './gitignore.js';

export interface FileFlags {
  readonly globs?: readonly string[];
  readonly tests?: boolean;
}

export interface Skipped {
  readonly file: string;
  readonly reason: 'test' | 'ignored' | 'generated' | 'link' | 'format';
}

export const SOURCE_FILE = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/;
const OTHER_FORMAT = /\.(?:coffee|marko|riot|g[jt]s|civet|ejs)$/;
const TEST_FILE = /(?:^|\/)(?:test|tests|spec|__tests__|__mocks__)\/|\.(?:test|spec)\.[^/]*$/;
const GENERATED_FILE = /(?:^|\/)(?:\.yarn\/|\.pnp\.)|\.min\.[cm]?js$/;
const IN_MODULES = /(?:^|\/)node_modules\//;

function matching(globs: readonly string[], withModules: boolean): string[] {
  const ignore = ['**/.git/**', ...(withModules ? [] : ['**/node_modules/**'])];
  return loadGlob().globSync([...globs], { ignore, dot: true, followSymbolicLinks: false });
}

/** The paths to choose from, and which of them git ignores. */
function candidates(globs: FileFlags['globs']): [paths: string[], isIgnored: (path: string) => boolean] {
  if (globs?.some((glob) => glob.includes('node_modules'))) return [matching(globs, true), () => false];
  const known = new Set(filesKnownToGit(process.cwd()));
  // Git also knows of nothing when the working folder is itself ignored, and yet that folder was asked for.
  if (known.size === 0) {
    const isIgnored = gitIgnorer(process.cwd());
    return globs
      ? [matching(globs, false), isIgnored]
      : [matching(['**/*'], false).filter((path) => !isIgnored(path)), () => false];
  }
  if (globs) return [matching(globs, false), (path) => !path.startsWith('../') && !known.has(path)];
  return [[...known].filter((path) => !IN_MODULES.test(path)), () => false];
}

/** The files to scan, relative to the working folder, and the source files that are left out. */
export function findSourceFiles({ globs, tests }: FileFlags): { files: string[]; skipped: Skipped[] } {
  const [paths, isIgnored] = candidates(globs);
  const reasonToSkip = (file: string, isLink: boolean): Skipped['reason'] | undefined => {
    if (isIgnored(file)) return 'ignored';
    if (!tests && TEST_FILE.test(file)) return 'test';
    if (!globs && GENERATED_FILE.test(file)) return 'generated';
    if (OTHER_FORMAT.test(file)) return 'format';
    return isLink ? 'link' : undefined;
  };
  const files: string[] = [];
  const skipped: Skipped[] = [];
  for (const file of paths.filter((path) => SOURCE_FILE.test(path) || OTHER_FORMAT.test(path)).sort()) {
    // Git still lists a file that was deleted.
    const stats = lstatSync(file, { throwIfNoEntry: false });
    if (!stats || stats.isDirectory()) continue;
    const reason = reasonToSkip(file, stats.isSymbolicLink());
    if (reason) skipped.push({ file, reason });
    else files.push(file);
  }
  return { files, skipped };
}
