import { lstatSync } from 'node:fs';
import { sep } from 'node:path';
import { globSync } from 'tinyglobby';
import { isDataFile } from '../syntax/embedded-code.js';
import { filesKnownToGit, createGitignoreTest } from './git.js';

export interface FileOptions {
  readonly globs?: readonly string[];
  readonly tests?: boolean;
}

export interface SkippedFile {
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
  // On Windows a backslash separates folders. Elsewhere it escapes the next character.
  const patterns = globs.map((glob) => glob.replaceAll(sep, '/'));
  return globSync(patterns, { ignore, dot: true, followSymbolicLinks: false });
}

/** The project's files, and a test of whether git ignores a file. */
function projectFiles(): [paths: string[], isIgnored: (path: string) => boolean] {
  const known = new Set(filesKnownToGit(process.cwd()));
  if (known.size > 0)
    return [[...known].filter((path) => !IN_MODULES.test(path)), (path) => !path.startsWith('../') && !known.has(path)];
  // Git lists nothing outside a repository, or when the working folder itself is ignored.
  const isIgnored = createGitignoreTest(process.cwd());
  return [matching(['**/*'], false).filter((path) => !isIgnored(path)), isIgnored];
}

/** The files to scan, the source files that are left out, and all the project's files, relative to the working folder. */
export function findSourceFiles({ globs, tests }: FileOptions): {
  files: string[];
  skipped: SkippedFile[];
  paths: string[];
} {
  const [paths, isIgnored] = projectFiles();
  const withModules = globs?.some((glob) => glob.includes('node_modules')) ?? false;
  const reasonToSkip = (file: string, isLink: boolean): SkippedFile['reason'] | undefined => {
    if (!withModules && isIgnored(file)) return 'ignored';
    if (!tests && TEST_FILE.test(file)) return 'test';
    if (!globs && GENERATED_FILE.test(file)) return 'generated';
    if (OTHER_FORMAT.test(file)) return 'format';
    return isLink ? 'link' : undefined;
  };
  const files: string[] = [];
  const skipped: SkippedFile[] = [];
  const isSource = (path: string): boolean => SOURCE_FILE.test(path) || isDataFile(path) || OTHER_FORMAT.test(path);
  for (const file of (globs ? matching(globs, withModules) : paths).filter(isSource).sort()) {
    // Git still lists a file that was deleted.
    const stats = lstatSync(file, { throwIfNoEntry: false });
    if (!stats || stats.isDirectory()) continue;
    const reason = reasonToSkip(file, stats.isSymbolicLink());
    if (!reason) files.push(file);
    // Few HTML files name a variable, so one that is skipped is not worth a mention.
    else if (!file.endsWith('.html')) skipped.push({ file, reason });
  }
  return { files, skipped, paths: paths.filter((path) => !TEST_FILE.test(path)) };
}
