import { expect } from 'chai';
import { defineSchema, DefinitionError } from 'envish';
import { fileWith } from '../support/files.mjs';
import { captureWarnings, codesOf } from '../support/outcomes.mjs';

describe('a list of keys', () => {
  const schema = defineSchema({ db: { as: 'port', key: ['MAIN', 'SPARE'] } });

  it('reads the first name that is set, even if its value is invalid', () => {
    const read = (from) => schema.load({ from }).db;
    expect(read({ MAIN: '1', SPARE: '2' })).to.equal(1);
    expect(read({ MAIN: '', SPARE: '2' })).to.equal(2);
    expect(() => read({ MAIN: 'x', SPARE: '2' })).to.throw('MAIN  is invalid');
    expect(() => read({ SPARE: 'x' })).to.throw('It was read from SPARE');
    expect(() => read({})).to.throw('It is also read from SPARE');
    expect(schema.explain({ from: { SPARE: '2' } })[0]).to.include({ variable: 'MAIN', origin: 'alias', key: 'SPARE' });
    expect(() => defineSchema({ A: { key: [] } })).to.throw(DefinitionError, 'key');
  });

  it('is secret if any of the names is, and reads NAME_FILE for each of them', () => {
    expect(JSON.stringify(defineSchema({ a: { key: ['A', 'A_PASSWORD'] } }).load({ from: { A: 'x' } }))).to.equal(
      '{"a":"[redacted]"}',
    );
    expect(defineSchema({ a: { key: ['A', 'B'], secret: true } }).load({ from: { B_FILE: fileWith('x') } }).a).to.equal(
      'x',
    );
  });
});

describe('formerly', () => {
  it('reads an old name before the default, with one warning', () => {
    const schema = defineSchema({ LEVEL: { formerly: ['OLD', 'OLDER'], default: 'info' } });
    const warnings = captureWarnings();
    const read = (from) => schema.load({ from }).LEVEL;
    expect(read({})).to.equal('info');
    expect(read({ LEVEL: 'a', OLD: 'b' })).to.equal('a');
    expect(warnings.length).to.equal(0);
    expect(read({ OLDER: 'c' })).to.equal('c');
    expect(read({ OLDER: 'c' })).to.equal('c');
    expect(warnings).to.deep.equal(['OLDER is the former name of LEVEL. Rename it.']);
    expect(schema.variables[0].otherNames).to.deep.equal(['OLD', 'OLDER']);
  });
});

describe('a misspelt variable under a prefix', () => {
  it('warns, though the declared variable has a default', () => {
    const specs = {
      timeout: { default: '1' },
      token: { default: 't', secret: true },
      shard1: { default: '' },
      db: defineSchema({ port: { default: '1' } }),
    };
    const from = {
      APP_TIMEUOT: '1',
      APP_DB_PROT: '1',
      app_timeout: '1',
      APP_TOKEN_FILE: fileWith('x'),
      APP_TIMEOUT_X: '1',
      APP_SHARD2: '1',
      APP_OTHER: '1',
      API_TIMEOUT: '1',
    };
    const issues = [];
    expect(
      defineSchema(specs, { prefix: 'app', keyAlias: 'x' }).check({ from, onWarning: (issue) => issues.push(issue) })
        .ok,
    ).to.equal(true);
    expect(codesOf({ issues })).to.deep.equal([
      'APP_TIMEUOT suspicious',
      'APP_DB_PROT suspicious',
      'app_timeout suspicious',
    ]);
    expect(issues[0].hint).to.include('"APP_TIMEOUT"');
  });

  it('is still found for each of many missing variables', () => {
    const names = Array.from({ length: 300 }, (_, index) => `SETTING_${index}_NAME`);
    const { issues } = defineSchema(Object.fromEntries(names.map((name) => [name, 'string']))).check({
      from: { SETTING_299_NAEM: '1' },
    });
    expect(issues.filter(({ hint }) => hint.includes('misspelling')).map(({ variable }) => variable)).to.deep.equal([
      names.at(-1),
    ]);
  });
});

describe('defaultIn', () => {
  const schema = defineSchema({
    LEVEL: { defaultIn: { development: 'debug', test: () => 'silent' } },
    PORT: { as: 'port', default: 80, defaultIn: { test: '0' } },
  });

  it('chooses by the mode, which is NODE_ENV unless given', () => {
    const read = (from, mode) => Object.values(schema.load({ from, mode }));
    expect(read({ NODE_ENV: 'development' })).to.deep.equal(['debug', 80]);
    expect(read({ NODE_ENV: 'development' }, 'test')).to.deep.equal(['silent', 0]);
    expect(read({ NODE_ENV: 'constructor', LEVEL: 'set' })).to.deep.equal(['set', 80]);
  });

  it('says why no default applies', () => {
    expect(() => schema.load({ from: {} })).to.throw(
      'a default in development or test, but there is no mode: NODE_ENV is not set',
    );
    expect(() => schema.load({ from: {}, mode: 'production' })).to.throw('but the mode is "production"');
  });

  it("checks every mode's default at once, and describes them", () => {
    expect(() => defineSchema({ A: { as: 'port', defaultIn: { staging: 'x' } } })).to.throw(
      DefinitionError,
      'wrong default',
    );
    expect(schema.variables[0]).to.deep.include({
      required: 'conditional',
      defaultIn: { development: 'debug', test: undefined },
    });
  });
});

describe('groups and keyAlias', () => {
  it('accept null and undefined, and turn any truthy alias into text', () => {
    const schema = defineSchema({ A: { groups: 'ci' }, B: { groups: null } });
    for (const groups of [null, ['default', undefined]])
      expect(codesOf(schema.check({ from: {}, groups }))).to.deep.equal(['B missing']);
    const from = { A: 'a', A_2: 'two', A_TEST: 'test', A_TRUE: 'true' };
    const read = (alias) => defineSchema({ A: 'string' }, { keyAlias: () => alias }).load({ from }).A;
    expect(read(2)).to.equal('two');
    expect(read(Symbol('test'))).to.equal('test');
    expect(read(true)).to.equal('true');
    for (const alias of [undefined, null, false, 0, '']) expect(read(alias), String(alias)).to.equal('a');
    expect(() => read(Promise.resolve('test'))).to.throw(DefinitionError, 'keyAlias');
  });
});
