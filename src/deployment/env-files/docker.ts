import { exceeds, type FilePlace, hasTrailingComment } from '../../internal.js';
import { failAt, type Finding, keptQuotesWarning, warning } from '../findings.js';
import { type Assignment, keptCommentWarning, splitAssignment, trimStart } from './syntax.js';

const MAX_LINE_BYTES = 64 * 1024 - 1;

/** Warns of quotes, comments and blanks that docker keeps and other tools take off. */
function keptTextWarnings(value: string, place: FilePlace): Finding[] {
  const quotes = keptQuotesWarning(value, place, 'docker');
  if (quotes.length > 0) return quotes;
  if (/^["']/.test(value) && !value.includes(value.charAt(0), 1)) {
    const hint = 'Put the whole value on one line, with no quotes';
    return [warning(place, 'has a quote that does not close on its line, where docker ends the value', hint)];
  }
  if (hasTrailingComment(value)) return [keptCommentWarning(place, 'docker')];
  if (value === value.trim()) return [];
  return [warning(place, 'starts or ends with a blank, which docker keeps in the value', 'Take it off')];
}

/** As `docker run --env-file` reads: all after the first `=` is the value. */
export function parseDocker(text: string, file: string): Assignment[] {
  return text.split('\n').flatMap((whole, index) => {
    const place = { file, line: index + 1 };
    if (exceeds(whole, MAX_LINE_BYTES)) failAt(place, 'has a line of 64 KiB or more, which docker refuses');
    const line = trimStart(whole.replace(/\r$/, ''));
    if (line === '' || line.startsWith('#')) return [];
    const [name, value] = splitAssignment(line);
    if (name === '') failAt(place, 'has a line with no name before its =, which docker refuses');
    if (/[ \t]/.test(name)) failAt(place, 'has a blank in a name, as in "export A=1" or "A =1", which docker refuses');
    return [{ name, place, text: value, findings: keptTextWarnings(value ?? '', place) }];
  });
}
