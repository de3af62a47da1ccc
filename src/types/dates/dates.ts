import { choiceOf, either, type OptionRule } from '../../settings/options.js';
import { currentSettings, SETTING_RULES } from '../../settings/settings.js';
import { isDate } from '../../support/objects.js';
import { refuse, type Type } from '../type.js';
import { clockTime, fromTwelveHour, midnightOf, parseZone, toInstant, toWall } from './calendar.js';
import { stepsOf } from './directives.js';
import { type Moment, parseIso, parseUnixSeconds } from './iso.js';
import { lacksYear, strftime, strptime } from './strptime.js';

export interface TimeOptions {
  /** The zone of text that gives no offset: `'UTC'` (the default), `'local'` or an IANA name. */
  readonly timeZone?: string;
}

export interface DateOptions extends TimeOptions {
  /** A strptime format. A `date` is `%Y-%m-%d` by default; a `dateTime` is `'iso8601'`, and also takes `'unix'`. */
  readonly format?: string;
}

const DATE_FORMAT = '%Y-%m-%d';
const TIME_OF_DAY = /^(\d\d?)(?::(\d\d)(?::(\d\d)(?:\.(\d+))?)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|[+-][\d:]{2,5})?$/i;

const strptimeRule: OptionRule = {
  expected: 'a strptime format such as "%d/%m/%Y", with known directives only',
  accepts: (value) => typeof value === 'string' && stepsOf(value).length > 0,
};

function zoneOf(options: TimeOptions): string {
  return options.timeZone ?? currentSettings().timeZone;
}

function isValidDate(value: unknown): boolean {
  return isDate(value) && !Number.isNaN(value.getTime());
}

function isVolatile(options: DateOptions): boolean {
  return zoneOf(options) === 'local' || (options.format?.includes('%') === true && lacksYear(options.format));
}

function instantOf({ wall, zone }: Moment, options: TimeOptions): Date {
  return toInstant(wall, zone ?? zoneOf(options));
}

export const dateType: Type<Date, DateOptions> = {
  name: 'date',
  bounds: 'date',
  options: { format: strptimeRule, timeZone: SETTING_RULES.timeZone },
  expected: ({ format }) => (format ? `a date in the format ${format}` : 'a date, as YYYY-MM-DD'),
  parse(text, options) {
    const { wall } = strptime(text, options.format ?? DATE_FORMAT, zoneOf(options));
    return instantOf({ wall: midnightOf(wall) }, options);
  },
  dump: (value, options) => strftime(value, options.format ?? DATE_FORMAT, zoneOf(options)),
  accepts: isValidDate,
  isVolatile,
};

export const dateTimeType: Type<Date, DateOptions> = {
  name: 'dateTime',
  bounds: 'date',
  options: { format: either(choiceOf('iso8601', 'unix'), strptimeRule), timeZone: SETTING_RULES.timeZone },
  expected({ format = 'iso8601' }) {
    if (format === 'iso8601') return 'an ISO 8601 date and time, such as 2024-01-31T14:00:00Z';
    return format === 'unix' ? 'seconds since 1970' : `a date and time in the format ${format}`;
  },
  parse(text, options) {
    const { format = 'iso8601' } = options;
    if (format === 'unix') return new Date(parseUnixSeconds(text));
    return instantOf(format === 'iso8601' ? parseIso(text) : strptime(text, format, zoneOf(options)), options);
  },
  dump(value, options) {
    const { format = 'iso8601' } = options;
    if (format === 'iso8601') return value.toISOString();
    return format === 'unix' ? String(value.getTime() / 1000) : strftime(value, format, zoneOf(options));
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
