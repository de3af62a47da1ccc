import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { DefinitionError, defineSchema, dump, parse, publicScript, ValidationError } from 'envish';
import fc from 'fast-check';
import { z } from 'zod';
import { cliProject, configOf } from '../support/cli.mjs';
import { fileWith } from '../support/files.mjs';
import { VALUES } from '../support/samples.mjs';

const PUBLIC = { publicPrefix: 'PUBLIC_' };

/** The config that a client gets from a script. */
function configFrom(script) {
  const client = {};
  new Function('globalThis', script)(client);
  return client.__ENVISH__;
}

const scriptOf = (specs, from, options) => publicScript(defineSchema(specs, { ...PUBLIC, ...options }), { from });

describe('publicScript', () => {
  for (const [as, values] of Object.entries(VALUES).filter(([name]) => name !== 'integerRange')) {
    it(`gives a client the ${as} that a server gets`, () => {
      for (const value of fc.sample(values, { seed: 1, numRuns: 10 })) {
        const text = dump(value, as);
        const spec = { as, allowEmpty: true };
        const schema = defineSchema({ PUBLIC_A: spec }, PUBLIC);
        const { PUBLIC_A } = configFrom(publicScript(schema, { from: { PUBLIC_A: text }, onWarning() {} }));
        expect(PUBLIC_A, text).to.deep.equal(parse(text, spec));
      }
    });
  }

  it('gives a range with all its members', () => {
    const { PUBLIC_A: range } = configFrom(scriptOf({ PUBLIC_A: 'integerRange' }, { PUBLIC_A: '-1...2' }));
    expect(range).to.include({ begin: -1, end: 2, excludeEnd: true, size: 3 });
    expect([...range]).to.deep.equal([-1, 0, 1]);
    expect([-2, -1, 0.5, 1, 2].filter((number) => range.includes(number))).to.deep.equal([-1, 1]);
    expect(String(range)).to.equal('-1...2');
  });

  it('gives a range that another copy of envish made', () => {
    class OtherRange {
      constructor() {
        Object.assign(this, { begin: 1, end: 2, excludeEnd: false, size: 2 });
      }
      *[Symbol.iterator]() {}
    }
    const script = scriptOf({}, {}, { derive: () => ({ ids: new OtherRange() }) });
    expect([...configFrom(script).ids]).to.deep.equal([1, 2]);
  });

  it('gives URLs and symbols inside collections', () => {
    const specs = { PUBLIC_A: { as: 'set', of: 'symbol' }, PUBLIC_B: { as: 'hash', of: 'url' } };
    const config = configFrom(scriptOf(specs, { PUBLIC_A: 'a,b', PUBLIC_B: 'api=https://example.com' }));
    expect([...config.PUBLIC_A]).to.deep.equal([Symbol.for('a'), Symbol.for('b')]);
    expect(config.PUBLIC_B.api).to.be.instanceOf(URL).and.have.property('host', 'example.com');
  });

  it('is printable ASCII with no <, whatever a value or a key holds', () => {
    const texts = [
      '</script><!--',
      '\u2028é😀\ud800',
      '"\'`${a}\\\n',
      ...fc.sample(fc.string({ unit: 'binary' }), { seed: 1 }),
    ];
    const value = Object.fromEntries(texts.map((text) => [text, text]));
    const script = scriptOf(
      { PUBLIC_A: 'json' },
      { PUBLIC_A: JSON.stringify(value) },
      { derive: () => ({ '</script>': 1 }) },
    );
    expect(script).to.match(/^[ -;=-~]+$/);
    expect(configFrom(script)).to.deep.equal({ PUBLIC_A: value, '</script>': 1 });
  });

  describe('of a schema with a server side', () => {
    const schema = defineSchema(
      {
        billingKey: { secret: true, description: 'Ask accounts' },
        BILLING_HOST: { default: 'billing.internal' },
        billing: defineSchema({ port: 'port' }),
        public: defineSchema({ tags: 'array', billingNote: { key: 'BILLING_NOTE' } }),
        PUBLIC_UNSET: { required: false },
      },
      PUBLIC,
    );
    let script, config;
    before(() => {
      script = publicScript(schema, { from: { PUBLIC_TAGS: 'a,b', BILLING_KEY: 'hunter2' } });
      config = configFrom(script);
    });

    it('has the public values and their sections, and nothing of the server', () => {
      expect(config).to.deep.equal({ public: { tags: ['a', 'b'] }, PUBLIC_UNSET: undefined });
      expect(script).not.to.match(/billing|hunter2|accounts/i);
    });

    it('is frozen', () => {
      for (const part of [config, config.public, config.public.tags]) expect(part).to.be.frozen;
    });

    it('throws on a name that is not public', () => {
      expect(() => config.BILLING_HOST).to.throw('BILLING_HOST is not public');
      expect(() => config.billingKey).to.throw('billingKey is not public');
      expect(() => config.public.billingNote).to.throw('billingNote is not public');
    });

    it('can be awaited, printed and probed by a framework', async () => {
      expect(await config).to.equal(config);
      expect(JSON.stringify(config)).to.equal('{"public":{"tags":["a","b"]}}');
      for (const key of ['$$typeof', '__v_isRef', Symbol.iterator]) expect(config[key]).to.equal(undefined);
    });
  });

  it('has what is derived from public values, and not what is derived from any other', () => {
    const from = { PUBLIC_A: 'a', HOST: 'db.internal' };
    const derived = (derive) =>
      Object.keys(configFrom(scriptOf({ PUBLIC_A: 'string', HOST: 'string' }, from, { derive })));
    expect(derived((config, env) => ({ b: config.PUBLIC_A + env.get('PUBLIC_A') }))).to.deep.equal(['PUBLIC_A', 'b']);
    expect(derived((config) => ({ b: config.HOST }))).to.deep.equal(['PUBLIC_A']);
    expect(derived((_, env) => ({ b: env.get('HOST') }))).to.deep.equal(['PUBLIC_A']);
    expect(derived((_, env) => ({ b: env.toObject() }))).to.deep.equal(['PUBLIC_A']);
  });

  it('throws the report of the public variables, whatever allows missing ones', () => {
    const from = { PUBLIC_B: 'x', ENVISH_ALLOW_MISSING: '1' };
    const write = () => scriptOf({ PUBLIC_A: 'url', PUBLIC_B: 'port', OTHER: 'url' }, from, { allowMissing: true });
    expect(write).to.throw(ValidationError, /2 problems[^]*PUBLIC_A +is not set[^]*PUBLIC_B +is invalid/);
  });

  it('refuses a schema with no publicPrefix', () => {
    expect(() => publicScript(defineSchema({ A: { default: 'a' } }))).to.throw(DefinitionError, 'has no publicPrefix');
  });

  it('refuses a config in place of a schema, and an unknown option', () => {
    const schema = defineSchema({}, PUBLIC);
    expect(() => publicScript({ ...schema.load() })).to.throw(DefinitionError, 'takes a schema');
    expect(() => publicScript(schema, { envFile: '.env' })).to.throw(DefinitionError, 'envFile');
  });

  it('refuses a public variable that a .env file builds from a secret', () => {
    const files = { envFiles: fileWith('PUBLIC_A=https://${TOKEN}@example.com'), expand: true };
    const write = () => scriptOf({ PUBLIC_A: 'string', TOKEN: { secret: true } }, { TOKEN: 'hunter2' }, files);
    expect(write).to.throw(DefinitionError, 'PUBLIC_A is public, but would get its value from TOKEN');
  });

  it('names a value that cannot be written', () => {
    const spec = z.string().transform((text) => ({ read: () => text }));
    expect(() => scriptOf({ PUBLIC_A: spec }, { PUBLIC_A: 'a' })).to.throw(
      DefinitionError,
      /^PUBLIC_A.read cannot be written/,
    );
  });
});

describe('envish public-script', () => {
  let project;
  before(() => {
    const schema = configOf("{ PUBLIC_PORT: 'port', TOKEN: { secret: true } }", "{ publicPrefix: 'PUBLIC_' }");
    project = cliProject({ 'env.config.mjs': schema, '.env.staging': 'PUBLIC_PORT=81' });
  });

  it('prints the script, and needs no secret', () => {
    const { stdout } = project.envish('public-script --mode staging');
    expect(configFrom(stdout)).to.deep.equal({ PUBLIC_PORT: 81 });
  });

  it('writes a file only when the public variables are good', () => {
    const path = join(project.folder, 'dist/env.js');
    const { status, stderr } = project.envish('public-script --out dist/env.js', { env: { PUBLIC_PORT: 'http' } });
    expect(stderr).to.match(/PUBLIC_PORT +is invalid/);
    expect(status).to.equal(1);
    expect(existsSync(path)).to.equal(false);
    project.envish('public-script --out dist/env.js', { env: { PUBLIC_PORT: '80' } });
    expect(configFrom(readFileSync(path, 'utf8'))).to.deep.equal({ PUBLIC_PORT: 80 });
  });
});
