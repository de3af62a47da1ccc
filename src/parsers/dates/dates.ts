// The date, dateTime and time types. Their conversions load on demand, since most programs read no date.
import { choiceOf, either, type OptionRule } from '../../settings/options.js';
import { SETTING_RULES } from '../../settings/settings.js';
import { isDate } from '../../support/objects.js';
import type { Parser } from '../parser.js';
import {
  dependsOnClock,
  dumpDate,
  dumpDateTime,
  isFormat,
  parseDate,
  parseDateTime,
  parseTime,
} from './convert.on-demand.js';

/** The options of `time`. */
export interface TimeOptions {
  /** The zone of text that gives no offset: `'UTC'` (the default), `'local'` or an IANA name. */
  readonly timeZone?: string;
}

/** The options of `date` and `dateTime`. */
export interface DateOptions extends TimeOptions {
  /** A strptime format, or with no `%` a date-fns pattern. A `dateTime` also takes `'iso8601'` and `'unix'`. */
  readonly format?: string;
}

const formatRule: OptionRule = {
  expected:
    'a strptime format such as "%d/%m/%Y", with known directives only, or a date-fns pattern such as "dd.MM.yyyy"',
  accepts: (value) => typeof value === 'string' && isFormat(value),
};

function isValidDate(value: unknown): boolean {
  return isDate(value) && !Number.isNaN(value.getTime());
}

export const dateParser: Parser<Date, DateOptions> = {
  name: 'date',
  bounds: 'date',
  options: { format: formatRule, timeZone: SETTING_RULES.timeZone },
  expected: ({ format }) => (format ? `a date in the format ${format}` : 'a date, as YYYY-MM-DD'),
  parse: parseDate,
  dump: dumpDate,
  accepts: isValidDate,
  isVolatile: dependsOnClock,
};

export const dateTimeParser: Parser<Date, DateOptions> = {
  name: 'dateTime',
  bounds: 'date',
  options: { format: either(choiceOf('iso8601', 'unix'), formatRule), timeZone: SETTING_RULES.timeZone },
  expected({ format = 'iso8601' }) {
    if (format === 'iso8601') return 'an ISO 8601 date and time, such as 2024-01-31T14:00:00Z';
    return format === 'unix' ? 'seconds since 1970' : `a date and time in the format ${format}`;
  },
  parse: parseDateTime,
  dump: dumpDateTime,
  accepts: isValidDate,
  isVolatile: dependsOnClock,
};

export const timeParser: Parser<Date, TimeOptions> = {
  name: 'time',
  bounds: 'date',
  options: { timeZone: SETTING_RULES.timeZone },
  expected: () => 'a time, such as 14:00 or 2:30pm',
  parse: parseTime,
  dump: (value) => value.toISOString(),
  accepts: isValidDate,
  isVolatile: () => true,
};
