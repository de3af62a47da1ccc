import { isTimeZone } from '../../settings/settings.js';
import { BoundedMap } from '../../support/bounded-map.js';
import { refuse } from '../parser.js';

// A "wall time" is a local date and time, held as the milliseconds since 1970 that it would be in UTC.

export const DAY = 86_400_000;
const MINUTE = 60_000;

export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** A zone's name, or a fixed offset in milliseconds. */
export type Zone = string | number;

const NAMED_OFFSETS = new Map(
  Object.entries({
    Z: 0,
    UT: 0,
    UTC: 0,
    GMT: 0,
    EST: -5,
    EDT: -4,
    CST: -6,
    CDT: -5,
    MST: -7,
    MDT: -6,
    PST: -8,
    PDT: -7,
  }),
);

export function pad(value: number, width = 2): string {
  return String(value).padStart(width, '0');
}

export function refuseDay(): never {
  return refuse('The calendar has no such day');
}

/** The wall time at which a day starts. With no month, it is a day of the year. */
export function dayStart(year: number, month: number | undefined, day: number): number {
  const date = new Date(new Date(0).setUTCFullYear(year, (month ?? 1) - 1, day));
  const exists = date.getUTCFullYear() === year && (month === undefined || date.getUTCMonth() + 1 === month);
  return exists ? date.getTime() : refuseDay();
}

/** A weekday is 1 for Monday to 7 for Sunday. The first week is the one with January 4 in it. */
export function isoWeekDayStart(year: number, week: number, weekday: number): number {
  const fourth = dayStart(year, 1, 4);
  const wall = fourth + ((week - 1) * 7 + weekday - isoWeekOf(fourth).weekday) * DAY;
  return isoWeekOf(wall).week === week ? wall : refuseDay();
}

export function midnightOf(wall: number): number {
  return Math.floor(wall / DAY) * DAY;
}

export function dayOfYear(wall: number): number {
  return (midnightOf(wall) - new Date(midnightOf(wall)).setUTCMonth(0, 1)) / DAY + 1;
}

/** A week belongs to the year of its Thursday. */
export function isoWeekOf(wall: number): { year: number; week: number; weekday: number } {
  const weekday = new Date(wall).getUTCDay() || 7;
  const thursday = wall + (4 - weekday) * DAY;
  return { year: new Date(thursday).getUTCFullYear(), week: Math.ceil(dayOfYear(thursday) / 7), weekday };
}

/** Milliseconds since midnight. `fraction` is the digits after a second's decimal point. */
export function clockTime(hour: number, minute: number, second: number, fraction = ''): number {
  const time = ((hour * 60 + minute) * 60 + second) * 1000 + Number(fraction.slice(0, 3).padEnd(3, '0'));
  return minute > 59 || second > 59 || time > DAY ? refuse('The clock has no such time') : time;
}

export function fromTwelveHour(hour: number, afternoon: boolean): number {
  return hour < 1 || hour > 12 ? refuse('With AM or PM, the hour is 1 to 12') : (hour % 12) + (afternoon ? 12 : 0);
}

export function parseZone(text: string): Zone {
  const named = NAMED_OFFSETS.get(text.toUpperCase());
  if (named !== undefined) return named * 60 * MINUTE;
  const [, sign, hours, minutes = '0'] = /^(?:UTC|GMT)?([+-])(\d\d?)(?::?([0-5]\d))?$/i.exec(text) ?? [];
  if (Number(hours) < 24) return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
  // Only names with a region: Intl would also take IST or BST, and choose one of their several meanings.
  if (text.includes('/') && isTimeZone(text)) return text;
  return refuse('Write the zone as an offset such as +02:00, or as an IANA name such as Europe/Paris');
}

const formats = new BoundedMap<string, Intl.DateTimeFormat>(64);

export function offsetAt(instant: number, zone: Zone): number {
  if (typeof zone === 'number') return zone;
  if (zone === 'UTC') return 0;
  if (zone === 'local') return -new Date(instant).getTimezoneOffset() * MINUTE;
  if (Number.isNaN(new Date(instant).getTime())) return NaN;
  const format = formats.get(zone) ?? new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
  formats.set(zone, format);
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+-])(\d+):(\d+):?(\d*)/.exec(format.format(instant)) ?? [];
  return (sign === '-' ? -1000 : 1000) * ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds));
}

export function toWall(instant: number, zone: Zone): number {
  return instant + offsetAt(instant, zone);
}

/** A time that daylight saving repeats is its first occurrence; one that it skips moves forward by the gap. */
export function toInstant(wall: number, zone: Zone): Date {
  const [before, after] = [wall - offsetAt(wall - DAY, zone), wall - offsetAt(wall + DAY, zone)];
  const date = new Date(toWall(before, zone) !== wall && toWall(after, zone) === wall ? after : before);
  return Number.isNaN(date.getTime()) ? refuse('It is out of range') : date;
}
