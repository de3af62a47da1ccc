import assert from 'node:assert/strict';
import { expect } from 'chai';
import {
  configAccessor,
  defineSchema,
  DefinitionError,
  env,
  nenv,
  parse,
  register,
  ValueNotAllowedError,
} from 'envish';
import { autoregister, parseConfig } from 'envish/yaml';
import { z } from 'zod';
import { fileWith } from '../support/files.mjs';
import { captureWarnings, codesOf, thrownBy } from '../support/outcomes.mjs';

/** A spec, texts at its edges, a text beyond them, and the rule as the error tells it. */
const LIMITS = [
  [{ as: 'integer', min: 1, max: 5 }, ['1', '5'], '0', 'at least 1, at most 5'],
  [{ as: 'float', max: '0.5' }, ['0.5'], '0.51', 'at most 0.5'],
  [{ as: 'bigint', max: 9007199254740992n }, ['9007199254740992'], '9007199254740993', 'at most 9007199254740992'],
  [{ as: 'duration', min: '1s', max: 60_000 }, ['1000ms', '1m'], '500ms', 'at least 1s, at most 1m'],
  [{ as: 'bytes', max: '1MiB' }, ['1024KiB'], '1025KiB', 'at most 1MiB'],
  [{ as: 'date', min: '2024-01-01' }, ['2024-01-01'], '2023-12-31', 'not before 2024-01-01'],
  [{ as: 'semver', min: '1.9.0' }, ['1.9.0', '1.10.0'], '1.9.0-rc.1', 'at least 1.9.0'],
  [{ min: 2, max: 2 }, ['ab', '😀😀'], '😀', 'at least 2 characters'],
  [{ as: 'array', of: 'integer', max: 2 }, ['7,8'], '1,1,1', 'at most 2 items'],
  [{ as: 'hash', min: 2 }, ['a=1&b=2'], 'a=1', 'at least 2 items'],
  [{ as: 'base64', min: 4 }, ['cGx1bQ=='], 'cGx1', 'at least 4 bytes'],
  [{ as: 'base64', encoding: 'utf8', max: 4 }, ['cGx1bQ=='], 'Y2Fmw6k', 'at most 4 bytes'],
  [{ as: z.coerce.number(), max: 5 }, ['5'], '6', 'at most 5'],
  [{ pattern: /^[a-z]+-\d$/g }, ['eu-1', 'eu-2'], 'eu_1', 'matching /^[a-z]+-\\d$/g'],
  [{ as: 'set', pattern: /^a/ }, ['a,ab'], 'a,b', 'each item matching /^a/'],
  [{ fromSet: ['info'], ignoreCase: true }, ['INFO'], 'trace', 'in any letter case'],
];

describe('min, max, pattern and ignoreCase', () => {
  for (const [spec, allowed, refused, rule] of LIMITS) {
    it(`hold a value to "${rule}"`, () => {
      for (const text of allowed) expect(parse(text, spec)).to.exist;
      expect(() => parse(refused, spec)).to.throw(ValueNotAllowedError, rule);
    });
  }

  it("give the set's own spelling, also of items", () => {
    const spec = { fromSet: ['Info', 'a', 'A'], ignoreCase: true };
    expect(parse('iNFO', spec)).to.equal('Info');
    expect(parse('info,A', { ...spec, as: 'array' })).to.deep.equal(['Info', 'A']);
  });

  it('are refused where they cannot apply', () => {
    const wrong = [
      [{ as: 'boolean', min: 1 }, 'does not apply'],
      [{ as: 'integer', min: 'few' }, 'wrong min'],
      [{ as: 'integer', min: 2, max: 1 }, 'above its max'],
      [{ max: '3' }, 'number of characters'],
      [{ as: 'integer', pattern: /1/ }, 'strings'],
      [{ pattern: '^a' }, 'RegExp'],
      [{ ignoreCase: true }, 'fromSet'],
    ];
    for (const [spec, words] of wrong) expect(() => parse('', spec)).to.throw(DefinitionError, words);
  });
});

describe('every front end', () => {
  const asYaml = (spec) => JSON.stringify(spec, (_, value) => (value instanceof RegExp ? String(value) : value));
  const FRONT_ENDS = {
    helper: ({ as, ...options }) => env[as]('APP_A', { ...options, onInvalid: 'throw' }),
    parse: (spec) => env.parse('APP_A', spec),
    register: (spec) => register('APP_A', { ...spec, within: {} }),
    nenv: (spec) => nenv('app', { a: { ...spec, onInvalid: 'throw' } }).a,
    schema: (spec) => defineSchema({ appA: spec }).load().appA,
    accessor(spec) {
      class Holder {}
      configAccessor(Holder, 'a', 'APP_A', spec);
      return Holder.a;
    },
    YAML: (spec) => parseConfig(`a: !env ${asYaml({ key: 'APP_A', ...spec })}`).a,
    autoregister: (spec) => autoregister(fileWith(asYaml({ APP_A: spec })), { within: {} }).APP_A,
  };
  const PEM = '-----BEGIN X-----\ncGx1bQ==\n-----END X-----\n';
  const VALUES = [
    [{ as: 'urlString', protocols: ['mongodb'] }, 'mongodb://a:1,b:2/c', 'mongodb://a:1,b:2/c'],
    [{ as: 'base64', min: 2 }, 'AQI=', Uint8Array.of(1, 2)],
    [{ as: 'base64', encoding: 'utf8' }, 'cGx1bQ', 'plum'],
    [{ as: 'pem' }, PEM.replaceAll('\n', '\\n'), PEM],
    [{ as: 'string', trim: true, fromSet: ['info'], ignoreCase: true, pattern: /^i/ }, ' INFO\n', 'info'],
    [{ as: 'email', displayName: true }, 'Shop <A@Example.test>', 'Shop <A@Example.test>'],
    [{ as: 'duration', min: '1s' }, '00:00:30', 30_000],
    [{ as: 'bytes', unit: 'MB', binary: true }, '2', 2 ** 21],
    [{ as: 'hash', decode: false }, 'a=b+c%', { a: 'b+c%' }],
    [{ as: 'date', format: 'dd.MM.yyyy' }, '31.01.2024', new Date('2024-01-31')],
  ];

  for (const [name, read] of Object.entries(FRONT_ENDS)) {
    it(`converts, refuses and warns alike: ${name}`, () => {
      const warnings = captureWarnings();
      const valueOf = (spec, text) => ((process.env.APP_A = text), read(spec));
      for (const [spec, text, value] of VALUES) {
        const actual = valueOf(spec, text);
        assert.deepEqual(actual instanceof Date ? new Date(actual) : actual, value);
      }
      expect(codesOf(thrownBy(() => valueOf({ as: 'integer', min: 1 }, '0')))).to.deep.equal(['APP_A not-allowed']);
      expect(codesOf(thrownBy(() => valueOf({ as: 'string', pattern: /a/ }, 'b')))).to.deep.equal([
        'APP_A not-allowed',
      ]);
      expect(warnings).to.deep.equal([]);
      expect(valueOf({ as: 'bytes' }, '1k')).to.equal(1000);
      expect(warnings).to.have.lengthOf(1);
    });

    it(`shows a value with secret: false, but for a URL's credentials: ${name}`, () => {
      const messageOf = (text, secret) => (
        (process.env.APP_A = text),
        thrownBy(() => read({ as: 'port', secret })).message
      );
      expect(messageOf('token=plum')).not.to.include('plum');
      expect(messageOf('token=plum', false)).to.include('token=plum');
      expect(messageOf('pg://me:plum@db', false)).to.include('@db').and.not.include('plum');
    });
  }
});
