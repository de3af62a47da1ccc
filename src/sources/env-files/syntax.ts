// Finds where a .env file sets each variable, and warns of likely mistakes. dotenv gives the values, but no positions.
import type { IssueFacts } from '../../errors/issues.js';

/** A warning names a variable and a line. It never quotes the file, because any line may hold a secret. */
export type Warn = (facts: Omit<IssueFacts, 'code'>) => void;

export interface Assignment {
  readonly variable: string;
  readonly line: number;
  /** The offsets of the value, with its quotes and without the space or comment around it. */
  readonly start: number;
  readonly end: number;
  /** The assignment to the same variable on an earlier line. */
  readonly earlier: Assignment | undefined;
}

type Mistake = readonly [problem: string, hint: string];

const SETS_NOTHING: Mistake = ['This line sets nothing', 'Write NAME=value, or start a comment with #'];
const UNCLOSED_QUOTE: Mistake = [
  'has a quote that does not close at the end of its value',
  'The quote is read as part of the value',
];
const TYPOGRAPHIC_QUOTE: Mistake = [
  'starts with a typographic quote, which is read as part of the value',
  'Use a straight quote',
];
const CUT_SHORT: Mistake = ['is cut short by a #, which starts a comment', 'Put the value in quotes to keep it whole'];
const LOST_BACKSLASH: Mistake = [
  'has \\n or \\r in double quotes, which turn them into line breaks',
  'Use single quotes to keep the backslashes. If a line break is meant, type a real one',
];
const SWALLOWED_LINE: Mistake = [
  'has a quoted value that takes in a later line of the form NAME=value',
  'Is a closing quote missing?',
];
const JSON_WITH_LINE_BREAK: Mistake = [
  'is JSON in double quotes, which turn its \\n or \\r into a line break that JSON does not allow',
  'Put the JSON in single quotes',
];
const JSON_CUT_AT_LINE_END: Mistake = [
  'is JSON over several lines, and only its first line is read',
  'Put the JSON in single quotes',
];

// Most lines have this form, which can hold none of the mistakes. One match then takes the place of all the checks.
const PLAIN_LINE = /([\w.-]+)=("[^"\\\n]*"|'[^'\\\n]*'|[\w/][^\s#]*)(?: +#[^\n]*)?(?:\n|$)/y;
const NAME = /[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:(?:[^\S\n]|(?=\n|$)))/y;
const NO_STATEMENT = /\s*(?!(?:export\s+)?[\w.-]+\s*=)[^\s#]/y;
const SPACE = /[^\S\n]*/y;
// The # of a reference such as ref+vault://shop#/password names a key of the secret, and starts no comment.
const UNQUOTED = /(?:ref\+[a-z\d]+:\/\/[^\s#]*#(?=[^\s#]))?[^#\n]*/y;
const COMMENT_OR_LINE_END = /[^\S\n]*(?:[#\n]|$)/y;
// A drive, a folder such as .\ or %TEMP%\, a \r that ends no line, or a backslash that escapes nothing.
const MEANT_BACKSLASH = /(?:^|[;=])(?:[A-Za-z]:|\.\.?|~|%\w+%)\\|\\(?:r\w|(?![nrt"'$/\n]|u[\dA-Fa-f]{4}))/;
const COLOUR = /^#[\da-f]{6}(?:[\da-f]{2})?\b/i;
// One word such as `#general` is likely a value. Several, as in `#put yours here`, are a note.
const ONE_WORD = /^#\S+(?:\s*$|\s+#)/;

/** Where a match of a sticky pattern ends, or -1. */
function endOfMatch(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

function lineEnd(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

function isQuote(character: string): boolean {
  return character === '"' || character === "'" || character === '`';
}

/** As in dotenv: the last quote up to the first unescaped one that only a comment follows. */
function closingQuote(text: string, opening: number): number {
  const quote = text.charAt(opening);
  let closing = -1;
  for (let at = text.indexOf(quote, opening + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    if (endOfMatch(COMMENT_OR_LINE_END, text, at + 1) >= 0) closing = at;
    if (text[at - 1] !== '\\') break;
  }
  return closing;
}

function losesBackslash(quoted: string): boolean {
  return (
    quoted.includes('\\') &&
    quoted.startsWith('"') &&
    /\\[nr]/.test(quoted) &&
    MEANT_BACKSLASH.test(quoted.slice(1, -1))
  );
}

function swallowsLine(quoted: string): boolean {
  return quoted.includes('\n') && /\n(?:export )?[A-Z][A-Z\d_]*=[^=\s]/.test(quoted);
}

function mistakeInUnquoted(value: string, continues: () => boolean): Mistake | undefined {
  const first = value.charAt(0);
  if (/^"?[[{]/.test(value)) {
    if (value.split(/[[{]/).length > value.split(/[\]}]/).length && continues()) return JSON_CUT_AT_LINE_END;
    if (first === '"' && value.endsWith('"') && /\\[nr]/.test(value)) return JSON_WITH_LINE_BREAK;
  }
  if (isQuote(first) && (value.length === 1 || !value.endsWith(first))) return UNCLOSED_QUOTE;
  return first >= '\u2018' && first <= '\u201f' ? TYPOGRAPHIC_QUOTE : undefined;
}

/** Whether the comment that starts at `hash` was likely meant as part of the value. */
function isCutShort(text: string, hash: number, isValueEmpty: boolean): boolean {
  const followsSpace = /\s/.test(text.charAt(hash - 1));
  if (!isValueEmpty) return !followsSpace;
  const comment = text.slice(hash, lineEnd(text, hash));
  return COLOUR.test(comment) || (!followsSpace && ONE_WORD.test(comment));
}

/** Whether more JSON follows the line that `from` is in: anything but a comment, a `NAME=` or the end of the text. */
function goesOn(text: string, from: number): boolean {
  return endOfMatch(NO_STATEMENT, text, lineEnd(text, from)) >= 0;
}

/** An assignment and the earlier ones to its variable. */
export function withEarlier(last: Assignment): Assignment[] {
  const all = [last];
  for (let each = last.earlier; each; each = each.earlier) all.push(each);
  return all;
}

/** The last assignment to each variable, in text that has Unix line ends. */
export function findAssignments(text: string, file: string, warn: Warn, warnOfRepeat = warn): Map<string, Assignment> {
  const assignments = new Map<string, Assignment>();
  let line = 1;
  // The lines after a JSON value's first get no warnings of their own.
  let isInJson = false;

  function report(variable: string | undefined, [problem, hint]: Mistake): void {
    warn({ file, line, variable, problem, hint });
  }

  /** Checks the value that starts at `start`, and gives its end. */
  function readValue(variable: string, start: number): number {
    const closing = isQuote(text.charAt(start)) ? closingQuote(text, start) : -1;
    if (closing >= 0) {
      const quoted = text.slice(start, closing + 1);
      if (losesBackslash(quoted)) report(variable, LOST_BACKSLASH);
      if (swallowsLine(quoted)) report(variable, SWALLOWED_LINE);
      return closing + 1;
    }
    const stop = endOfMatch(UNQUOTED, text, start);
    const value = text.slice(start, stop).trimEnd();
    const mistake = mistakeInUnquoted(value, () => goesOn(text, stop));
    if (mistake) report(variable, mistake);
    if (text[stop] === '#' && isCutShort(text, stop, value === '')) report(variable, CUT_SHORT);
    if (mistake === JSON_CUT_AT_LINE_END) isInJson = true;
    return start + value.length;
  }

  /** Reads the statement that starts at `from`, which may span lines, and gives the offset of the line after it. */
  function readStatement(from: number): number {
    let next = lineEnd(text, from);
    NAME.lastIndex = from;
    const variable = NAME.exec(text)?.[1];
    if (variable === undefined) {
      if (!isInJson && endOfMatch(COMMENT_OR_LINE_END, text, from) < 0) report(undefined, SETS_NOTHING);
      return next + 1;
    }
    const afterName = NAME.lastIndex;
    isInJson &&= text[afterName - 1] !== '=';
    const earlier = assignments.get(variable);
    if (earlier) {
      const problem = `is already set on line ${earlier.line}`;
      warnOfRepeat({ file, line, variable, problem, hint: 'The later value wins' });
    }
    const start = endOfMatch(SPACE, text, afterName);
    const end = readValue(variable, start);
    // An empty value stands next to the =, so that a new one can go there and leave the space before a comment.
    const span = end === start ? { start: afterName, end: afterName } : { start, end };
    assignments.set(variable, { variable, line, ...span, earlier });
    for (; next < end; line++) next = lineEnd(text, next + 1);
    return next + 1;
  }

  for (let at = 0; at < text.length; line++) {
    PLAIN_LINE.lastIndex = at;
    const plain = isInJson ? null : PLAIN_LINE.exec(text);
    if (plain && !assignments.has(plain[1]!)) {
      const variable = plain[1]!;
      const start = at + variable.length + 1;
      assignments.set(variable, { variable, line, start, end: start + plain[2]!.length, earlier: undefined });
      at = PLAIN_LINE.lastIndex;
    } else {
      at = readStatement(at);
    }
  }
  return assignments;
}
