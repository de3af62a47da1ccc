import { SourceError } from '../../errors/errors.js';
import { createIssue } from '../../errors/issues.js';
import { needNode } from '../../errors/need-node.js';
import { isPath } from '../from.js';
import type { FilePlace, OnWarning } from '../source.js';
import { readTextFile, toPath } from '../text-file.js';
import type { EnvFile } from './open.js';
import { type Assignment, findAssignments, type Warn } from './syntax.js';

const MAX_WARNINGS = 100;
const NOT_SPACE = /\S/g;

/** Passes each warning on once, up to a limit. */
export function limitWarnings(onWarning: OnWarning): Warn {
  const given = new Set<string>();
  return (facts) => {
    if (given.size > MAX_WARNINGS) return;
    const { file, line } = facts;
    const shown = given.size < MAX_WARNINGS ? facts : { file, line, problem: 'More warnings follow' };
    const warning = createIssue({ code: 'file-suspicious', ...shown });
    if (given.has(warning.message)) return;
    given.add(warning.message);
    onWarning(warning);
  };
}

/** What one .env file says of one variable. */
export interface EnvFileEntry {
  readonly variable: string;
  readonly place: FilePlace;
  readonly text: string;
  /** The value is in single quotes, so it is never expanded. */
  readonly isLiteral: boolean;
  /** The entry of an earlier file that this one overrides. */
  overridden?: EnvFileEntry;
  /** `text` was ciphertext in the file. */
  readonly isDecrypted?: boolean;
  /** `text` is ciphertext, and this says why it could not be decrypted. */
  readonly whyEncrypted?: string;
}

export interface ParsedEnvFile {
  readonly path: string;
  /** One for each variable. */
  readonly entries: readonly EnvFileEntry[];
}

/** The path of the file called `name` in the same folder. */
export function siblingOf(path: string, name: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1) + name;
}

function parseValues(text: string): Record<string, string> {
  // This gives the same values as dotenv's default parser, whose pattern is quadratic on some files.
  return needNode('envFiles').loadDotenv().parse(text, { fast: true });
}

/** dotenv cuts a secret manager's reference at its #. Without that key, it would stand for the whole secret. */
function wholeReference(content: string, { start, end }: Assignment, text: string): string {
  return text.startsWith('ref+') && content.startsWith(text, start) ? content.slice(start, end) : text;
}

/** The value of one assignment, even if a later line overrides it. */
export function valueOfAssignment(content: string, assignment: Assignment): string {
  return wholeReference(
    content,
    assignment,
    parseValues(`A=${content.slice(assignment.start, assignment.end)}`).A ?? '',
  );
}

/** `content` has Unix line ends. */
export function parseEnvText(content: string, file: string, onWarning: OnWarning): EnvFileEntry[] {
  const values = parseValues(content);
  const warn = limitWarnings(onWarning);
  const assignments = findAssignments(content, file, warn);
  let unused = assignments.size;
  const entries = Object.keys(values).map((variable) => {
    const assignment = assignments.get(variable);
    if (assignment) unused--;
    const text = assignment ? wholeReference(content, assignment, values[variable]!) : values[variable]!;
    const isLiteral = assignment !== undefined && isInSingleQuotes(content, assignment, text);
    return { variable, place: { file, line: assignment?.line }, text, isLiteral, overridden: undefined };
  });
  if (unused === 0) return entries;
  for (const { variable, line } of assignments.values()) {
    const hint = 'Is it read as the value of the line above?';
    if (!Object.hasOwn(values, variable)) warn({ file, line, variable, problem: 'is not set by this line', hint });
  }
  return entries;
}

function isInSingleQuotes(content: string, { start, end }: Assignment, text: string): boolean {
  // dotenv also reads a quoted value that starts on a line after the name.
  NOT_SPACE.lastIndex = start;
  const opening = start === end && NOT_SPACE.test(content) ? NOT_SPACE.lastIndex - 1 : start;
  return content[opening] === "'" && content.startsWith(`'${text}'`, opening);
}

/** Python users often call their virtualenv .env. A folder with another name is more likely a wrong path. */
function isFolderNamedEnv(path: string): boolean {
  return /(?:^|[/\\])(?:\.?env(?:\.[^/\\]+)?|[^/\\]+\.env)$/.test(path) && needNode('envFiles').isFolder(path);
}

/** Reads the files that exist. A missing file is an error, unless it is optional. */
export function readEnvFiles(envFiles: readonly EnvFile[], onWarning: OnWarning): ParsedEnvFile[] {
  return envFiles.flatMap((envFile) => {
    const { path: given, optional } = isPath(envFile) ? { path: envFile, optional: false } : envFile;
    const path = toPath(given);
    try {
      return [{ path, entries: parseEnvText(readTextFile(path, onWarning), path, onWarning) }];
    } catch (error) {
      const isMissing = error instanceof SourceError && error.issues[0]?.code === 'file-missing';
      if (optional && (isMissing || isFolderNamedEnv(path))) return [];
      throw error;
    }
  });
}

/** For each name, the entry of the last file that sets it, linked to those that it overrides. */
export function mergeEntries(files: readonly ParsedEnvFile[]): Map<string, EnvFileEntry> {
  const merged = new Map<string, EnvFileEntry>();
  for (const { entries } of files) {
    for (const entry of entries) {
      entry.overridden = merged.get(entry.variable);
      merged.set(entry.variable, entry);
    }
  }
  return merged;
}
