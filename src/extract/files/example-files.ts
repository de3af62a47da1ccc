import { readdirSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { SourceError } from '../../index.js';
import { type OnWarning, readEnvFileEntries, readTextFile } from '../../internal.js';
import { isFile } from '../../project/index.js';
import { descriptionFrom, NO_DESCRIPTION } from '../syntax/comments.js';
import { workspaceRootOf } from './workspaces.js';

/** What a .env file says of a variable. */
export interface ExampleEntry {
  readonly text: string;
  readonly isCommentedOut?: boolean;
  /** Its comment, as a description. */
  readonly comment?: string;
  /** Whether its comment calls it one of these. */
  readonly label?: 'optional' | 'required';
}

export type ExampleEntries = ReadonlyMap<string, ExampleEntry>;

const EXAMPLE_NAME =
  /^(?:[._]?env(?:[._-][a-z]+)*[._-](?:example|sample|template|dist|defaults)(?:[.-][a-z]+)?|\.?(?:example|sample|template|dist|defaults)\.env|\.dev\.vars\.example)$/i;
const NOT_ENV_FORMAT = /\.(?:[cm]?[jt]s|json|ya?ml|toml|md)$/;
const COMMENTED_OUT = /^[ \t]*#+[ \t]*(?:export +)?([A-Z][A-Z\d_]*) ?=(.*)$/;
const LABEL = /^\W*(optional|required)\b(?! (?:if|for|when|only|to|in|unless)\b)|[([](optional|required)[)\]]/i;

/** The variables that a file sets. Lines of an unquoted PEM key parse as names too, so they are filtered out. */
export function readEnvEntries(file: string, onWarning: OnWarning): Map<string, ExampleEntry & { line?: number }> {
  const entries = [...readEnvFileEntries([{ path: file, optional: true }], onWarning).values()];
  const isName = (name: string, text: string): boolean =>
    text === '' ? /^(?:[A-Z_][A-Z\d_.-]*|[a-z_][a-z\d_.-]*)$/.test(name) : text !== '=';
  return new Map(
    entries
      .filter(({ variable, text }) => isName(variable, text))
      .map(({ variable, text, place }) => [variable, { text, line: place.line }]),
  );
}

function commentOn(lines: readonly string[], index: number): Pick<ExampleEntry, 'comment' | 'label'> {
  let first = index;
  while (first > 0 && /^\s*#/.test(lines[first - 1]!) && !COMMENTED_OUT.test(lines[first - 1]!)) first--;
  // A bare # closes a heading.
  if (/^\s*#+\s*$/.test(lines[index - 1] ?? '') && /^\s*#+\s*$/.test(lines[first] ?? '')) first = index;
  const headsSeveral =
    first === index - 1 && (/^\w/.test(lines[index + 1] ?? '') || COMMENTED_OUT.test(lines[index + 1] ?? ''));

  const above = lines.slice(first, index).map((line) => line.replace(/^\s*#+/, ''));
  // A comment on the variable's own line cannot be about its neighbours, so it comes first.
  const own = splitComment(lines[index] ?? '')[1]?.trim() ?? '';
  const comment =
    (own && !NO_DESCRIPTION.test(own) ? own : undefined) ??
    descriptionFrom(above, headsSeveral || /^\s*##/.test(lines[first] ?? ''));
  const [, leading, bracketed] = LABEL.exec(own) ?? LABEL.exec(comment ?? above.at(-1) ?? '') ?? [];
  return { comment, label: (leading ?? bracketed)?.toLowerCase() as ExampleEntry['label'] };
}

/** A line of an example, and its trailing comment if it has one. */
function splitComment(line: string): [setting: string, comment?: string] {
  const [, setting = line, comment] =
    /^([^=]*=[ \t]*(?:"[^"]*"|'[^']*'|[^#]*?))(?<![ \t])[ \t]+#(.*)$/.exec(line) ?? [];
  return [setting, comment];
}

function readExample(file: string, onWarning: OnWarning): ExampleEntries {
  const lines = readTextFile(file, () => undefined).split('\n');
  const samples = new Map<string, ExampleEntry>();
  for (const [index, line] of lines.entries()) {
    const [, name, rest = ''] = COMMENTED_OUT.exec(splitComment(line)[0]) ?? [];
    const text = rest.trim().replace(/^(["'])(.*)\1$/, '$2');
    if (name && !samples.has(name)) samples.set(name, { text, isCommentedOut: true, ...commentOn(lines, index) });
  }
  for (const [name, { text, line = 0 }] of readEnvEntries(file, onWarning)) {
    const { comment = samples.get(name)?.comment, label } = commentOn(lines, line - 1);
    samples.set(name, { text, comment, label });
  }
  return samples;
}

export function isExampleFile(path: string): boolean {
  return EXAMPLE_NAME.test(basename(path)) && !NOT_ENV_FORMAT.test(path) && isFile(path);
}

/** Reads the working folder's example files, or else those among `paths`. An unreadable file gives a warning. */
export function readExamples(paths: readonly string[], onWarning: OnWarning): Map<string, ExampleEntries> {
  // The folder is listed directly, because a `.env*` pattern in .gitignore often hides the example too.
  const own = readdirSync('.').filter(isExampleFile);
  const examples = new Map<string, ExampleEntries>();
  for (const file of (own.length > 0 ? own : paths.filter(isExampleFile)).sort()) {
    try {
      examples.set(file, readExample(file, onWarning));
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      error.issues.forEach((issue) => onWarning(issue));
    }
  }
  return examples;
}

/** The example files at the root of the workspace that the working folder is in. */
export function readWorkspaceExamples(onWarning: OnWarning): ExampleEntries[] {
  const root = relative('.', workspaceRootOf(process.cwd()));
  const files = root === '' ? [] : readdirSync(root).map((name) => join(root, name));
  return [...readExamples(files, onWarning).values()];
}
