import { refuse } from '../type.js';
import {
  clockTime,
  dayStart,
  fromTwelveHour,
  isoWeekOf,
  midnightOf,
  offsetAt,
  pad,
  parseZone,
  toWall,
  type Zone,
} from './calendar.js';
import { type DirectiveName, DIRECTIVES, MONTHS, stepsOf, WEEKDAYS } from './directives.js';
import { type Moment, parseUnixSeconds, refuseDate } from './iso.js';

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

/** As in Ruby, the parts larger than any given are today's, and the smaller ones are the first. */
function dayOf(fields: Fields, zone: Zone): number {
  const shortYear = fields.y && String(Number(fields.y) + (Number(fields.y) < CENTURY_PIVOT ? 2000 : 1900));
  const givenYear = fields.Y ?? shortYear ?? fields.G;
  const givenMonth = fields.m ?? numberOf(fields.b ?? fields.B, MONTHS);
  const weekday = fields.u ?? numberOf(fields.a ?? fields.A, WEEKDAYS);
  const today = new Date(midnightOf(toWall(Date.now(), zone)));
  const year = givenYear ?? pad(today.getUTCFullYear(), 4);

  let day: number;
  if (fields.j) day = dayStart(`${year}-${pad(Number(fields.j), 3)}`);
  else if (fields.V) day = dayStart(`${fields.G ?? year}-W${pad(Number(fields.V))}-${weekday ?? 1}`);
  else if (!givenYear && !givenMonth && !fields.d) day = today.getTime();
  else {
    const month = Number(givenMonth ?? (givenYear ? 1 : today.getUTCMonth() + 1));
    day = dayStart(`${year}-${pad(month)}-${pad(Number(fields.d ?? 1))}`);
  }
  return weekday && Number(weekday) !== isoWeekOf(day).weekday ? refuse('That date is on another weekday') : day;
}

function hourOf({ H, I, p }: Fields): number {
  const given = I ?? H;
  if (given === undefined) return 0;
  if (p !== undefined) return fromTwelveHour(Number(given), /^p/i.test(p));
  return I === undefined ? Number(given) : fromTwelveHour(Number(given), Number(given) === 12);
}

export function strptime(text: string, format: string, defaultZone: Zone): Moment {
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

export function strftime(date: Date, format: string, zone: Zone): string {
  const offset = offsetAt(date.getTime(), zone);
  const wall = new Date(date.getTime() + offset);
  return stepsOf(format)
    .map((step) => ('name' in step ? DIRECTIVES[step.name].write(wall, offset) : step.literal))
    .join('');
}

/** Whether a format leaves the year to the clock. */
export function lacksYear(format: string): boolean {
  return !stepsOf(format).some((step) => 'name' in step && 'YyGsQ'.includes(step.name));
}
