// Formats with no %, such as dd.MM.yyyy, which date-fns reads and writes.
import { needNode } from '../../errors/need-node.js';
import { refuse } from '../parser.js';
import { offsetAt, pad, parseZone, toWall, type Zone } from './calendar.js';
import type { Moment } from './iso.js';
import type { FormatSyntax } from './strptime.js';

/** date-fns works in the machine's zone, whose daylight saving skips some times. This date has a zone of its own. */
function wallDate(wall: number, offset = 0): Date {
  const date = new Date(wall) as Date & Record<string | symbol, unknown>;
  for (const part of ['FullYear', 'Month', 'Date', 'Day', 'Hours', 'Minutes', 'Seconds']) {
    for (const verb of ['get', 'set']) date[verb + part] = date[`${verb}UTC${part}`];
  }
  date.getTimezoneOffset = () => -offset / 60_000;
  date[Symbol.for('constructDateFrom')] = (value: Date | number) => wallDate(Number(value), offset);
  return date;
}

const OPTIONS = { useAdditionalDayOfYearTokens: true };

function lettersOf(pattern: string): string {
  return pattern.replace(/'[^']*'?/g, '');
}

function write(wall: number, pattern: string, offset?: number): string {
  return needNode('date-fns').loadDateFormatter()(wallDate(wall, offset), pattern, OPTIONS);
}

function read(text: string, pattern: string, today: number): number {
  return needNode('date-fns').loadDateParser()(text, pattern, wallDate(today), OPTIONS).getTime();
}

function isPattern(pattern: string): boolean {
  const letters = lettersOf(pattern);
  const isAlone = (letter: RegExp, partner: RegExp): boolean => letter.test(letters) && !partner.test(letters);
  // Other libraries' YYYY and DD, mm for a month, hh for 24 hours and SS for seconds mean something else to date-fns.
  const isMistaken =
    /Y|(?<!D)DD?(?!D)/.test(letters) || isAlone(/m/, /[hk]/i) || isAlone(/[hK]/, /[abB]/) || isAlone(/S/, /s/);
  if (isMistaken || !/[yRMdPpHhtT]/.test(letters)) return false;
  try {
    return !Number.isNaN(read(write(0, pattern), pattern, 0));
  } catch {
    return false;
  }
}

function numbersIn(text: string): number[] {
  return (text.match(/\d+/g) ?? []).map(Number);
}

function isOnItsWeekday(text: string, pattern: string, wall: number): boolean {
  const given = numbersIn(text);
  const isGiven = (number: number): boolean => given.splice(0, given.indexOf(number) + 1).length > 0;
  const isNamed = /(?<!E)E{1,4}(?!E)|(?<![eci])[eci]{3,4}(?![eci])|PPPP/.test(lettersOf(pattern));
  if (isNamed && !text.toLowerCase().includes(write(wall, 'EEEEEE').toLowerCase())) return false;
  return numbersIn(write(wall, pattern.replace(/[XxS]+/g, ' '))).every(isGiven);
}

function parsePattern(text: string, pattern: string, defaultZone: Zone): Moment {
  const letters = lettersOf(pattern);
  const time = read(text, pattern, toWall(Date.now(), defaultZone));
  if (Number.isNaN(time)) refuse();
  if (letters.includes('t') && new Date(time).getUTCFullYear() > 9999) refuse('It looks like milliseconds');
  if (/t/i.test(letters)) return { wall: toWall(time, defaultZone), zone: offsetAt(time, defaultZone) };
  const written = text.match(/Z|[+-]\d\d(?::?\d\d)?(?!\S)/g)?.at(-1) ?? 'Z';
  const zone = /x/i.test(letters) ? (parseZone(written) as number) : undefined;
  const wall = time + (zone ?? 0);

  // date-fns reads 24 as the year 24, and does not check a weekday against the date.
  const year = new Date(wall).getUTCFullYear();
  if (year < 1000 && !text.includes(pad(year, 4))) refuse('Write the year with four digits');
  if (/[Eeci]|PPPP/.test(letters) && !isOnItsWeekday(text, pattern, wall)) refuse('That date is on another weekday');
  // date-fns reads .5 as 5 milliseconds.
  const fraction = /s[.,](S+)/.exec(letters)?.[1]!.length ?? 0;
  if (fraction > 1 && !new RegExp(`[.,]\\d{${fraction}}`).test(text.replace(/^[^:]*:/, ''))) {
    refuse(`Write the fraction of a second with ${fraction} digits`);
  }
  return { wall, zone };
}

function writePattern(date: Date, pattern: string, zone: Zone): string {
  const offset = /t/i.test(lettersOf(pattern)) ? 0 : offsetAt(date.getTime(), zone);
  return write(date.getTime() + offset, pattern, offset);
}

export const DATE_FNS: FormatSyntax = {
  isValid: isPattern,
  read: parsePattern,
  write: writePattern,
  lacksYear: (pattern) => !/[RPtT]|yyy/.test(lettersOf(pattern)),
};
