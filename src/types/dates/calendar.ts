import { host } from '../../host/index.js';
import { isTimeZone } from '../../settings/settings.js';
import { refuse } from '../type.js';

// A "wall time" is what a clock on the wall shows, counted in milliseconds as if it hung in UTC.

export const DAY = 86_400_000;
const MINUTE = 60_000;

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

/** The wall time at which an ISO 8601 date starts: a calendar, ordinal or week date. */
export function dayStart(isoDate: string): number {
  const wall = host.parseIsoDate(`${isoDate}T00:00:00Z`).getTime();
  // parseISO takes week 53 of any year.
  const overflows = isoDate.includes('W53') && isoWeekOf(wall).week !== 53;
  return Number.isNaN(wall) || overflows ? refuse('The calendar has no such day') : wall;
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

export function offsetAt(instant: number, zone: Zone): number {
  if (typeof zone === 'number') return zone;
  if (zone === 'UTC') return 0;
  if (zone === 'local') return -new Date(instant).getTimezoneOffset() * MINUTE;
  // tzOffset keeps a formatter for each spelling of a name.
  return Math.round(host.zoneOffset(zone.toLowerCase(), new Date(instant)) * 60) * 1000;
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
