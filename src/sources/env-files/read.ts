import { SourceError } from '../../errors/errors.js';
import { createIssue } from '../../errors/issues.js';
import { needNode } from '../../errors/need-node.js';
import { isPath } from '../from.js';
import type { FilePlace, OnWarning } from '../source.js';
import { readTextFile, toPath } from '../text-file.js';
import type { EnvFile } from './open.js';
import { findAssignments, type Warn } from './syntax.js';

const MAX_WARNINGS = 100;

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
  readonly overridden?: EnvFileEntry;
}

function readFile(file: string, onWarning: OnWarning): EnvFileEntry[] {
  const content = readTextFile(file, onWarning);
  // The same values as dotenv's default parser, whose pattern is quadratic on some files.
  const values = needNode('envFiles').loadDotenv().parse(content, { fast: true });
  const warn = limitWarnings(onWarning);
  const assignments = findAssignments(content, file, warn);
  for (const [variable, { line }] of assignments) {
    if (Object.hasOwn(values, variable)) continue;
    const hint = 'Is it read as the value of the line above?';
    warn({ file, line, variable, problem: 'is not set by this line', hint });
  }
  return Object.entries(values).map(([variable, text]) => {
    const { line, valueAt } = assignments.get(variable) ?? {};
    const isLiteral = valueAt !== undefined && content.startsWith(`'${text}'`, valueAt);
    return { variable, place: { file, line }, text, isLiteral };
  });
}

function readIfThere(envFile: EnvFile, onWarning: OnWarning): EnvFileEntry[] {
  const { path, optional } = isPath(envFile) ? { path: envFile, optional: false } : envFile;
  try {
    return readFile(toPath(path), onWarning);
  } catch (error) {
    if (optional && error instanceof SourceError && error.issues[0]?.code === 'file-missing') return [];
    throw error;
  }
}

/** For each name, the entry of the last file that sets it. */
export function readEnvFileEntries(envFiles: readonly EnvFile[], onWarning: OnWarning): Map<string, EnvFileEntry> {
  const entries = new Map<string, EnvFileEntry>();
  for (const entry of envFiles.flatMap((envFile) => readIfThere(envFile, onWarning))) {
    entries.set(entry.variable, { ...entry, overridden: entries.get(entry.variable) });
  }
  return entries;
}
