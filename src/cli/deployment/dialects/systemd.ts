import type { Place } from '../../../sources/source.js';
import { keptComment, type Note, warning } from '../notes.js';
import { Scanner, type Statement } from './statement.js';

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

function readUnquoted(scanner: Scanner): string {
  for (let text = ''; ;) {
    const run = scanner.take(/[^\\\r\n]*/y);
    const escape = scanner.take(/\\[^]?/y);
    if (!escape) return text + withoutFinalBlanks(run);
    text += run + escape.replace(/^\\[\r\n]?/, '');
  }
}

function readValue(scanner: Scanner, place: Place): Pick<Statement, 'text' | 'notes'> {
  const notes: Note[] = [];
  let text = '';
  for (let mark; (mark = scanner.take(/[ \t]*["']?/y).trim());) {
    const quoted = readQuoted(scanner, mark);
    text += quoted.text;
    if (!quoted.closed)
      notes.push(warning(place, 'has a quote that never closes, so it takes in the rest of the file'));
  }
  const rest = readUnquoted(scanner);
  if (/\s#\s/.test(rest) || (text !== '' && rest.startsWith('#'))) {
    notes.push(keptComment(place, 'systemd'));
  }
  return { text: text + rest, notes };
}

/** A line that is no assignment may be part of a secret, so only a name after `export` or a mark is repeated. */
function ignored(place: Place, name: string): Note {
  const [, lead, variable] = /^(export\s+|\ufeff)([A-Za-z_]\w*)$/.exec(name) ?? [];
  if (!lead) return warning(place, 'sets nothing for systemd', 'Write NAME=value, or start a comment with #');
  const hint = lead === '\ufeff' ? 'Save the file as UTF-8 with no byte-order mark' : 'Take off "export"';
  return { ...warning(place, 'is on a line that systemd ignores', hint), variable };
}

/** As systemd reads an `EnvironmentFile`. */
export function parseSystemd(text: string, file: string, warn: (note: Note) => void): Statement[] {
  const statements: Statement[] = [];
  const scanner = new Scanner(text);
  while (!scanner.done) {
    if (scanner.take(/[ \t\r\n]+|[#;][^\r\n]*/y)) continue;
    const place = { file, line: scanner.line };
    const name = withoutFinalBlanks(scanner.take(/[^][^=\r\n]*/y));
    const value = scanner.take(/=/y) ? readValue(scanner, place) : undefined;
    if (value && /^[A-Za-z_]\w*$/.test(name)) statements.push({ name, place, ...value });
    else if (!/^\ufeff\s*(?:[#;]|$)/.test(name)) warn(ignored(place, name));
  }
  return statements;
}
