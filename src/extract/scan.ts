import { relative, resolve, sep } from 'node:path';
import { type Issue, SourceError } from '../index.js';
import { createIssue, readTextFile } from '../internal.js';
import { startProgress } from '../cli/output.js';
import type { Facts } from './facts/facts.js';
import { summarize } from './facts/summary.js';
import { readHints } from './files/hints.js';
import { type FileFlags, findSourceFiles, type Skipped } from './files/source-files.js';
import { groupBy, remembered } from './memo.js';
import { createResolver } from './modules/resolver.js';
import { findPackages, type Packages, siblingsOf } from './modules/workspaces.js';
import { isDataFile } from './syntax/data-files.js';
import { Findings, type Place } from './trace/findings.js';
import { openProject } from './trace/project.js';
import { Search } from './trace/search.js';
import { mayRead } from './trace/sieve.js';
import { visit, visitFile } from './trace/visit.js';

export interface FoundVariable {
  readonly name: string;
  readonly facts: Facts;
  readonly reads: readonly Place[];
}

export interface Scan {
  readonly files: number;
  readonly variables: readonly FoundVariable[];
  /** Reads whose name is computed at run time. */
  readonly computed: readonly Place[];
  /** Other places where variables may be read that are not listed. */
  readonly unfollowed: readonly (Place & { readonly reason: string })[];
  readonly skipped: readonly Skipped[];
  readonly warnings: readonly Issue[];
  readonly loadsSchema: boolean;
  /** All the project's files, source or not. */
  readonly paths: readonly string[];
}

/** Parsing takes most of the time. In a larger project, it is spent only on files with a sign of a read. */
const MANY_FILES = 1000;

// The parser's message is left out, since it can quote the code.
function warningFor(file: string, error: unknown): Issue {
  if (error instanceof SourceError) return error.issues[0]!;
  if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
  const line = (error as { loc?: { line: number } }).loc?.line;
  return createIssue({
    code: 'file-malformed',
    file,
    line,
    problem: 'The file does not parse, so its reads are not listed',
  });
}

function warningsOfSiblings(packages: Packages): Issue[] {
  const names = siblingsOf(process.cwd(), packages);
  if (names.length === 0) return [];
  const problem = `What these packages of the workspace read by themselves is not listed: ${names.join(', ')}`;
  return [createIssue({ code: 'file-suspicious', file: 'package.json', problem, hint: 'Run it in their folders too' })];
}

/** Each place once, in order, with its file as the user would name it. */
function placeLister(): <Found extends Place>(places: readonly Found[]) => Found[] {
  const names = new Map<string, string>();
  const nameOf = (file: string): string => remembered(names, file, () => relative('.', file).replaceAll(sep, '/'));
  return (places) =>
    [
      ...new Map(
        places.map((place) => [`${place.line}:${place.file}`, { ...place, file: nameOf(place.file) }]),
      ).values(),
    ].sort((first, second) =>
      first.file === second.file ? first.line - second.line : first.file < second.file ? -1 : 1,
    );
}

export function scan(flags: FileFlags): Scan {
  const { files, skipped, paths } = findSourceFiles(flags);
  const progress = startProgress('scanned', files.length);
  let inWorkspace: ReturnType<Packages> | undefined;
  const packages: Packages = () => (inWorkspace ??= findPackages(process.cwd()));
  const [project, findings] = [openProject(createResolver(packages)), new Findings()];
  const search = new Search(findings, readHints(paths), visit);
  const warnings = warningsOfSiblings(packages);
  for (const file of files) {
    try {
      const text = readTextFile(file, () => undefined);
      if (files.length <= MANY_FILES || isDataFile(file) || mayRead(text))
        visitFile(project.open(resolve(file), text), project, search);
    } catch (error) {
      warnings.push(warningFor(file, error));
    }
    progress.advance();
  }
  progress.end();

  const inOrder = placeLister();
  const bare = ({ file, line }: Place): Place => ({ file, line });
  const byName = groupBy(findings.reads(), ({ name }) => name);
  const variables = [...byName.keys()].sort().map((name) => {
    const reads = byName.get(name) ?? [];
    return { name, facts: summarize(reads), reads: inOrder(reads.map(bare)) };
  });
  const gaps = findings.gaps();
  const computed = inOrder(gaps.filter(({ reason }) => !reason).map(bare));
  const unfollowed = inOrder(gaps.flatMap(({ file, line, reason }) => (reason ? [{ file, line, reason }] : [])));
  return {
    files: files.length,
    variables,
    computed,
    unfollowed,
    skipped,
    warnings,
    loadsSchema: findings.loadsSchema,
    paths,
  };
}
