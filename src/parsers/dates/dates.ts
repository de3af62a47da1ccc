import { failWithoutNode } from '../../errors/need-node.js';
import { node } from '../../host/index.js';
import { choiceOf, either, type OptionRule } from '../../settings/options.js';
import { currentSettings, SETTING_RULES } from '../../settings/settings.js';
import { isDate } from '../../support/objects.js';
import { refuse, type Type } from '../type.js';
import { clockTime, fromTwelveHour, midnightOf, parseZone, toInstant, toWall } from './calendar.js';
import { type Moment, parseIso, parseUnixSeconds } from './iso.js';
import { DATE_FNS } from './pattern.js';
import { withIsoDate } from './spellings.js';
import { type Notation, STRPTIME } from './strptime.js';

export interface TimeOptions {
  /** The zone of text that gives no offset: `'UTC'` (the default), `'local'` or an IANA name. */
  readonly timeZone?: string;
}

export interface DateOptions extends TimeOptions {
  /** A strptime format, or with no `%` a date-fns pattern. A `dateTime` also takes `'iso8601'` and `'unix'`. */
  readonly format?: string;
}

const DATE_FORMAT = '%Y-%m-%d';
const NAMED_FORMATS = ['iso8601', 'unix'];
const TIME_OF_DAY = /^(\d\d?)(?::(\d\d)(?::(\d\d)(?:\.(\d+))?)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|[+-][\d:]{2,5})?$/i;

function notationOf(format: string): Notation {
  if (format.includes('%')) return STRPTIME;
  return node ? DATE_FNS : failWithoutNode('A date format with no %');
}

const formatRule: OptionRule = {
  expected:
    'a strptime format such as "%d/%m/%Y", with known directives only, or a date-fns pattern such as "dd.MM.yyyy"',
  accepts: (value) => typeof value === 'string' && notationOf(value).takes(value),
};

function read(text: string, format: string, options: TimeOptions): Moment {
  return notationOf(format).read(text, format, zoneOf(options));
}

function write(date: Date, format: string, options: TimeOptions): string {
  return notationOf(format).write(date, format, zoneOf(options));
}

function zoneOf(options: TimeOptions): string {
  return options.timeZone ?? currentSettings().timeZone;
}

function isValidDate(value: unknown): boolean {
  return isDate(value) && !Number.isNaN(value.getTime());
}

function isVolatile(options: DateOptions): boolean {
  const { format = 'iso8601' } = options;
  return zoneOf(options) === 'local' || (!NAMED_FORMATS.includes(format) && notationOf(format).lacksYear(format));
}

function instantOf({ wall, zone }: Moment, options: TimeOptions): Date {
  return toInstant(wall, zone ?? zoneOf(options));
}

export const dateType: Type<Date, DateOptions> = {
  name: 'date',
  bounds: 'date',
  options: { format: formatRule, timeZone: SETTING_RULES.timeZone },
  expected: ({ format }) => (format ? `a date in the format ${format}` : 'a date, as YYYY-MM-DD'),
  parse(text, options) {
    const { wall } = read(options.format ? text : withIsoDate(text), options.format ?? DATE_FORMAT, options);
    return instantOf({ wall: midnightOf(wall) }, options);
  },
  dump: (value, options) => write(value, options.format ?? DATE_FORMAT, options),
  accepts: isValidDate,
  isVolatile,
};

export const dateTimeType: Type<Date, DateOptions> = {
  name: 'dateTime',
  bounds: 'date',
  options: { format: either(choiceOf(...NAMED_FORMATS), formatRule), timeZone: SETTING_RULES.timeZone },
  expected({ format = 'iso8601' }) {
    if (format === 'iso8601') return 'an ISO 8601 date and time, such as 2024-01-31T14:00:00Z';
    return format === 'unix' ? 'seconds since 1970' : `a date and time in the format ${format}`;
  },
  parse(text, options) {
    const { format } = options;
    if (format === undefined) return instantOf(parseIso(withIsoDate(text)), options);
    if (format === 'unix') return new Date(parseUnixSeconds(text));
    return instantOf(format === 'iso8601' ? parseIso(text) : read(text, format, options), options);
  },
  dump(value, options) {
    const { format = 'iso8601' } = options;
    if (format === 'iso8601') return value.toISOString();
    return format === 'unix' ? String(value.getTime() / 1000) : write(value, format, options);
  },
  accepts: isValidDate,
  isVolatile,
};

export const timeType: Type<Date, TimeOptions> = {
  name: 'time',
  bounds: 'date',
  options: { timeZone: SETTING_RULES.timeZone },
  expected: () => 'a time, such as 14:00 or 2:30pm',
  parse(text, options) {
    const [, hour, minute, second = 0, fraction, meridiem, offset] = TIME_OF_DAY.exec(text) ?? [];
    if (minute === undefined && meridiem === undefined) {
      return /\d[T ]\d/i.test(text) ? instantOf(parseIso(text), options) : refuse();
    }
    const zone = offset === undefined ? zoneOf(options) : parseZone(offset);
    const hours = meridiem === undefined ? Number(hour) : fromTwelveHour(Number(hour), /p/i.test(meridiem));
    const time = clockTime(hours, Number(minute ?? 0), Number(second), fraction);
    return toInstant(midnightOf(toWall(Date.now(), zone)) + time, zone);
  },
  dump: (value) => value.toISOString(),
  accepts: isValidDate,
  isVolatile: () => true,
};
