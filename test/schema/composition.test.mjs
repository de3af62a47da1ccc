import { inspect } from 'node:util';
import { expect } from 'chai';
import { defineSchema, DefinitionError } from 'envish';
import { codesOf, thrownBy } from '../support/outcomes.mjs';

const plain = (config) => JSON.parse(JSON.stringify(config));

describe('a nested schema', () => {
  const database = defineSchema(
    {
      host: 'host',
      port: { as: 'port', default: (config) => (config.host === 'pool' ? 6432 : 5432) },
      password: { required: false },
    },
    { derive: ({ host, port }) => ({ address: `${host}:${port}` }) },
  );

  it('reads under its property, or its own prefix, after the outer prefix', () => {
    const mail = defineSchema(
      { host: 'host', url: { key: 'RELAY' }, auth: defineSchema({ user: 'string' }) },
      { prefix: 'smtp' },
    );
    const schema = defineSchema(
      { readReplica: database, mail, bare: defineSchema({ a: {} }, { prefix: '' }) },
      { prefix: 'app' },
    );
    expect(schema.variables.map(({ property, variable }) => `${property} ${variable}`)).to.deep.equal([
      'readReplica.host APP_READ_REPLICA_HOST',
      'readReplica.port APP_READ_REPLICA_PORT',
      'readReplica.password APP_READ_REPLICA_PASSWORD',
      'mail.host APP_SMTP_HOST',
      'mail.url RELAY',
      'mail.auth.user APP_SMTP_AUTH_USER',
      'bare.a APP_A',
    ]);
  });

  it("can be nested twice, runs its own callbacks, and is visible to the outer schema's", () => {
    const schema = defineSchema({ LABEL: { default: (config) => config.b.address }, a: database, b: database });
    const config = schema.load({ from: { A_HOST: 'db', B_HOST: 'pool', A_PASSWORD: 'hunter2' } });
    expect(plain(config)).to.deep.equal({
      LABEL: 'pool:6432',
      a: { host: 'db', port: 5432, password: '[redacted]', address: 'db:5432' },
      b: { host: 'pool', port: 6432, address: 'pool:6432' },
    });
    expect(() => (config.a.host = 'x')).to.throw(TypeError);
    expect(() => config.a.HOST).to.throw(DefinitionError, 'Did you mean "host"?');
    expect(codesOf(schema.check({ from: { A_HOST: 'a b' } }))).to.deep.equal(['A_HOST invalid', 'B_HOST missing']);
  });

  it('masks secrets at any depth, also when a callback returns a section', () => {
    const deep = defineSchema({ a: defineSchema({ b: defineSchema({ c: { secret: true } }) }) });
    const derive = (config) => ({ whole: config.deep, built: `x${config.deep.a.b.c}` });
    const schema = defineSchema({ deep }, { derive });
    const options = { from: { DEEP_A_B_C: 'hunter2' } };
    const config = schema.load(options);
    expect(config.whole.a.b.c).to.equal('hunter2');
    expect(config.built).to.equal('xhunter2');
    const printed = [
      inspect(config, { depth: null }),
      JSON.stringify({ ...config }.deep),
      JSON.stringify([config, schema.explain(options)]),
    ];
    for (const text of printed) expect(text).to.include('[redacted]').and.not.include('hunter2');
  });

  it('reloads when only a concealed value in it changes', () => {
    const live = defineSchema({ a: database }, { conceal: true }).live({ from: { A_HOST: 'db', A_PASSWORD: 'first' } });
    const first = live.current;
    live.reload();
    expect(live.current).to.equal(first);
    live.reload({ A_HOST: 'db', A_PASSWORD: 'second' });
    expect(live.current.a.password).to.equal('second');
  });
});

describe('extends', () => {
  it("keeps a base's variable secret, unless the spec that overrides it says otherwise", () => {
    const base = defineSchema({ BLOB: { secret: true } });
    const printed = (BLOB) =>
      plain(defineSchema({ BLOB }, { extends: [base] }).load({ from: { BLOB: 'hunter2' } })).BLOB;
    const specs = ['string', { default: 'dev' }, { secret: false }];
    expect(specs.map(printed)).to.deep.equal(['[redacted]', '[redacted]', 'hunter2']);
  });

  const base = defineSchema(
    { port: { default: 80 }, next: { default: (config) => config.port + 1 } },
    {
      prefix: 'base',
      defaultType: 'port',
      derive: ({ port }) => ({ label: `:${port}` }),
      validate: ({ port }) => port === 1 && 'Not 1',
    },
  );

  it("keeps the names and types of the bases' variables, and lets the new schema override them", () => {
    const later = defineSchema({ next: { as: 'integer', default: 7 } });
    const load = (specs, bases) =>
      plain(defineSchema(specs, { prefix: 'app', extends: bases }).load({ from: { BASE_PORT: '8', APP_PORT: '9' } }));
    expect(load({}, [base])).to.deep.equal({ port: 8, next: 9, label: ':8' });
    expect(load({ port: 'port' }, [base])).to.deep.equal({ port: 9, next: 10, label: ':9' });
    expect(load({ label: { default: 'own' } }, [base, later])).to.deep.equal({ port: 8, next: 7, label: 'own' });
  });

  it("runs a base's validate once, even if the base is inherited twice", () => {
    const sides = [defineSchema({}, { extends: [base] }), defineSchema({}, { extends: [base] })];
    const schema = defineSchema({}, { extends: sides, derive: ({ label }) => ({ url: `host${label}` }) });
    expect(schema.check({ from: { BASE_PORT: '1' } }).issues.map(({ message }) => message)).to.deep.equal(['Not 1.']);
    expect(schema.load({ from: {} }).url).to.equal('host:80');
    expect(() => defineSchema({}, { extends: [{ A: 'port' }] })).to.throw(DefinitionError, 'a list of schemas');
  });
});

describe('validate', () => {
  const schemaWith = (validate, more) =>
    defineSchema({ MIN: 'integer', MAX: 'integer', PASSWORD: { required: false } }, { validate, ...more });
  const from = { MIN: '2', MAX: '1' };

  it('reports one message or several, before derive, and only when every variable is valid', () => {
    const schema = schemaWith(({ MIN, MAX }) => [MIN > MAX && 'MIN is above MAX', undefined, MAX < 2 && 'MAX is low'], {
      derive: () => expect.fail('It ran.'),
    });
    expect(thrownBy(() => schema.load({ from })).message).to.equal(
      '2 problems in the configuration\n\n  MIN is above MAX.\n\n  MAX is low.\n',
    );
    expect(codesOf(schema.check({ from: { ...from, MIN: 'x' } }))).to.deep.equal(['MIN invalid']);
    expect(schemaWith(() => undefined).check({ from }).ok).to.equal(true);
  });

  it('keeps the last good live config when it fails', () => {
    const live = schemaWith(({ MIN, MAX }) => MIN > MAX && 'Swap them').live({ from: { MIN: '1', MAX: '1' } });
    expect(live.reload(from).issues[0].code).to.equal('not-allowed');
    expect(live.current.MIN).to.equal(1);
  });

  it('masks the secrets in its messages', () => {
    const schema = schemaWith(({ PASSWORD }) => `${PASSWORD} or ${JSON.stringify(PASSWORD)} is weak`);
    expect(schema.check({ from: { ...from, PASSWORD: 'hun"ter2' } }).issues[0].message).to.equal(
      '[redacted] or "[redacted]" is weak.',
    );
  });

  it('throws a DefinitionError for a mistake in the function', () => {
    for (const validate of [() => true, async () => 'late', () => JSON.parse('{')])
      expect(() => schemaWith(validate).check({ from })).to.throw(DefinitionError, 'validate');
  });
});
