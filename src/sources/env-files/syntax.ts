import type { IssueFacts } from '../../errors/issues.js';

/** A warning names a variable and a line. It never quotes the file, because any line may hold a secret. */
export type Warn = (facts: Omit<IssueFacts, 'code'>) => void;

export interface Assignment {
  readonly line: number;
  /** The offset of the first character after the `=` that is not white space. */
  readonly valueAt: number;
}

type WarnOfLine = (problem: string, hint: string, variable?: string) => void;

const ASSIGNMENT = /^(?:export\s+)?([\w.-]+)(?:\s*=|:(?:\s|$))/;
const NOT_SPACE = /\S/g;
// A drive, a folder such as .\ or %TEMP%\, a \r that ends no line, or a backslash that escapes nothing.
const MEANT_BACKSLASH = /(?:^|[;=])(?:[A-Za-z]:|\.\.?|~|%\w+%)\\|\\(?:r\w|(?![nrt"'$/\n]|u[\dA-Fa-f]{4}))/;

function lineEnd(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

/** As in dotenv: the last quote up to the first unescaped one that only a comment follows. */
function closingQuote(text: string, opening: number): number {
  const mark = text.charAt(opening);
  const endsValue = /[^\S\n]*(?:[#\n]|$)/y;
  let closing = -1;
  for (let at = text.indexOf(mark, opening + 1); at >= 0; at = text.indexOf(mark, at + 1)) {
    endsValue.lastIndex = at + 1;
    if (endsValue.test(text)) closing = at;
    if (text[at - 1] !== '\\') break;
  }
  return closing;
}

function checkUnquoted(name: string, value: string, warn: WarnOfLine): void {
  const hash = value.indexOf('#');
  const kept = (hash < 0 ? value : value.slice(0, hash)).trim();
  const mark = kept.charAt(0);
  if (/["'`]/.test(mark) && (kept.length === 1 || !kept.endsWith(mark))) {
    warn('has a quote that does not close at the end of its value', 'The quote is read as part of the value', name);
  } else if (/[\u2018-\u201f]/.test(mark)) {
    warn('starts with a typographic quote, which is read as part of the value', 'Use a straight quote', name);
  }
  if (hash === 0 || (hash > 0 && /\S/.test(value.charAt(hash - 1)))) {
    warn('is cut short by a #, which starts a comment', 'Put the value in quotes to keep it whole', name);
  }
}

function checkDoubleQuoted(name: string, value: string, warn: WarnOfLine): void {
  if (!/\\[nr]/.test(value) || !MEANT_BACKSLASH.test(value)) return;
  const hint = 'Use single quotes to keep the backslashes. If a line break is meant, type a real one';
  warn('has \\n or \\r in double quotes, which turn them into line breaks', hint, name);
}

/** Checks the value that starts at `start`, and returns the end of its last line. */
function scanValue(text: string, start: number, name: string, warn: WarnOfLine): number {
  const end = lineEnd(text, start);
  const value = text.slice(start, end);
  const opening = end - value.trimStart().length;
  const closing = opening < end && /["'`]/.test(text.charAt(opening)) ? closingQuote(text, opening) : -1;
  if (closing < 0) {
    checkUnquoted(name, value, warn);
    return end;
  }
  if (text[opening] === '"') checkDoubleQuoted(name, text.slice(opening + 1, closing), warn);
  if (closing > end && /\n(?:export )?[A-Z][A-Z\d_]*=[^=\s]/.test(text.slice(end, closing))) {
    warn('has a quoted value that takes in a later line of the form NAME=value', 'Is a closing quote missing?', name);
  }
  return lineEnd(text, closing);
}

/** Finds where each name is set, and warns of what looks like a mistake. The values are dotenv's business. */
export function findAssignments(text: string, file: string, warnOfFile: Warn): Map<string, Assignment> {
  const assignments = new Map<string, Assignment>();
  let line = 1;
  const warn: WarnOfLine = (problem, hint, variable) => warnOfFile({ file, line, variable, problem, hint });

  for (let start = 0; start < text.length; line++) {
    const firstEnd = lineEnd(text, start);
    const statement = text.slice(start, firstEnd).trimStart();
    const [head, name] = ASSIGNMENT.exec(statement) ?? [];
    let end = firstEnd;
    if (head !== undefined && name !== undefined) {
      const earlier = assignments.get(name);
      if (earlier) warn(`is already set on line ${earlier.line}`, 'The later value wins', name);
      const headEnd = firstEnd - statement.length + head.length;
      NOT_SPACE.lastIndex = headEnd;
      assignments.set(name, { line, valueAt: NOT_SPACE.exec(text)?.index ?? text.length });
      end = scanValue(text, headEnd, name, warn);
    } else if (statement !== '' && !statement.startsWith('#')) {
      warn('This line sets nothing', 'Write NAME=value, or start a comment with #');
    }
    for (let at = firstEnd; at < end; at = lineEnd(text, at + 1)) line++;
    start = end + 1;
  }
  return assignments;
}
