import { refuse } from '../parser.js';
import {
  clockTime,
  dayStart,
  fromTwelveHour,
  isoWeekDayStart,
  isoWeekOf,
  midnightOf,
  MONTHS,
  offsetAt,
  parseZone,
  toWall,
  WEEKDAYS,
  type Zone,
} from './calendar.js';
import { type DirectiveName, DIRECTIVES, stepsOf } from './strptime-directives.js';
import { type Moment, parseUnixSeconds, refuseDate } from './iso.js';

/** A syntax for date formats: strptime's or date-fns's. */
export interface FormatSyntax {
  isValid(format: string): boolean;
  read(text: string, format: string, defaultZone: Zone): Moment;
  write(date: Date, format: string, zone: Zone): string;
  /** Whether a format leaves the year, or its century, to the clock. */
  lacksYear(format: string): boolean;
}

type Fields = Partial<Record<DirectiveName, string>>;

const CENTURY_PIVOT = 69;

function readFields(text: string, format: string): Fields {
  const fields: Fields = {};
  const mismatch = (): never => (/^%[YF]/.test(format) ? refuseDate(text) : refuse());
  let rest = text;
  for (const step of stepsOf(format)) {
    if ('name' in step) {
      const { pattern } = DIRECTIVES[step.name];
      pattern.lastIndex = 0;
      const [match] = pattern.exec(rest) ?? mismatch();
      fields[step.name] = match.trim();
      rest = rest.slice(match.length);
    } else if (step.literal.trim() === '') {
      rest = rest.trimStart();
    } else {
      if (rest.slice(0, step.literal.length).toLowerCase() !== step.literal.toLowerCase()) mismatch();
      rest = rest.slice(step.literal.length);
    }
  }
  return rest === '' ? fields : refuse('Text is left over after the date');
}

function numberOf(name: string | undefined, names: readonly string[]): string | undefined {
  const start = name?.slice(0, 3).toLowerCase();
  return start && String(names.findIndex((candidate) => candidate.toLowerCase().startsWith(start)) + 1);
}

function yearOf({ Y, C, y, G }: Fields): string | undefined {
  if (Y ?? !(C ?? y)) return Y ?? G;
  return String(Number(C ?? (Number(y) < CENTURY_PIVOT ? 20 : 19)) * 100 + Number(y ?? 0));
}

/** In `%U` and `%W`, week 1 starts on the year's first Sunday or Monday. That is `first`, 7 or 1. */
function dayInWeek(year: number, week: number, first: number, weekday = first): number {
  const daysBeforeWeeks = (first + 7 - isoWeekOf(dayStart(year, 1, 1)).weekday) % 7;
  return dayStart(year, undefined, daysBeforeWeeks + (week - 1) * 7 + ((weekday + 7 - first) % 7) + 1);
}

/** As in Ruby, the parts larger than any given are today's, and the smaller ones are the first. */
function dayOf(fields: Fields, zone: Zone): number {
  const givenYear = yearOf(fields);
  const givenMonth = fields.m ?? numberOf(fields.b ?? fields.B, MONTHS);
  const givenWeekday = fields.u ?? fields.w ?? numberOf(fields.a ?? fields.A, WEEKDAYS);
  const weekday = givenWeekday === undefined ? undefined : Number(givenWeekday) || 7;
  const today = new Date(midnightOf(toWall(Date.now(), zone)));
  const year = Number(givenYear ?? today.getUTCFullYear());
  const week = fields.d ? undefined : (fields.U ?? fields.W);

  let day: number;
  if (fields.j) day = dayStart(year, undefined, Number(fields.j));
  else if (fields.V) day = isoWeekDayStart(Number(fields.G ?? year), Number(fields.V), weekday ?? 1);
  else if (week) day = dayInWeek(year, Number(week), fields.U ? 7 : 1, weekday);
  else if (!givenYear && !givenMonth && !fields.d) day = today.getTime();
  else day = dayStart(year, Number(givenMonth ?? (givenYear ? 1 : today.getUTCMonth() + 1)), Number(fields.d ?? 1));
  return weekday && weekday !== isoWeekOf(day).weekday ? refuse('That date is on another weekday') : day;
}

function hourOf({ H, I, P, p = P }: Fields): number {
  const given = I ?? H;
  if (given === undefined) return 0;
  if (p !== undefined) return fromTwelveHour(Number(given), /^p/i.test(p));
  return I === undefined ? Number(given) : fromTwelveHour(Number(given), Number(given) === 12);
}

function strptime(text: string, format: string, defaultZone: Zone): Moment {
  const fields = readFields(text, format);
  const fraction = fields.L ?? fields.N;
  const zoneText = fields.z ?? fields.Z;
  const zone = zoneText === undefined ? undefined : parseZone(zoneText);
  if (fields.s !== undefined || fields.Q !== undefined) {
    const instant =
      fields.s === undefined ? Number(fields.Q) : parseUnixSeconds(fields.s) + clockTime(0, 0, 0, fraction);
    const offset = offsetAt(instant, zone ?? defaultZone);
    return { wall: instant + offset, zone: offset };
  }
  const time = clockTime(hourOf(fields), Number(fields.M ?? 0), Number(fields.S ?? 0), fraction);
  return { wall: dayOf(fields, zone ?? defaultZone) + time, zone };
}

function strftime(date: Date, format: string, zone: Zone): string {
  const offset = offsetAt(date.getTime(), zone);
  const wall = new Date(date.getTime() + offset);
  return stepsOf(format)
    .map((step) => ('name' in step ? DIRECTIVES[step.name].write(wall, offset) : step.literal))
    .join('');
}

export const STRPTIME: FormatSyntax = {
  isValid: (format) => stepsOf(format).length > 0,
  read: strptime,
  write: strftime,
  lacksYear: (format) => !stepsOf(format).some((step) => 'name' in step && 'YyCGsQ'.includes(step.name)),
};
