import { failWithoutNode } from '../../errors/need-node.js';
import { node } from '../../host/index.js';
import { currentSettings } from '../../settings/settings.js';
import { refuse } from '../parser.js';
import { clockTime, fromTwelveHour, midnightOf, parseZone, toInstant, toWall } from './calendar.js';
import { DATE_FNS } from './date-fns.js';
import type { DateOptions, TimeOptions } from './dates.js';
import { type Moment, parseIso, parseUnixSeconds, withIsoDate } from './iso.js';
import { type FormatSyntax, STRPTIME } from './strptime.js';

const DATE_FORMAT = '%Y-%m-%d';
const TIME_OF_DAY = /^(\d\d?)(?::(\d\d)(?::(\d\d)(?:\.(\d+))?)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|[+-][\d:]{2,5})?$/i;

function syntaxOf(format: string): FormatSyntax {
  if (format.includes('%')) return STRPTIME;
  return node ? DATE_FNS : failWithoutNode('A date format with no %');
}

function zoneOf(options: TimeOptions): string {
  return options.timeZone ?? currentSettings().timeZone;
}

function instantOf({ wall, zone }: Moment, options: TimeOptions): Date {
  return toInstant(wall, zone ?? zoneOf(options));
}

export function isFormat(format: string): boolean {
  return syntaxOf(format).isValid(format);
}

/** Whether the same text may give another date later, or after the machine's zone changes. */
export function dependsOnClock(options: DateOptions): boolean {
  const { format = 'iso8601' } = options;
  return zoneOf(options) === 'local' || (!['iso8601', 'unix'].includes(format) && syntaxOf(format).lacksYear(format));
}

export function parseDate(text: string, options: DateOptions): Date {
  const { format = DATE_FORMAT } = options;
  const { wall } = syntaxOf(format).read(options.format ? text : withIsoDate(text), format, zoneOf(options));
  return instantOf({ wall: midnightOf(wall) }, options);
}

export function dumpDate(value: Date, options: DateOptions): string {
  const { format = DATE_FORMAT } = options;
  return syntaxOf(format).write(value, format, zoneOf(options));
}

export function parseDateTime(text: string, options: DateOptions): Date {
  const { format } = options;
  if (format === undefined) return instantOf(parseIso(withIsoDate(text)), options);
  if (format === 'unix') return new Date(parseUnixSeconds(text));
  return instantOf(
    format === 'iso8601' ? parseIso(text) : syntaxOf(format).read(text, format, zoneOf(options)),
    options,
  );
}

export function dumpDateTime(value: Date, options: DateOptions): string {
  const { format = 'iso8601' } = options;
  if (format === 'iso8601') return value.toISOString();
  return format === 'unix' ? String(value.getTime() / 1000) : dumpDate(value, options);
}

export function parseTime(text: string, options: TimeOptions): Date {
  const [, hour, minute, second = 0, fraction, meridiem, offset] = TIME_OF_DAY.exec(text) ?? [];
  if (minute === undefined && meridiem === undefined) {
    return /\d[T ]\d/i.test(text) ? instantOf(parseIso(text), options) : refuse();
  }
  const zone = offset === undefined ? zoneOf(options) : parseZone(offset);
  const hours = meridiem === undefined ? Number(hour) : fromTwelveHour(Number(hour), /p/i.test(meridiem));
  const time = clockTime(hours, Number(minute ?? 0), Number(second), fraction);
  return toInstant(midnightOf(toWall(Date.now(), zone)) + time, zone);
}
