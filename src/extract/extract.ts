import { relative, resolve, sep } from 'node:path';

import { type Issue, SourceError } from '../index.js';
import { createIssue, readTextFile } from '../internal.js';
import { groupBy, cached } from './cache.js';
import { readKnownNames } from './files/known-names.js';
import { createResolver } from './files/resolve-import.js';
import { type FileOptions, findSourceFiles, type SkippedFile } from './files/source-files.js';
import { findPackages, type Packages, workspaceDependencies } from './files/workspaces.js';
import { combineFindings } from './inference/combine.js';
import type { InferredSpec } from './inference/inferred-spec.js';
import { createInterpreter } from './interpreter/interpreter.js';
import { Findings, type FileLine } from './search/findings.js';
import { mayRead } from './search/prefilter.js';
import { Search } from './search/search.js';
import { visit, visitFile } from './search/visit.js';
import { isDataFile } from './syntax/embedded-code.js';

export interface ExtractOptions extends FileOptions {
  /** Called with the number of files, before the first is scanned. */
  readonly startProgress?: (total: number) => { advance(): void; end(): void };
}

export interface FoundVariable {
  readonly name: string;
  readonly inferred: InferredSpec;
  readonly reads: readonly FileLine[];
}

export interface Extraction {
  readonly files: number;
  readonly variables: readonly FoundVariable[];
  /** Reads whose name is computed at run time. */
  readonly computed: readonly FileLine[];
  /** Other places where variables may be read that are not listed. */
  readonly unfollowed: readonly (FileLine & { readonly reason: string })[];
  readonly skipped: readonly SkippedFile[];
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
  const names = workspaceDependencies(process.cwd(), packages);
  if (names.length === 0) return [];
  const problem = `What these packages of the workspace read by themselves is not listed: ${names.join(', ')}`;
  return [createIssue({ code: 'file-suspicious', file: 'package.json', problem, hint: 'Run it in their folders too' })];
}

/** Each place once, in order, with its file as the user would name it. */
function placeLister(): <Found extends FileLine>(places: readonly Found[]) => Found[] {
  const names = new Map<string, string>();
  const nameOf = (file: string): string => cached(names, file, () => relative('.', file).replaceAll(sep, '/'));
  return (places) =>
    [
      ...new Map(
        places.map((place) => [`${place.line}:${place.file}`, { ...place, file: nameOf(place.file) }]),
      ).values(),
    ].sort((first, second) =>
      first.file === second.file ? first.line - second.line : first.file < second.file ? -1 : 1,
    );
}

export function extractVariables(options: ExtractOptions): Extraction {
  const { files, skipped, paths } = findSourceFiles(options);
  const progress = options.startProgress?.(files.length);
  let inWorkspace: ReturnType<Packages> | undefined;
  const packages: Packages = () => (inWorkspace ??= findPackages(process.cwd()));
  const [project, findings] = [createInterpreter(createResolver(packages)), new Findings()];
  const search = new Search(findings, readKnownNames(paths), visit);
  const warnings = warningsOfSiblings(packages);
  for (const file of files) {
    try {
      const text = readTextFile(file, () => undefined);
      if (files.length <= MANY_FILES || isDataFile(file) || mayRead(text))
        visitFile(project.open(resolve(file), text), project, search);
    } catch (error) {
      warnings.push(warningFor(file, error));
    }
    progress?.advance();
  }
  progress?.end();

  const inOrder = placeLister();
  const bare = ({ file, line }: FileLine): FileLine => ({ file, line });
  const byName = groupBy(findings.reads(), ({ name }) => name);
  const variables = [...byName.keys()].sort().map((name) => {
    const reads = byName.get(name) ?? [];
    return { name, inferred: combineFindings(reads), reads: inOrder(reads.map(bare)) };
  });
  const unresolved = findings.unresolved();
  const computed = inOrder(unresolved.filter(({ reason }) => !reason).map(bare));
  const unfollowed = inOrder(unresolved.flatMap(({ file, line, reason }) => (reason ? [{ file, line, reason }] : [])));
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
