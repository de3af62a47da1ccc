import { escapeControls, shorten } from '../support/wording.js';

/** What kind of problem an issue is. Later releases may add codes, so give a `switch` over it a default. */
export type IssueCode =
  | 'missing'
  | 'invalid'
  | 'not-allowed'
  | 'suspicious'
  | 'definition'
  | 'encrypted'
  | 'provider'
  | 'file-missing'
  | 'file-unreadable'
  | 'file-malformed'
  | 'file-too-large'
  | 'file-suspicious';

/** One problem or warning, as plain data that is safe to log. It holds no secret, and control characters are escaped. */
export interface Issue {
  /** The kind of problem. Match on this, since the wording of the other fields may change. */
  readonly code: IssueCode;
  /** All the other fields, as sentences. */
  readonly message: string;
  /** Absent when the problem is a whole file's, or a definition's. */
  readonly variable?: string;
  /** The file that set the variable, or that has the problem. */
  readonly file?: string;
  /** The line in that file, counted from 1. */
  readonly line?: number;
  /** What is wrong, without its subject: `is not set`. */
  readonly problem: string;
  /** What the text should be, such as `an integer`. */
  readonly expected?: string;
  /** The text that came: quoted and cut short, or a note that it is hidden. */
  readonly received?: string;
  /** The spec's description. It is the only field that is never cut short, and that may hold line breaks. */
  readonly description?: string;
  /** The spec's example. */
  readonly example?: string;
  /** The likely cause, and what to do. */
  readonly hint?: string;
}

/** A sentence on the likely cause, or on what to do. A falsy one is left out. */
export type Hint = string | false | undefined;

/** What an issue is made from. */
export interface IssueFacts extends Omit<Issue, 'message' | 'hint'> {
  readonly hint?: Hint | readonly Hint[];
}

type IssueFields = Omit<Issue, 'message'>;

const MAX_FIELD_LENGTH = 600;

export function locationOf({ file, line }: { readonly file?: string; readonly line?: number }): string | undefined {
  return file !== undefined && line !== undefined ? `${file}:${line}` : file;
}

function sentence(text: string | undefined, lead = ''): string[] {
  return text ? [`${lead}${text}${/[.?!]$/.test(text) ? '' : '.'}`] : [];
}

function joinHints(hints: IssueFacts['hint']): string | undefined {
  const given = [hints].flat().filter((hint): hint is string => Boolean(hint));
  return [...given.slice(0, -1).flatMap((hint) => sentence(hint)), ...given.slice(-1)].join(' ') || undefined;
}

function composeMessage(facts: IssueFields): string {
  const { variable, problem, expected, received } = facts;
  const location = locationOf(facts);
  const statement = variable === undefined ? problem : `${variable} ${problem}`;
  const contrast = [expected && `expected ${expected}`, received && `got ${received}`].filter(Boolean).join('; ');
  return [
    ...sentence(contrast ? `${statement}: ${contrast}` : statement, location === undefined ? '' : `${location}: `),
    ...sentence(facts.hint),
    ...sentence(facts.description?.replace(/\n\s*/g, ' '), 'About: '),
    ...sentence(facts.example, 'Example: '),
  ].join(' ');
}

/** Removes the indentation of a template literal, whose first line may have none. */
function unindent(text: string): string[] {
  const lines = text.split(/\r\n?|\n/).map((line) => line.trimEnd().replaceAll('\t', '  '));
  const margin = lines.slice(1).reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line, index) => (index > 0 ? line.slice(margin) : line));
}

function safeField(key: string, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (key === 'description') return unindent(value).map(escapeControls).join('\n').trim();
  return escapeControls(shorten(value, MAX_FIELD_LENGTH));
}

/** Every issue is built here. Given an issue with some fields changed, this writes its message again. */
export function createIssue(facts: IssueFacts): Issue {
  const fields = Object.entries({ ...facts, hint: joinHints(facts.hint) })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => [key, safeField(key, value)]);
  const safe = Object.fromEntries(fields) as IssueFields;
  return Object.freeze({ ...safe, message: composeMessage(safe) });
}

/** The same issue, with more hints after its own. */
export function withHints(issue: Issue, ...hints: Hint[]): Issue {
  return hints.some(Boolean) ? createIssue({ ...issue, hint: [issue.hint, ...hints] }) : issue;
}
