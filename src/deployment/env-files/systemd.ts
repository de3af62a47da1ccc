import { type FilePlace, hasTrailingComment } from '../../internal.js';
import { type Finding, warning } from '../findings.js';
import { type Assignment, keptCommentWarning, Scanner } from './syntax.js';

function withoutFinalBlanks(text: string): string {
  let end = text.length;
  while (end > 0 && ' \t'.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

function readQuoted(scanner: Scanner, mark: string): { text: string; closed: boolean } {
  let text = '';
  for (let piece; (piece = scanner.take(mark === "'" ? /[^']+|'/y : /[^"\\]+|\\[^]?|"/y)) !== mark;) {
    if (piece === '') return { text, closed: false };
    text += mark === "'" ? piece : piece.replace(/^\\(?:(["\\$`])|\n|$)/, '$1');
  }
  return { text, closed: true };
}

/** What is wrong with the backslash just read. It is fine if it escapes what a shell would, or wraps a long value. */
function backslashProblem(escape: string, scanner: Scanner): string | undefined {
  if (escape === '\\\n') {
    if (scanner.sees(/[#;]|[A-Za-z_]\w*=/y)) return 'ends in a backslash, so systemd joins the next line to it';
    if (scanner.sees(/[ \t]*\S/y)) return undefined;
  }
  return /[ \t"'`$#;&|<>()\\]/.test(escape.slice(1)) ? undefined : 'has a backslash that systemd drops';
}

function readUnquoted(scanner: Scanner): { text: string; problems: Set<string> } {
  const problems = new Set<string>();
  for (let text = ''; ;) {
    const run = scanner.take(/[^\\\r\n]*/y);
    const escape = scanner.take(/\\[^]?/y);
    if (!escape) return { text: text + withoutFinalBlanks(run), problems };
    const problem = backslashProblem(escape, scanner);
    if (problem) problems.add(problem);
    text += run + escape.replace(/^\\[\r\n]?/, '');
  }
}

function readValue(scanner: Scanner, place: FilePlace): Pick<Assignment, 'text' | 'findings'> {
  const findings: Finding[] = [];
  const startsWithComment = scanner.sees(/[ \t]+#/y) && hasTrailingComment(`=${scanner.peek(/[^\r\n]*/y)}`);
  let text = '';
  for (let mark; (mark = scanner.take(/[ \t]*["']?/y).trim());) {
    const quoted = readQuoted(scanner, mark);
    text += quoted.text;
    if (!quoted.closed)
      findings.push(warning(place, 'has a quote that never closes, so it takes in the rest of the file'));
  }
  const { text: rest, problems } = readUnquoted(scanner);
  for (const problem of problems) findings.push(warning(place, problem, 'Put the value in single quotes'));
  if (startsWithComment || hasTrailingComment(rest) || (text !== '' && rest.startsWith('#'))) {
    findings.push(keptCommentWarning(place, 'systemd'));
  }
  return { text: text + rest, findings };
}

/** A line that is no assignment may be part of a secret, so a name is shown only after `export` or a byte-order mark. */
function ignoredLineWarning(place: FilePlace, name: string): Finding {
  const [, lead, variable] = /^(export\s+|\ufeff)([A-Za-z_]\w*)$/.exec(name) ?? [];
  if (!lead) return warning(place, 'sets nothing for systemd', 'Write NAME=value, or start a comment with #');
  const hint = lead === '\ufeff' ? 'Save the file as UTF-8 with no byte-order mark' : 'Take off "export"';
  return { ...warning(place, 'is on a line that systemd ignores', hint), variable };
}

/** Warns if the comment ends in a backslash and the next line would set something. */
function skipComment(scanner: Scanner, place: FilePlace, warn: (finding: Finding) => void): void {
  const comment = scanner.take(/[^\r\n]*/y);
  if (!comment.replaceAll('\\\\', '').endsWith('\\') || !scanner.sees(/\n[ \t]*[^\s#;]/y)) return;
  const problem = 'is a comment that ends in a backslash, so some versions of systemd, such as 252, skip the next line';
  warn(warning(place, problem, 'Take the backslash off'));
}

/** As systemd reads an `EnvironmentFile`. */
export function parseSystemd(text: string, file: string, warn: (finding: Finding) => void): Assignment[] {
  const assignments: Assignment[] = [];
  const scanner = new Scanner(text);
  while (!scanner.done) {
    if (scanner.take(/[ \t\r\n]+/y)) continue;
    const place = { file, line: scanner.line };
    if (scanner.sees(/[#;]/y)) {
      skipComment(scanner, place, warn);
      continue;
    }
    const name = withoutFinalBlanks(scanner.take(/[^][^=\r\n]*/y));
    const value = scanner.take(/=/y) ? readValue(scanner, place) : undefined;
    if (value && /^[A-Za-z_]\w*$/.test(name)) assignments.push({ name, place, ...value });
    else if (!/^\ufeff\s*(?:[#;]|$)/.test(name)) warn(ignoredLineWarning(place, name));
  }
  return assignments;
}
