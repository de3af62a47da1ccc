import { inspect } from 'node:util';
import { expect } from 'chai';
import { createEnv, defineSchema, DefinitionError, ValidationError } from 'envish';
import { fileWith } from '../support/files.mjs';
import { captureWarnings, codesOf } from '../support/outcomes.mjs';

const plain = (config) => JSON.parse(JSON.stringify(config));

describe('publicPrefix', () => {
  const specs = {
    PUBLIC_PORT: 'port',
    PUBLIC_API_KEY: { default: 'pk' },
    DB: 'url',
    public: defineSchema({ a: { default: 'a' }, b: { key: 'B' } }),
  };
  const schemaWith = (options) =>
    defineSchema(specs, { publicPrefix: 'PUBLIC_', inlined: { PUBLIC_PORT: '1' }, ...options });
  const server = { DB: 'pg://db', B: 'b' };

  it('lets a client read public variables alone', () => {
    const from = new Proxy({}, { get: (_, name) => (name in server ? expect.fail(`It read ${name}.`) : undefined) });
    const config = schemaWith().load({ isServer: false, from });
    expect(plain(config)).to.deep.equal({ PUBLIC_PORT: 1, PUBLIC_API_KEY: 'pk', public: { a: 'a' } });
    expect(() => config.DB).to.throw(DefinitionError, 'DB is for the server');
    expect(() => config.public.b).to.throw(DefinitionError, 'is for the server');
    expect(() => schemaWith().load({ isServer: false, from: { PUBLIC_PORT: 'x' } })).to.throw(ValidationError);
  });

  it('treats Node as a server, where the environment overrides inlined values', () => {
    expect(codesOf(schemaWith().check({ from: {} }))).to.deep.equal(['DB missing', 'B missing']);
    expect(schemaWith().load({ from: { ...server, PUBLIC_PORT: '2' } }).PUBLIC_PORT).to.equal(2);
    expect(defineSchema({ A: 'string' }).load({ isServer: false, from: { A: 'a' } }).A).to.equal('a');
  });

  it("runs on a client only the functions that need none of the server's variables", async () => {
    const load = (options) => schemaWith(options).load({ isServer: false, from: {} });
    expect(
      load({ derive: (config) => ({ next: config.PUBLIC_PORT + 1 }), validate: (config) => config.DB.host }).next,
    ).to.equal(2);
    expect(() => load({ validate: (config) => config.PUBLIC_PORT === 1 && 'Not 1' })).to.throw('Not 1');
    const config = await load({ derive: ({ DB }) => ({ host: DB.host }) });
    expect(() => config.host).to.throw(DefinitionError, 'derive');
  });

  it('is inherited through extends, and refuses a public variable that is secret', () => {
    const config = defineSchema({ OWN: 'string' }, { extends: [schemaWith()] }).load({ isServer: false, from: {} });
    expect(config.PUBLIC_PORT).to.equal(1);
    expect(() => config.OWN).to.throw(DefinitionError);
    expect(() => defineSchema({ b: { secret: true } }, { prefix: 'vite', publicPrefix: ['A_', 'VITE_'] })).to.throw(
      DefinitionError,
      'VITE_B has secret: true',
    );
  });

  it('lets a secret into a public variable only when its spec says so', () => {
    const from = { API_KEY: 'hunter2', DB: 'pg://app:hunter2@db/shop' };
    const load = (VITE_A) =>
      defineSchema({ API_KEY: {}, DB: 'url', VITE_A }, { publicPrefix: 'VITE_' }).load({ from, onWarning() {} });
    for (const spec of [
      { default: (config) => config.API_KEY },
      { key: ['VITE_A', 'API_KEY'] },
      { formerly: 'API_KEY' },
    ]) {
      expect(() => load(spec)).to.throw(DefinitionError, 'VITE_A is public');
      expect(load({ ...spec, secret: false }).VITE_A).to.equal('hunter2');
    }
    expect(load({ default: (config) => config.DB.host }).VITE_A).to.equal('db');
  });
});

describe('from', () => {
  it('may be a list of objects, of which later ones win', () => {
    const from = [{ A: '1', B: '1', C: '1' }, createEnv({ B: '2' }), undefined, { A: undefined, C: 3 }];
    expect(plain(defineSchema({ A: 'int', B: 'int', C: 'int' }).load({ from }))).to.deep.equal({ A: 1, B: 2, C: 3 });
    expect(createEnv(from).toObject()).to.deep.equal({ A: '1', B: '2', C: '3' });
    expect(() => defineSchema({}).load({ from: ['A'] })).to.throw(DefinitionError, 'from');
  });

  it('leaves bindings that are not text alone, unless they are declared', () => {
    const from = {
      APP_DATA: { a: 1 },
      APP_KV: new (class Store {})(),
      APP_STUB: { toJSON: () => expect.fail('It was called.') },
    };
    const check = (specs) => codesOf(defineSchema(specs, { prefix: 'app' }).check({ from }));
    expect(check({ data: 'json', other: 'string' })).to.deep.equal(['APP_OTHER missing']);
    expect(check({ kv: 'string', other: 'string' })).to.deep.equal(['APP_KV invalid', 'APP_OTHER missing']);
  });
});

describe('the options of load, given to defineSchema', () => {
  it('are the defaults of every call', () => {
    const options = { from: { A: '1' }, envFiles: fileWith('B=2'), groups: 'ci', mode: 'test' };
    const schema = defineSchema({ A: 'int', B: { as: 'int', groups: 'ci' }, C: { defaultIn: { test: 'c' } } }, options);
    for (const config of [schema.load({ from: undefined }), schema.lazy(), schema.live().current])
      expect(plain(config)).to.deep.equal({ A: 1, B: 2, C: 'c' });
    expect(codesOf(schema.check({ envFiles: [], from: {} }))).to.deep.equal(['A missing', 'B missing']);
    expect(codesOf(schema.check({ remote: true }))).to.deep.equal(['B missing']);
  });
});

describe('lazy', () => {
  const schema = defineSchema({ N: 'integer', TOKEN: { default: 'hunter2' } });

  it('loads at its first use, once, and tries again after a failure', async () => {
    const config = await schema.lazy();
    expect(config.$$typeof).to.equal(undefined);
    expect(config.__esModule).to.equal(undefined);
    expect(() => config.N).to.throw(ValidationError);
    process.env.N = '1';
    expect(config.N).to.equal(1);
    process.env.N = '2';
    expect(config.N).to.equal(1);
    expect(() => schema.lazy({ form: {} })).to.throw(DefinitionError, '"from"');
  });

  it('behaves like a loaded config, whichever operation comes first', () => {
    const fresh = () => schema.lazy({ from: { N: '1' } });
    expect(inspect(fresh())).to.equal("{ N: 1, TOKEN: '[redacted]' }");
    expect(JSON.stringify(fresh())).to.equal('{"N":1,"TOKEN":"[redacted]"}');
    expect({ ...fresh() }).to.deep.equal({ N: 1, TOKEN: 'hunter2' });
    expect('N' in fresh()).to.equal(true);
    expect(Object.isFrozen(Object.freeze(fresh()))).to.equal(true);
    expect(() => (fresh().N = 2)).to.throw(TypeError);
    expect(() => fresh().OTHER).to.throw(DefinitionError);
  });
});

describe('allowMissing', () => {
  it('derives no text from a missing value, and warns of a missing public variable', () => {
    const warnings = captureWarnings();
    const derive = ({ HOST, VITE_N }) => ({ link: `pg://${HOST}/x`, next: VITE_N + 1, hasHost: Boolean(HOST) });
    const schema = defineSchema({ HOST: 'host', VITE_N: 'integer' }, { publicPrefix: 'VITE_', derive });
    expect(schema.load({ from: {}, allowMissing: true })).to.include({
      link: undefined,
      next: undefined,
      hasHost: false,
    });
    expect(warnings.join()).to.include('will never have VITE_N.');
  });

  const schema = defineSchema(
    {
      DB: 'url',
      KEY: { secret: true },
      PORT: { as: 'port', default: '80' },
      N: 'integer',
      HOST: { default: (config) => `${config.DB}/x` },
    },
    { derive: ({ DB }) => ({ name: DB.pathname }), validate: ({ KEY }) => !KEY && 'No key' },
  );

  it('gives undefined for missing variables, warns once, and converts the others', () => {
    const warnings = captureWarnings();
    const config = schema.load({ from: { N: '1', KEY_FILE: '/absent/key' }, allowMissing: true });
    expect({ ...config }).to.deep.equal({ DB: undefined, KEY: undefined, PORT: 80, N: 1, HOST: undefined });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include('3 variables, DB, KEY, HOST');
    expect(codesOf(schema.check({ from: { N: 'x' }, allowMissing: true }))).to.deep.equal(['N invalid']);
  });

  it('follows ENVISH_ALLOW_MISSING, unless the load sets allowMissing or remote', () => {
    captureWarnings();
    const passes = (options) => schema.check(options).ok;
    expect(passes({ from: { ENVISH_ALLOW_MISSING: '1' } })).to.equal(true);
    expect(passes({ from: { ENVISH_ALLOW_MISSING: '0' } })).to.equal(false);
    process.env.ENVISH_ALLOW_MISSING = '1';
    expect(passes()).to.equal(true);
    expect(passes({ from: {} })).to.equal(true);
    expect(passes({ allowMissing: false })).to.equal(false);
    expect(passes({ remote: true })).to.equal(false);
  });
});

describe('conceal', () => {
  it('keeps secrets and credentials out of copies, at any depth', () => {
    const schema = defineSchema({ N: 'int', API_KEY: 'string', DB: 'url', smtp: defineSchema({ password: 'string' }) });
    const config = schema.load({
      from: { N: '1', API_KEY: 'k', DB: 'pg://a:b@db', SMTP_PASSWORD: 'p' },
      conceal: true,
    });
    expect(structuredClone(config)).to.deep.equal({ N: 1, smtp: {} });
    expect(config.API_KEY).to.equal('k');
    expect(config.DB.password).to.equal('b');
    expect(config.smtp.password).to.equal('p');
  });
});
