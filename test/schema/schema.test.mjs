import { inspect, types } from 'node:util';
import { expect } from 'chai';
import { defineSchema, DefinitionError, ValidationError } from 'envish';
import { fileWith } from '../support/files.mjs';
import { codesOf, thrownBy } from '../support/outcomes.mjs';

const problems = (schema, from, options) => codesOf(schema.check({ from, ...options }));

describe('defineSchema', () => {
  it('reads nothing until it loads, and lists its specs', () => {
    const schema = defineSchema(
      { port: { as: 'port', default: 80, description: 'To listen on' }, apiKey: { default: 'dev' } },
      { keyAlias: () => expect.fail('It was called.') },
    );
    expect(schema.variables[0]).to.include({
      property: 'port',
      variable: 'PORT',
      type: 'port',
      required: false,
      default: '80',
    });
    expect(schema.variables[1]).to.include({ variable: 'API_KEY', secret: true, hasDefault: true, default: undefined });
    expect(schema.specs.port.description).to.equal('To listen on');
    expect(() => defineSchema({ A: { as: 'port', default: 'x' } })).to.throw(DefinitionError);
    expect(() => defineSchema({}, { prefx: 'A' })).to.throw(DefinitionError, '"prefix"');
  });

  it('names variables by property, prefix and key, with a default type', () => {
    const schema = defineSchema(
      { maxThreads: {}, PORT: {}, home: { key: 'home_dir', as: 'string' } },
      { prefix: 'app', defaultType: 'integer' },
    );
    expect({ ...schema.load({ from: { APP_MAX_THREADS: '1', APP_PORT: '2', home_dir: '3' } }) }).to.deep.equal({
      maxThreads: 1,
      PORT: 2,
      home: '3',
    });
  });

  it('throws one report of every problem', () => {
    const schema = defineSchema({
      databaseUrl: { as: 'url', description: 'Ask ops for one' },
      PORT: { as: 'port', default: 80 },
      NOTE: { required: false },
    });
    const error = thrownBy(() => schema.load({ from: { DATABSE_URL: 'x', PORT: 'http' } }));
    expect(error).to.be.instanceOf(ValidationError);
    expect(error.message.split('\n')).to.deep.equal([
      '2 problems in the configuration',
      '',
      '  DATABASE_URL  is not set',
      '                expected  a URL',
      '                about     Ask ops for one',
      '                hint      DATABSE_URL is set. Is that a misspelling?',
      '',
      '  PORT          is invalid',
      '                expected  a port number, 0 to 65535',
      '                got       "http"',
      '',
    ]);
    expect(schema.check({ from: { DATABASE_URL: 'a://b' } })).to.deep.equal({ ok: true, issues: [] });
  });

  it('requires a variable only in its groups', () => {
    const schema = defineSchema({
      A: 'string',
      B: { as: 'integer', groups: ['production', 'staging'] },
      C: { groups: 'ci', required: true },
    });
    expect(problems(schema, {})).to.deep.equal(['A missing']);
    expect(problems(schema, {}, { groups: 'ci, staging' })).to.deep.equal(['A missing', 'B missing', 'C missing']);
    expect(problems(schema, { A: 'a', ENVISH_GROUPS: 'production' })).to.deep.equal(['B missing']);
    expect(problems(schema, { A: 'a', B: 'x' }, { groups: ['development'] })).to.deep.equal(['B invalid']);
    for (const groups of ['prodution', 'prod', 'Production'])
      expect(() => schema.load({ groups })).to.throw(DefinitionError, '"production"');
    expect(problems(schema, { ENVISH_GROUPS: 'prod' })).to.deep.equal(['ENVISH_GROUPS invalid']);
  });

  it('computes defaults and conditions from other values, in any order', () => {
    const schema = defineSchema({
      PORT: { as: 'port', default: (config) => (config.SSL ? '443' : 80) },
      CERT: { required: (config) => config.PORT === 443 },
      SSL: 'boolean',
    });
    expect({ ...schema.load({ from: { SSL: 'no' } }) }).to.deep.equal({ PORT: 80, CERT: undefined, SSL: false });
    expect(problems(schema, { SSL: 'yes' })).to.deep.equal(['CERT missing']);
    expect(problems(schema, { SSL: 'maybe' })).to.deep.equal(['SSL invalid']);
  });

  it('throws a DefinitionError for a mistake in a callback', () => {
    const mistakes = {
      'A → B → A': { A: { default: (config) => config.B }, B: { default: (config) => config.A } },
      'wrong default': { A: { as: 'port', default: () => 'x' } },
      'B is not declared': { A: { default: (config) => config.B } },
      'function that threw': { A: { required: () => JSON.parse('{') } },
      asynchronous: { A: { default: async () => 'a' } },
    };
    for (const [words, specs] of Object.entries(mistakes))
      expect(() => defineSchema(specs).check({ from: {} })).to.throw(DefinitionError, words);
  });

  it('refuses two specs that disagree on one variable', () => {
    expect(() => defineSchema({ PORT: 'port', port: 'string' })).to.throw(DefinitionError, 'disagree');
    expect(
      problems(defineSchema({ N: 'int', count: { as: 'integer', key: 'N', description: 'Same' } }), {}),
    ).to.deep.equal(['N missing']);
  });

  it('turns defaults off with enableDefaults', () => {
    const schema = defineSchema(
      { A: { default: 'a' }, B: { default: () => 'b' }, C: { required: false } },
      { enableDefaults: (source) => !source.has('LIVE') },
    );
    expect(problems(schema, {})).to.deep.equal([]);
    expect(problems(schema, { LIVE: '1' })).to.deep.equal(['A missing', 'B missing']);
  });

  it("prefers an alias, and writes as: 'env' back only after a load that passes", () => {
    const schema = defineSchema({ REDIS: 'env', N: 'integer' }, { keyAlias: () => process.env.STAGE });
    Object.assign(process.env, { STAGE: 'test', REDIS: 'main', REDIS_TEST: 'aliased', N: '1', N_TEST: 'x' });
    expect(() => schema.load()).to.throw('It was read from N_TEST');
    delete process.env.N_TEST;
    schema.check();
    expect(process.env.REDIS).to.equal('main');
    expect({ ...schema.load() }).to.deep.equal({ REDIS: 'aliased', N: 1 });
    expect(process.env.REDIS).to.equal('aliased');
  });

  it('adds derived values', () => {
    const derive = (config, source) => ({ host: config.DB.hostname, region: source.get('REGION') });
    expect(defineSchema({ DB: 'url' }, { derive }).load({ from: { DB: 'pg://db', REGION: 'eu' } })).to.include({
      host: 'db',
      region: 'eu',
    });
    expect(() => defineSchema({ A: 'string' }, { derive: () => ({ A: 1 }) }).load({ from: { A: 'a' } })).to.throw(
      'both declared and derived',
    );
  });

  it('opens no secret file when remote is set', () => {
    const schema = defineSchema({
      PW: { secret: true },
      CERT: { as: 'path', mustExist: true },
      N: { as: 'int', default: (config) => config.PW.length },
    });
    const from = { PW_FILE: '/absent/pw', CERT: '/absent/cert' };
    expect(problems(schema, from)).to.deep.equal(['PW file-missing', 'CERT invalid']);
    expect(problems(schema, from, { remote: true })).to.deep.equal([]);
  });
});

describe('a loaded config', () => {
  const specs = {
    port: 'port',
    SITE: 'url',
    DAY: 'date',
    TAGS: 'set',
    BIG: 'bigint',
    DATA: 'json',
    PATTERN: 'regexp',
    PW: { secret: true },
  };
  const from = {
    PORT: '80',
    SITE: 'https://a.test:8/b?c=1',
    DAY: '2024-01-01',
    TAGS: 'a',
    BIG: '1',
    DATA: '{"a":[1]}',
    PATTERN: 'a',
  };
  const load = () => defineSchema(specs).load({ from: { ...from, PW_FILE: fileWith('hunter2') } });

  it('holds plain data properties, and throws on an undeclared name', () => {
    const config = load();
    expect(types.isProxy(config)).to.equal(false);
    expect(Object.getOwnPropertyDescriptor(config, 'port').value).to.equal(80);
    expect(config.other).to.equal(undefined);
    expect(() => config.SIET).to.throw(DefinitionError, 'Did you mean "SITE"?');
    expect(() => config.PORT).to.throw(DefinitionError, 'Did you mean "port"?');
  });

  it('is frozen all the way down', () => {
    const config = load();
    const changes = [
      () => (config.port = 1),
      () => (config.SITE.port = '1'),
      () => (config.SITE.href = 'a://b'),
      () => config.DAY.setTime(0),
      () => config.TAGS.add('b'),
      () => config.DATA.a.push(2),
    ];
    for (const change of changes) expect(change).to.throw(TypeError);
    config.SITE.searchParams.set('c', '2');
    expect(config.SITE).to.be.instanceOf(URL).and.include({ href: from.SITE, host: 'a.test:8', search: '?c=1' });
    expect(new URL('/x', config.SITE).href).to.equal('https://a.test:8/x');
    expect(new Request(config.SITE).url).to.deep.equal(from.SITE);
    expect(config.PATTERN.test('a')).to.equal(true);
  });

  it('survives await, inspect, JSON and structuredClone', async () => {
    const config = load();
    expect(await config).to.equal(config);
    expect(inspect(config)).to.include('port: 80').and.include("PW: '[redacted]'");
    expect(JSON.parse(JSON.stringify(config))).to.deep.equal({
      port: 80,
      SITE: from.SITE,
      DAY: '2024-01-01T00:00:00.000Z',
      TAGS: ['a'],
      BIG: '1',
      DATA: { a: [1] },
      PATTERN: '/a/',
      PW: '[redacted]',
    });
    expect(structuredClone(config)).to.deep.include({
      SITE: { href: from.SITE },
      TAGS: new Set(['a']),
      DAY: new Date(from.DAY),
      PW: 'hunter2',
    });
  });
});

describe('a live config', () => {
  it('changes only when a reload passes, and notifies its listeners', () => {
    const from = { N: '1', SITE: 'a://b' };
    const live = defineSchema({ N: 'integer', SITE: 'url' }).live({ from });
    const heard = [];
    const stop = live.onChange((current, previous) => heard.push([previous.N, current.N]));
    const first = live.current;
    expect(live.reload().ok).to.equal(true);
    from.N = 'x';
    expect(codesOf(live.reload())).to.deep.equal(['N invalid']);
    expect(live.current).to.equal(first);
    live.reload({ ...from, N: '2' });
    live.reload({ N: '2', SITE: 'a://c' });
    stop();
    live.reload({ ...from, N: '3' });
    expect(heard).to.deep.equal([
      [1, 2],
      [2, 2],
    ]);
    expect(live.reload().ok).to.equal(true);
    expect(live.current.N).to.equal(3);
  });

  it('notifies every listener, even if one throws', () => {
    const live = defineSchema({ N: 'integer' }).live({ from: { N: '1' } });
    let heard;
    live.onChange(() => expect.fail('listener'));
    live.onChange((current) => (heard = current.N));
    expect(() => live.reload({ N: '2' })).to.throw('listener');
    expect(heard).to.equal(2);
  });
});
