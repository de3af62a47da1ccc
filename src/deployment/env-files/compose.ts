import { type FilePlace, lazyPattern } from '../../internal.js';
import { failAt, type Finding, warning } from '../findings.js';
import { type Assignment, keptCommentWarning, Scanner, trimEnd } from './syntax.js';

const ESCAPES = new Map(Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', $: '$$' }));
const namePattern = lazyPattern(String.raw`[\p{L}\p{N}_.[\]\t\v\f\r \x85\xa0-]*`, 'y');

function unescape(text: string): string {
  return text.replace(/\\([abfnrtv$\\]|0\d{0,3})/g, (_, code: string) => {
    if (!code.startsWith('0')) return ESCAPES.get(code) ?? code;
    return /^0[0-3][0-7]{2}$/.test(code) ? String.fromCharCode(parseInt(code, 8)) : `\\${code.slice(1)}`;
  });
}

function readValue(scanner: Scanner, place: FilePlace): Pick<Assignment, 'text' | 'template' | 'findings'> {
  const blanks = scanner.take(/[\t\v\f\r \x85\xa0]*/y);
  const mark = scanner.take(/["']/y);
  if (!mark) {
    const [template = ''] = scanner.take(/[^\n]*/y).split(' #', 1);
    const findings = blanks && template.startsWith('#') ? [keptCommentWarning(place, 'Compose')] : undefined;
    return { template: trimEnd(template), findings };
  }
  let text = '';
  for (let piece; (piece = scanner.take(/[^"'\\]+|\\?[^]/y)) !== mark; text += piece === `\\${mark}` ? mark : piece) {
    if (piece === '') failAt(place, 'has a quote that never closes, which Compose refuses');
  }
  const problem = 'goes on after its closing quote, and Compose leaves the rest out';
  const findings = scanner.sees(/[^\S\n]*[^\s#]/y)
    ? [warning(place, problem, `Write \\${mark} for a quote inside it`)]
    : [];
  return mark === "'" ? { text, findings } : { template: unescape(text), findings };
}

function refusedInName(scanner: Scanner): string {
  return scanner.take(/\ufeff/y)
    ? 'has a byte-order mark after its start, as when files are joined, which Compose refuses'
    : 'has a character that Compose refuses in a name';
}

/** As Compose reads `.env` and `env_file`. */
export function parseCompose(text: string, file: string, warn: (finding: Finding) => void): Assignment[] {
  const assignments: Assignment[] = [];
  const scanner = new Scanner(text);
  while (!scanner.done) {
    if (scanner.take(/[^\S\ufeff]+|\x85|#[^\n]*/y)) continue;
    const place = { file, line: scanner.line };
    scanner.take(/export(?=[\t\n\f\r ])[\t\v\f\r \x85\xa0]*/y);
    const name = trimEnd(scanner.take(namePattern()));
    const bare = scanner.done;
    const separator = scanner.take(/[=:\n]/y);
    if (!bare && !separator) failAt(place, refusedInName(scanner));
    if (bare && name === '') failAt(place, 'ends in "export", which Compose refuses');
    if (!bare && name.includes(' ')) failAt(place, 'has a blank in a name, which Compose refuses');
    if (bare) warn(warning(place, 'ends the file with a name and no =, which Compose overlooks', 'Add a newline'));
    else assignments.push({ name, place, ...(separator === '\n' ? {} : readValue(scanner, place)) });
  }
  return assignments;
}
