import { expect } from 'chai';
import { configure, DefinitionError, dump, env, InvalidValueError, parse } from 'envish';
import fc from 'fast-check';
import sinon from 'sinon';

const iso = (text, spec) =>
  parse(text, spec)
    .toISOString()
    .replace(/(T00:00:00)?\.000Z$/, '');

const DATES = [
  ['2014-3-26', undefined, '2014-03-26'],
  ['2024/01/31', undefined, '2024-01-31'],
  ['31 Jan 2024', undefined, '2024-01-31'],
  ['January 31, 2024', undefined, '2024-01-31'],
  ['31.01.2024', 'dd.MM.yyyy', '2024-01-31'],
  ['Wed 31 Jan 2024', 'EEE dd MMM yyyy', '2024-01-31'],
  ['01/31/24', '%x', '2024-01-31'],
  ['19 24 Jan 31', '%C %y %h %d', '1924-01-31'],
  ['2024 04 3', '%Y %U %w', '2024-01-31'],
  ['0099-01-02', undefined, '0099-01-02'],
  ['5/3/2024', '%-d/%-m/%Y', '2024-03-05'],
  ['march  5 2024', '%b %e %Y', '2024-03-05'],
  ['Tuesday, 05 MAR 2024', '%A, %d %B %Y', '2024-03-05'],
  ['680101', '%y%m%d', '2068-01-01'],
  ['01/01/69', '%D', '1969-01-01'],
  ['2024-366', '%Y-%j', '2024-12-31'],
  ['2020-W53-5', '%G-W%V-%u', '2021-01-01'],
  ['100% 2024', '100%% %Y', '2024-01-01'],
  ['1684200709', '%s', '2023-05-16'],
  ['2023-12-25 23:00 -0800', '%F %H:%M %z', '2023-12-25'],
];
const DATE_TIMES = [
  ['2023-04-25T13:44:59.75+07:30', undefined, '2023-04-25T06:14:59.750Z'],
  ['2023-04-25 13:44:01,005 +0100', undefined, '2023-04-25T12:44:01.005Z'],
  ['20230425t134459z', undefined, '2023-04-25T13:44:59'],
  ['Jan 31, 2024 14:00', undefined, '2024-01-31T14:00:00'],
  ['2024-01-31T14:00-00:30', undefined, '2024-01-31T14:30:00'],
  ['10.03.2024 02:30', 'dd.MM.yyyy HH:mm', '2024-03-10T02:30:00'],
  ['31.01.2024 14:00 -00:30', 'dd.MM.yyyy HH:mm XXX', '2024-01-31T14:30:00'],
  ['2024-01-31  9', '%F %k', '2024-01-31T09:00:00'],
  ['2024-01-31  2pm', '%F %l%P', '2024-01-31T14:00:00'],
  ['2024-01-31 14:00:01', '%F %X', '2024-01-31T14:00:01'],
  ['2024-01-31 02:00:01 PM', '%F %r', '2024-01-31T14:00:01'],
  ['Wed Jan 31 14:00:01 +01:00 2024', '%+', '2024-01-31T13:00:01'],
  ['2023-115', undefined, '2023-04-25'],
  ['2023-W17-2T24:00', undefined, '2023-04-26'],
  ['-1.5', 'unix', '1969-12-31T23:59:58.500Z'],
  ['1.684200709e+09', 'unix', '2023-05-16T01:31:49'],
  ['1684200709123', '%Q', '2023-05-16T01:31:49.123Z'],
  ['Mon Dec 25 13:45:30 2023', '%c', '2023-12-25T13:45:30'],
  ['2023-12-25 12:05 am PDT', '%F %I:%M %p %Z', '2023-12-25T07:05:00'],
  ['2023-07-01 12:00:00 Europe/Paris', '%F %T %Z', '2023-07-01T10:00:00'],
  ['2023-12-25T13:45:30.123456789+01:00', '%FT%T.%N%:z', '2023-12-25T12:45:30.123Z'],
];
const REFUSED = [
  ['date', '01/02/2023', undefined, 'ambiguous'],
  ['date', '2023-02-29', undefined, 'no such day'],
  ['date', '20230425', undefined, ''],
  ['date', '31 Foo 2024', undefined, ''],
  ['date', '31.01.24', 'dd.MM.yyyy', 'four digits'],
  ['date', '31.02.2024', 'dd.MM.yyyy', ''],
  ['date', 'Mon 31 Jan 2024', 'EEE dd MMM yyyy', 'weekday'],
  ['dateTime', '1706695200000', 't', 'milliseconds'],
  ['dateTime', '31.01.2024 10:00:00.5', 'dd.MM.yyyy HH:mm:ss.SSS', '3 digits'],
  ['date', '23-04-25', undefined, ''],
  ['date', '2023-04-25x', undefined, 'left over'],
  ['date', '2023-366', '%Y-%j', 'no such day'],
  ['date', 'Mon 2024-03-05', '%a %F', 'weekday'],
  ['dateTime', '20', undefined, ''],
  ['dateTime', '2023', undefined, ''],
  ['dateTime', '2023-W53-1', undefined, 'no such day'],
  ['dateTime', '2023-04-25T13:44:59+01:00junk', undefined, ''],
  ['dateTime', '2023-04-25T24:00:01', undefined, 'no such time'],
  ['dateTime', '2023-04-25T10:00+25:00', undefined, 'zone'],
  ['dateTime', '1684200709000', 'unix', 'milliseconds'],
  ['dateTime', '1684200709000', '%s', 'milliseconds'],
  ['dateTime', '2023-12-25 IST', '%F %Z', 'IANA'],
  ['dateTime', '13:00 PM', '%I:%M %p', '1 to 12'],
];

for (const TZ of ['UTC', 'America/New_York', 'Australia/Lord_Howe']) {
  describe(`dates, on a machine in ${TZ}`, () => {
    beforeEach(() => (process.env.TZ = TZ));

    it('reads dates and date-times', () => {
      for (const [text, format, expected] of DATES) expect(iso(text, { as: 'date', format }), text).to.equal(expected);
      for (const [text, format, expected] of DATE_TIMES)
        expect(iso(text, { as: 'dateTime', format }), text).to.equal(expected);
    });

    it('refuses what it would have to guess', () => {
      for (const [as, text, format, cause] of REFUSED)
        expect(() => parse(text, { as, format }), text).to.throw(InvalidValueError, cause);
    });

    it('reads in the zone asked for, across daylight saving', () => {
      const inNewYork = (text, as = 'dateTime') => iso(text, { as, timeZone: 'America/New_York' });
      expect(inNewYork('2024-07-01', 'date')).to.equal('2024-07-01T04:00:00');
      expect(inNewYork('2024-03-10T02:30')).to.equal('2024-03-10T07:30:00');
      expect(inNewYork('2024-03-10T03:30')).to.equal('2024-03-10T07:30:00');
      expect(inNewYork('2024-11-03T01:30')).to.equal('2024-11-03T05:30:00');
      expect(parse('2024-07-01', { as: 'date', timeZone: 'local' })).to.deep.equal(new Date(2024, 6, 1));
    });
  });
}

describe('dates', () => {
  it('puts a time of day on today, anew each day', () => {
    const clock = sinon.useFakeTimers({ now: Date.parse('2024-05-01T23:00Z'), toFake: ['Date'] });
    process.env.AT = '2:30pm';
    expect(env.time('AT').toISOString()).to.equal('2024-05-01T14:30:00.000Z');
    expect(iso('14:00', { as: 'time', timeZone: 'Asia/Tokyo' })).to.equal('2024-05-02T05:00:00');
    expect(iso('2020-01-01T01:02Z', 'time')).to.equal('2020-01-01T01:02:00');
    expect(() => parse('14', 'time')).to.throw(InvalidValueError);
    clock.tick(2 * 3_600_000);
    expect(env.time('AT').toISOString()).to.equal('2024-05-02T14:30:00.000Z');
    expect(env.time('UNSET', { default: '9am' }).toISOString()).to.equal('2024-05-02T09:00:00.000Z');
  });

  it('follows a change of the configured zone, and of TZ', () => {
    process.env.DUE = '2024-01-01';
    const hour = () => env.date('DUE').getUTCHours();
    expect(hour()).to.equal(0);
    configure({ timeZone: 'local' });
    process.env.TZ = 'America/Chicago';
    expect(hour()).to.equal(6);
    process.env.TZ = 'America/Denver';
    expect(hour()).to.equal(7);
  });

  it('keeps the sign of a zone less than an hour behind', () => {
    expect(iso('1970-06-01T12:00', { as: 'dateTime', timeZone: 'Africa/Monrovia' })).to.equal('1970-06-01T12:44:30');
  });

  it('refuses an unknown directive or zone', () => {
    for (const options of [
      { format: '%K' },
      { format: 'YYYY-MM-DD' },
      { format: 'yyyy-mm-dd' },
      { format: 'yyyy-MM-dd hh:mm' },
      { format: 'yyyy-MM-dd HH:mm:SS' },
      { format: '%Y%' },
      { timeZone: 'Mars/Olympus' },
    ]) {
      expect(() => env.date('UNSET', options)).to.throw(DefinitionError);
    }
  });

  it('reads back what it writes in any format', () => {
    const formats = [
      'iso8601',
      'unix',
      '%Q',
      'dd.MM.yyyy HH:mm:ss.SSS XXX',
      '%C%y %U %w %r.%L %z',
      '%s.%L',
      '%a, %d %b %Y %T.%L %z',
      '%G-%V-%u %I:%M:%S.%N %p %Z',
      '%Y%j%H%M%S%L%:z',
    ];
    const dates = fc.date({ min: new Date('1950-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });
    const zones = fc.constantFrom('UTC', 'America/St_Johns', 'Europe/Paris');
    fc.assert(
      fc.property(dates, fc.constantFrom(...formats), zones, (date, format, timeZone) => {
        const spec = { as: 'dateTime', format, timeZone };
        fc.pre(timeZone !== 'America/St_Johns' || date.getUTCFullYear() > 1970);
        expect(parse(dump(date, spec), spec)).to.deep.equal(date);
      }),
    );
  });
});
