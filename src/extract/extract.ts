import { relative, resolve, sep } from 'node:path';

import { type Issue, SourceError } from '../index.js';
import { createIssue, readTextFile } from '../internal.js';
import { groupBy } from './cache.js';
import { type EnvLoader, envLoaderIn } from './files/env-loaders.js';
import { readKnownNames } from './files/known-names.js';
import { leavesWorkingFolder, type SourceFile, withImports } from './files/imports.js';
import { createResolver, type Resolver } from './files/resolve-import.js';
import { type FileOptions, findSourceFiles, type SkippedFile } from './files/source-files.js';
import {
  findPackages,
  type Package,
  type Packages,
  prismaSchemasIn,
  workspaceDependencies,
} from './files/workspaces.js';
import { combineFindings, type VariableUsage } from './inference/combine.js';
import { isScript } from './inference/timing.js';
import { createInterpreter } from './interpreter/interpreter.js';
import { Findings, type FileLine } from './search/findings.js';
import { planSearch } from './search/file-prefilter.js';
import { Search } from './search/search.js';
import { bundlerConstantsIn, isBundlerConfig, namesAssignedIn } from './search/set-by-app.js';
import { visit, visitFile } from './search/visit.js';
import { scriptOf } from './syntax/embedded-code.js';

export interface ExtractOptions extends FileOptions {
  /** Works out each variable's `safeDefaults`, which takes time. */
  readonly provesDefaults?: boolean;
  /** Called with the number of files, before the first is scanned. */
  readonly startProgress?: (total: number) => { advance(): void; end(): void };
}

export interface FoundVariable {
  readonly name: string;
  readonly usage: VariableUsage;
  readonly reads: readonly FileLine[];
  /** Some code assigns it, as in `process.env.A = 'a'`. */
  readonly isAssigned: boolean;
  /** A bundler's config replaces its reads with a value of its own, so the environment has no say. */
  readonly isBundlerConstant: boolean;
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
  /** Each way in which the app's code loads .env files. */
  readonly envLoaders: readonly EnvLoader[];
  /** All the project's files, source or not. */
  readonly paths: readonly string[];
}

// The parser's message is left out, since it can quote the code.
function warningFor(path: string, error: unknown): Issue {
  if (error instanceof SourceError) return error.issues[0]!;
  if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
  const line = (error as { loc?: { line: number } }).loc?.line;
  return createIssue({
    code: 'file-malformed',
    file: displayName(path),
    line,
    problem: 'The file does not parse, so its reads are not listed',
  });
}

function warningsOfUnreached(dependencies: readonly Package[], files: readonly SourceFile[]): Issue[] {
  const unreached = dependencies.filter(({ folder }) => !files.some(({ path }) => path.startsWith(folder + sep)));
  if (unreached.length === 0) return [];
  const names = unreached.map(({ manifest }) => manifest.name).join(', ');
  const problem = `What these packages of the workspace read by themselves is not listed: ${names}`;
  const hint = 'No import was found that leads to their source';
  return [createIssue({ code: 'file-suspicious', file: 'package.json', problem, hint })];
}

function displayName(path: string): string {
  return relative('.', path).replaceAll(sep, '/');
}

/** Each line once, in order, with its file relative to the working folder. */
function sortedLines<Found extends FileLine>(lines: readonly Found[]): Found[] {
  const once = new Map(lines.map((found) => [`${found.line}:${found.file}`, found]));
  return [...once.values()]
    .map((found) => ({ ...found, file: displayName(found.file) }))
    .sort((first, second) =>
      first.file === second.file ? first.line - second.line : first.file < second.file ? -1 : 1,
    );
}

/** Reads the files and their imports. With `followsOutside`, files that they import from other folders are added. */
function readSources(
  paths: readonly string[],
  resolveImport: Resolver,
  followsOutside: boolean,
): { files: SourceFile[]; warnings: Issue[] } {
  const files: SourceFile[] = [];
  const warnings: Issue[] = [];
  // The loop also visits the paths that it adds.
  const queue = new Set(paths.map((path) => resolve(path)));
  for (const path of queue) {
    try {
      const text = readTextFile(displayName(path), () => undefined);
      const file = withImports(path, scriptOf(text, path), resolveImport);
      if (path.endsWith('.html') && file.text.trim() === '') continue;
      files.push(file);
      if (followsOutside) file.imports.filter(leavesWorkingFolder).forEach(({ target }) => queue.add(target));
    } catch (error) {
      warnings.push(warningFor(path, error));
    }
  }
  return { files, warnings };
}

/** Finds the variables that the code in the working folder reads, and that of the workspace's files that it imports. */
export function extractVariables(options: ExtractOptions): Extraction {
  const { files: own, skipped, paths } = findSourceFiles(options);
  let inWorkspace: ReturnType<Packages> | undefined;
  const packages: Packages = () => (inWorkspace ??= findPackages(process.cwd()));
  const resolveImport = createResolver(packages);
  const dependencies = options.globs ? [] : workspaceDependencies(process.cwd(), packages);
  const roots = [...own, ...dependencies.flatMap(prismaSchemasIn)];
  const { files, warnings } = readSources(roots, resolveImport, !options.globs);
  warnings.unshift(...warningsOfUnreached(dependencies, files));

  const knownNames = readKnownNames(paths);
  const planFor = planSearch(files, knownNames);
  const interpreter = createInterpreter(resolveImport);
  const findings = new Findings(options.provesDefaults === true);
  const search = new Search(findings, knownNames, visit);
  const progress = options.startProgress?.(files.length);
  const constants = new Map<string, string>();
  for (const file of files) {
    try {
      const plan = planFor(file);
      if (plan) {
        const frame = interpreter.open(file.path, file.text);
        visitFile(frame, plan, interpreter, search);
        if (isBundlerConfig(file.path)) bundlerConstantsIn(frame).forEach((name) => constants.set(name, file.path));
      }
    } catch (error) {
      warnings.push(warningFor(file.path, error));
    }
    progress?.advance();
  }
  progress?.end();

  const lineOf = ({ file, line }: FileLine): FileLine => ({ file, line });
  const ofApp = files.filter(({ path }) => !isScript(path));
  const assigned = new Set(ofApp.flatMap(namesAssignedIn));
  const variables = [...groupBy(findings.reads(), ({ name }) => name)]
    .sort(([first], [second]) => (first < second ? -1 : 1))
    .map(([name, reads]) => ({
      name,
      usage: combineFindings(reads),
      reads: sortedLines(reads.map(lineOf)),
      isAssigned: assigned.has(name),
      isBundlerConstant:
        constants.has(name) && !reads.some(({ file, isDeclaration }) => isDeclaration || file === constants.get(name)),
    }));
  const unresolved = findings.unresolved();
  return {
    files: files.length,
    variables,
    computed: sortedLines(unresolved.filter(({ reason }) => !reason).map(lineOf)),
    unfollowed: sortedLines(unresolved.flatMap(({ file, line, reason }) => (reason ? [{ file, line, reason }] : []))),
    skipped,
    warnings,
    loadsSchema: findings.loadsSchema,
    envLoaders: ofApp.flatMap((file) => envLoaderIn(file) ?? []),
    paths,
  };
}
