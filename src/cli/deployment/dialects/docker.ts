import { exceeds } from '../../../support/limits.js';
import { keptQuotes } from '../notes.js';
import { failAt } from '../yaml/nodes.js';
import type { Statement } from './statement.js';

const MAX_LINE_BYTES = 64 * 1024 - 1;

/** As `docker run --env-file` reads: all after the first `=` is the value. */
export function parseDocker(text: string, file: string): Statement[] {
  return text.split('\n').flatMap((whole, index) => {
    const place = { file, line: index + 1 };
    if (exceeds(whole, MAX_LINE_BYTES)) failAt(place, 'has a line of 64 KiB or more, which docker refuses');
    const line = whole.replace(/\r$/, '').trimStart();
    if (line === '' || line.startsWith('#')) return [];
    const [name = '', value] = line.split(/=(.*)/s, 2);
    if (name === '') failAt(place, 'has a line with no name before its =, which docker refuses');
    if (/[ \t]/.test(name)) failAt(place, 'has a blank in a name, as in "export A=1" or "A =1", which docker refuses');
    return [{ name, place, text: value, notes: keptQuotes(value ?? '', place, 'docker') }];
  });
}
