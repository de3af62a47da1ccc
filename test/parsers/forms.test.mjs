import assert from 'node:assert/strict';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { createEnv, InvalidValueError, range } from 'envish';

const read = (as, text, options) => createEnv({ A: text }, { onWarning() {} }).parse('A', { as, ...options });

/** By type: texts with their values, then texts that are refused with the words of the cause. */
const FORMS = {
  string: [{ ' a b ': ' a b ', '"quoted"': '"quoted"', '0048219': '0048219' }, {}],
  symbol: [{ fast: Symbol.for('fast') }, {}],
  boolean: [
    Object.fromEntries([
      ...'true yes on enabled enable allow t y 1 ok okay TRUE Yes'.split(' ').map((word) => [word, true]),
      ...'false no off disabled disable deny f n 0 nope False OFF'.split(' ').map((word) => [word, false]),
    ]),
    {
      maybe: 'true, yes or on',
      tru: '',
      2: '',
      '${FLAG}': 'placeholder',
      undefined: 'did not have',
      'true # on': 'comment',
    },
  ],
  stringUnlessFalsey: [{ OFF: false, 0: false, yes: 'yes', 'smtp.test': 'smtp.test' }, {}],
  integer: [
    {
      '-5': -5,
      '+5': 5,
      '010': 10,
      '1_000': 1000,
      '0x1F': 31,
      '-0X1f': -31,
      '0b11': 3,
      '2e+06': 2e6,
      '1.5e+06': 1.5e6,
      '-0': 0,
    },
    {
      3.7: 'whole',
      '1.000': 'whole',
      '1,000': 'comma',
      '12px': '',
      '1__0': '',
      '1e-1': 'whole',
      '1.0000000000000001e3': 'whole',
      '9007199254740993': 'bigint',
      '1e999999999': 'too large',
      NaN: '',
      '5\u200b': 'invisible',
      '“5”': 'typographic',
    },
  ],
  bigint: [{ '9007199254740993': 9007199254740993n, '1e30': 10n ** 30n }, { 1.5: 'whole' }],
  float: [
    { '-2.5e-3': -0.0025, '.5': 0.5, '5.': 5, '1_000.5': 1000.5 },
    { '1,5': 'comma', '1e999': 'too large', Infinity: '', '0x10': '', '1.2.3': '' },
  ],
  integerRange: [
    { '1-5': range(1, 5), '1 .. 5': range(1, 5), '1...5': range(1, 5, { excludeEnd: true }), '-5--1': range(-5, -1) },
    { '5..1': 'smaller', '3..': '', '1.5..3': '', 7: '' },
  ],
  duration: [
    {
      '500ms': 500,
      '1h30m': 5.4e6,
      '1H 30M': 5.4e6,
      '2 hours': 7.2e6,
      '1 hour, 5 minutes and 2 seconds': 3_902_000,
      '1.1s': 1100,
      PT30S: 30_000,
      p1dt2h: 9.36e7,
      P1W: 6.048e8,
      '250us': 0.25,
      '00:00:30': 30_000,
      '1.12:00:00': 1.296e8,
      0: 0,
    },
    {
      90: 'add a unit',
      '1h30': '',
      '05:30': 'HH:MM:SS',
      '00:60:00': '',
      '1,5h': 'comma',
      '-5s': 'negative',
      P1M: 'fixed length',
      '1 month': 'fixed length',
      '5s5s': 'once',
      '5 parsecs': 'units',
      P: '',
      PT: '',
    },
  ],
  bytes: [
    {
      512: 512,
      '10MB': 1e7,
      '10mb': 1e7,
      '1 GiB': 2 ** 30,
      '256Mi': 2 ** 28,
      '1.5kB': 1500,
      '2e+06': 2e6,
      '3 bytes': 3,
    },
    { 1.5: 'whole', '1,5GB': 'comma', '-1': '', '5XB': '', '99999PB': 'too large' },
  ],
  array: [
    {
      'a, b ,,c': ['a', 'b', 'c'],
      'a\\,b,c': ['a,b', 'c'],
      'C:\\new,D:\\x': ['C:\\new', 'D:\\x'],
      '"a","b"': ['a', 'b'],
      '["a,b", 1.10, ""]': ['a,b', '1.10', ''],
      '[::1]:80,[::2]': ['[::1]:80', '[::2]'],
      '[a-z]+,b': ['[a-z]+', 'b'],
      '[]': [],
    },
    { "['a','b']": 'double quotes', '["a"': 'malformed', '[{"a":1}]': 'Item 1', '"a,b","c"': 'JSON array' },
  ],
  set: [{ 'b,a,b': new Set(['b', 'a']) }, {}],
  hash: [
    { 'a=1&b=x%20y+z': { a: '1', b: 'x y z' }, 'a=b=c&d=': { a: 'b=c', d: '' }, '{"a":1}': { a: '1' } },
    { 'a=1,b=2': 'joined by "&"', 'a=1&b': 'Item 2', 'a=1&a=2': 'repeats', 'a=100%': '%25', '{a:1}': 'malformed' },
  ],
  json: [
    { 25: 25, null: null, '"25"': '25', '""': '', '{"a":[1,true]}': { a: [1, true] } },
    { "{'a':1}": 'double quotes', hello: 'malformed', '[9007199254740993]': 'exact', '1e999': 'exact' },
  ],
  filePath: [{ '~/x': '~/x', './my file.txt': './my file.txt', 'C:\\new\\table': 'C:\\new\\table' }, {}],
  url: [
    Object.fromEntries(
      ['postgres://db/shop', 'HTTPS://Example.test', 'mailto:a@example.test', 'file:/tmp/a'].map((href) => [
        href,
        new URL(href),
      ]),
    ),
    {
      'localhost:3000': 'scheme',
      'example.test/a?b=http://c': 'scheme',
      'http:example.test': 'scheme',
      'file:./dev.db': 'absolute',
      'mongodb://a:1,b:2/db': 'one host',
      'pg://u:p@/db?host=/run': 'one host',
      'http://a\nb': 'control',
      'pg://u:p#w@db': 'Percent-encode',
    },
  ],
  port: [
    { 0: 0, 65535: 65535 },
    { 65536: '', '-1': '', 'tcp://10.0.0.7:6379': 'Kubernetes', '\\\\.\\pipe\\abc': 'named pipe' },
  ],
  host: [
    { 'DB.Example.test': 'db.example.test', my_db: 'my_db', '[::1]': '::1', '10.0.0.7': '10.0.0.7' },
    { 'db:5432': 'port', '256.1.1.1': '', '-a': '', 'a..b': '' },
  ],
  ipv4: [{ '10.0.0.7': '10.0.0.7' }, { '010.0.0.7': '', '::1': '' }],
  ipv6: [{ 'FE80::1': 'fe80::1', 'FE80::1%Eth0': 'fe80::1%Eth0' }, { '10.0.0.7': '' }],
  email: [
    { 'Ops+a@Example.test': 'Ops+a@example.test' },
    { 'Ops <a@example.test>': 'angle', 'a@': '', 'a..b@c.test': '', a: '' },
  ],
  semver: [
    { '1.2.3-rc.1+b5': '1.2.3-rc.1+b5', 'v1.2.3': '1.2.3' },
    { 1.2: '', '01.2.3': '', '1.2.3-01': '', '1.2.3+a..b': '' },
  ],
  uuid: [{ '123E4567-E89B-42D3-A456-426614174000': '123e4567-e89b-42d3-a456-426614174000' }, { '123e4567': '' }],
  regexp: [
    { '^a+$': /^a+$/, '/a/i': /a/i, '/api/users': /\/api\/users/, '"a"|"b"': /"a"|"b"/ },
    { '(': 'Unterminated group' },
  ],
};

describe('the forms of each type', () => {
  for (const [as, [accepted, refused]] of Object.entries(FORMS)) {
    it(`reads ${as}`, () => {
      for (const [text, value] of Object.entries(accepted)) assert.deepEqual(read(as, text), value, text);
      for (const [text, cause] of Object.entries(refused))
        expect(() => read(as, text), text).to.throw(InvalidValueError, cause);
    });

    if (as === 'string') continue;
    it(`reads ${as} as deployment tools deliver it`, () => {
      for (const [text, value] of Object.entries(accepted)) {
        const quoted = as === 'json' || text.includes('"') ? [] : [`"${text}"`, `"${text}"\r`];
        for (const form of [`${text}\n`, `${text}\r`, ` ${text}\r\n`, `'${text}'`, ...quoted])
          assert.deepEqual(read(as, form), value, form);
      }
    });
  }

  it('takes double quotes off JSON that Docker left them on', () => {
    expect(read('json', '"{"a":1}"')).to.deep.equal({ a: 1 });
    expect(read('array', '"["a","b"]"')).to.deep.equal(['a', 'b']);
  });

  it('knows each alias', () => {
    const texts = {
      bool: 'on',
      int: '1',
      decimal: '1.5',
      number: '2',
      datetime: '2024-01-01',
      path: 'a',
      uri: 'a://b',
    };
    const values = Object.entries(texts).map(([as, text]) => createEnv({ A: text })[as]('A'));
    assert.deepEqual(values, [true, 1, 1.5, 2, new Date('2024-01-01'), 'a', new URL('a://b')]);
  });

  it('converts items, with their own options', () => {
    expect(read('array', '1, 2e+06', { of: 'integers' })).to.deep.equal([1, 2e6]);
    expect(read('array', '1;2m', { of: 'duration', unit: 's', delimiter: ';' })).to.deep.equal([1000, 120_000]);
    expect(read('array', 'C:\\a\\;D:\\b', { delimiter: ';' })).to.deep.equal(['C:\\a\\', 'D:\\b']);
    expect(read('array', '[{"a":1},2]', { of: 'json' })).to.deep.equal([{ a: 1 }, 2]);
    expect(read('array', '[9007199254740993]', { of: 'bigint' })).to.deep.equal([9007199254740993n]);
    expect(read('array', 'a=1,b=2', { of: 'hashes' })).to.deep.equal([{ a: '1' }, { b: '2' }]);
    expect(read('set', '2024-1-1,2024-01-01', { of: 'dates' }).size).to.equal(1);
    expect(read('hash', 'a:1, b:2', { of: 'int', delimiter: ',', separator: ':' })).to.deep.equal({ a: 1, b: 2 });
    expect(() => read('array', '1,x', { of: 'integer' })).to.throw(InvalidValueError, 'Item 2');
  });

  it('applies the options of durations, paths and URLs', () => {
    expect(read('duration', '90', { unit: 'seconds' })).to.equal(90_000);
    expect(read('filePath', '~/x', { resolve: true })).to.equal(join(homedir(), 'x'));
    expect(read('filePath', 'README.md', { resolve: true, mustExist: true })).to.equal(resolve('README.md'));
    expect(() => read('filePath', 'absent', { mustExist: true })).to.throw('Nothing is at that path');
    expect(read('url', 'https://a.test', { protocols: ['HTTPS:'] }).host).to.equal('a.test');
    expect(() => read('url', 'http://a.test', { protocols: ['https'] })).to.throw('scheme is https');
  });

  it('splits on any white space for a space', () => {
    expect(read('array', 'a  b\tc\nd', { delimiter: ' ' })).to.deep.equal(['a', 'b', 'c', 'd']);
  });

  it('takes a display name that cannot be a second address or header', () => {
    const sender = (text) => read('email', text, { displayName: true });
    for (const text of ['"Shop, Inc." <a@b.test>', 'Café <a@b.test>', 'a@b.test']) expect(sender(text)).to.equal(text);
    for (const text of ['Shop, Inc. <a@b.test>', 'A\nBcc <a@b.test>', 'A <a@b.test>, B <b@b.test>', 'A <a>'])
      expect(() => sender(text), text).to.throw(InvalidValueError);
  });

  it('keeps __proto__ as plain data', () => {
    for (const value of [
      read('hash', '__proto__=1'),
      read('hash', '{"__proto__":"1"}'),
      read('json', '{"__proto__":"1"}'),
    ]) {
      expect(Object.entries(value)).to.deep.equal([['__proto__', '1']]);
      expect(Object.getPrototypeOf(value)).to.equal(Object.prototype);
    }
  });

  it('makes ranges that iterate lazily', () => {
    const [first, second] = range(1, Number.MAX_SAFE_INTEGER);
    const short = range(1, 4, { excludeEnd: true });
    expect({ first, second }).to.deep.equal({ first: 1, second: 2 });
    expect([...short]).to.deep.equal([1, 2, 3]);
    expect(short.size).to.equal(3);
    expect(`${short}`).to.equal('1...4');
    expect([3, 4, 2.5].map((value) => short.includes(value))).to.deep.equal([true, false, false]);
    expect(() => range(2, 1)).to.throw('smaller number first');
  });
});
