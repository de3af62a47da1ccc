import { refuse } from '../parser.js';
import { clockTime, dayStart, isoWeekDayStart, MONTHS, pad, parseZone, type Zone } from './calendar.js';

/** A wall time, and its zone if the text gave one. */
export interface Moment {
  readonly wall: number;
  readonly zone?: Zone;
}

const DATE = /^(?:\d{4}|[+-]\d{6})(?:-\d\d(?:-\d\d)?|-?\d{3}|\d{4}|-W\d\d(?:-\d)?|W\d{2,3})(?=$|[T ])/;
const TIME = /^[T ](\d\d)(?:(:?)(\d\d)(?:\2(\d\d)(?:[.,](\d+))?)?)?(?: ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?))?$/;
const YEAR_10000_IN_SECONDS = 253_402_300_800;

export function refuseDate(text: string): never {
  const yearLast = /^\d\d?[/.-]\d\d?[/.-]\d{2,4}\b/.test(text);
  return refuse(
    yearLast ? 'The order of day, month and year is ambiguous: write YYYY-MM-DD, or set a format' : undefined,
  );
}

/** A calendar, ordinal or week date that `DATE` matches. */
function dayOf(date: string): number {
  const [, year, week, rest = ''] = /^([+-]\d{6}|\d{4})-?(W\d\d)?(.*)/.exec(date)!;
  const digits = rest.replace('-', '');
  if (week) return isoWeekDayStart(Number(year), Number(week.slice(1)), Number(digits || 1));
  if (digits.length === 3) return dayStart(Number(year), undefined, Number(digits));
  return dayStart(Number(year), Number(digits.slice(0, 2)), Number(digits.slice(2) || 1));
}

export function parseIso(given: string): Moment {
  const text = given.toUpperCase();
  const [date] = DATE.exec(text) ?? refuseDate(text);
  if (date === text) return { wall: dayOf(date) };
  const [, hour, , minute = 0, second = 0, fraction, zone] = TIME.exec(text.slice(date.length)) ?? refuse();
  return {
    wall: dayOf(date) + clockTime(Number(hour), Number(minute), Number(second), fraction),
    zone: zone === undefined ? undefined : parseZone(zone),
  };
}

/** Milliseconds, from Unix seconds with an optional fraction. */
export function parseUnixSeconds(text: string): number {
  const [, sign, seconds, fraction] = /^([+-]?)(\d+)(?:\.(\d+))?$/.exec(text) ?? fromExponent(text);
  if (Number(seconds) >= YEAR_10000_IN_SECONDS)
    refuse('It looks like milliseconds: write seconds, or set the format %Q');
  return (sign === '-' ? -1 : 1) * (Number(seconds) * 1000 + clockTime(0, 0, 0, fraction));
}

/** Helm writes 1684200709 as 1.684200709e+09. */
function fromExponent(text: string): string[] {
  return /^\d(?:\.\d+)?e\+\d\d$/i.test(text) ? [text, '', ...String(Number(text)).split('.')] : refuse();
}

/** Other ways to write a date, in which the order of day and month is not ambiguous. */
const SPELLINGS = [
  /^(?<year>\d{4})\/(?<month>\d\d?)\/(?<day>\d\d?)\b/,
  /^(?<day>\d\d?)(?:st|nd|rd|th)?[ -]+(?<month>[a-z]{3,9})\.?,?[ -]+(?<year>\d{4})\b(?:,(?= ))?/i,
  /^(?<month>[a-z]{3,9})\.? +(?<day>\d\d?)(?:st|nd|rd|th)?,? +(?<year>\d{4})\b(?:,(?= ))?/i,
];

/** Text that starts with `2024/01/31`, `31 Jan 2024` or `Jan 31, 2024`, with that date as YYYY-MM-DD. */
export function withIsoDate(text: string): string {
  const match = SPELLINGS.map((spelling) => spelling.exec(text)).find(Boolean);
  if (!match) return text;
  const { year, month = '', day } = match.groups!;
  const number = Number(month) || MONTHS.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase())) + 1;
  return `${year}-${pad(number)}-${pad(Number(day))}${text.slice(match[0].length)}`;
}
