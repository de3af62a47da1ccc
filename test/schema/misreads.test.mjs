import { createSecretKey } from 'node:crypto';
import { expect } from 'chai';
import { createEnv, defineSchema, DefinitionError, env, SourceError, ValidationError } from 'envish';
import sinon from 'sinon';
import { z } from 'zod';
import { fileWith } from '../support/files.mjs';
import { codesOf, thrownBy } from '../support/outcomes.mjs';

/** The issues and the warnings of one check. */
function check(specs, options) {
  const warnings = [];
  const { issues } = defineSchema(specs).check({ from: {}, ...options, onWarning: (each) => warnings.push(each) });
  return { issues, warnings };
}

describe('a reload', () => {
  class Private {
    #text;
    constructor(text) {
      this.#text = text;
    }
    read() {
      return this.#text;
    }
  }
  const kinds = {
    KeyObject: [(text) => createSecretKey(Buffer.from(text)), (key) => key.export().toString()],
    URLSearchParams: [(text) => new URLSearchParams({ text }), (query) => query.get('text')],
    Headers: [(text) => new Headers({ text }), (headers) => headers.get('text')],
    'a class with private fields': [(text) => new Private(text), (value) => value.read()],
    'such a class in a Map': [(text) => new Map([[1, new Private(text)]]), (map) => map.get(1).read()],
  };

  for (const [kind, [make, read]] of Object.entries(kinds)) {
    it(`takes a rotated secret that is converted to ${kind}, and notifies listeners once`, () => {
      const live = defineSchema({ KEY: z.string().transform(make) }).live({ from: { KEY: 'old' } });
      const listener = sinon.spy();
      live.onChange(listener);
      live.reload({ KEY: 'new' });
      expect(read(live.current.KEY)).to.equal('new');
      live.reload({ KEY: 'new' });
      expect(listener.callCount).to.equal(1);
    });
  }

  it('takes a new instance that derive made from something other than a variable', () => {
    let text = 'old';
    const live = defineSchema({}, { derive: () => ({ signer: new Private(text) }) }).live({ from: {} });
    text = 'new';
    live.reload();
    expect(live.current.signer.read()).to.equal('new');
  });
});

describe("as: 'env'", () => {
  const schema = defineSchema({ A: { as: 'env', formerly: 'B' } }, { onWarning: () => {} });

  it('leaves process.env alone when the load read another object', () => {
    expect(schema.load({ from: { B: 'b' } }).A).to.equal('b');
    schema.live({ from: createEnv({ B: 'b' }) }).reload({ B: 'c' });
    expect(process.env).not.to.have.property('A');
  });

  it('writes when from is the process’s own environment', () => {
    process.env.B = 'b';
    for (const from of [process.env, env]) {
      delete process.env.A;
      schema.load({ from });
      expect(process.env.A).to.equal('b');
    }
  });
});

describe('a chain of computed defaults', () => {
  const chain = (length) =>
    Array.from({ length: length + 1 }, (_, at) => [
      `V${at}`,
      { as: 'integer', default: at === length ? 0 : (config) => config[`V${at + 1}`] + 1 },
    ]);
  const load = (specs) => defineSchema(Object.fromEntries(specs)).load({ from: {} });

  it('may be 500 deep', () => expect(load(chain(500)).V0).to.equal(500));

  it('is refused past that, with the limit', () =>
    expect(() => load(chain(1000))).to.throw(DefinitionError, 'limit of 500'));

  it('has no limit when each default reads an earlier one', () =>
    expect(load(chain(1000).reverse()).V0).to.equal(1000));
});

describe('a load whose .env file is missing', () => {
  it('throws a ValidationError that is also an instance of SourceError', () => {
    const error = thrownBy(() => defineSchema({ A: 'string' }).load({ envFiles: 'absent.env' }));
    expect(error.name).to.equal('ValidationError');
    expect(error).to.be.instanceOf(ValidationError).and.instanceOf(SourceError);
    expect(error.issues[0]).to.include({ code: 'file-missing', file: 'absent.env' });
  });

  it('does not make other ValidationErrors instances of SourceError', () =>
    expect(thrownBy(() => defineSchema({ A: 'string' }).load({ from: {} }))).not.to.be.instanceOf(SourceError));
});

describe('a value that overrides one in a .env file', () => {
  const specs = { MODEL: { default: 'small' }, WORKERS: { as: 'integer', default: 1 } };
  const envFiles = fileWith('MODEL=big\nWORKERS=4\n');

  it('warns when it is blank', () => {
    const { warnings } = check(specs, { from: { MODEL: '' }, envFiles });
    expect(codesOf({ issues: warnings })).to.deep.equal(['MODEL suspicious']);
    expect(warnings[0].message).to.include(`${envFiles}:1`).and.not.include('big');
  });

  it('does not warn when blank is a value, or hides nothing', () => {
    expect(check({ MODEL: { allowEmpty: true } }, { from: { MODEL: '' }, envFiles }).warnings).to.deep.equal([]);
    expect(check(specs, { from: { MODEL: '' }, envFiles: fileWith('MODEL=\n') }).warnings).to.deep.equal([]);
  });

  it('names the line that it overrides when it is invalid', () =>
    expect(check(specs, { from: { WORKERS: 'x' }, envFiles }).issues[0].hint).to.include(`${envFiles}:2`));
});

describe('two lines of a .env file that were joined', () => {
  const specs = { REGION: 'string', PORT: { as: 'port', default: 80 }, STRIPE: { secret: true, required: false } };
  const checkFile = (text) => check(specs, { envFiles: fileWith(text) });

  for (const value of [
    'euSTRIPE=abc123def',
    '1STRIPE=abc123def',
    'EUSTRIPE=abc123def',
    '"eu"STRIPE=abc123def',
    'STRIPE=abc123def',
  ]) {
    it(`warn for REGION=${value}`, () => {
      const joined = checkFile(`REGION=${value}\n`).warnings.filter(({ problem }) => problem.includes('joined'));
      expect(joined).to.have.length(1);
      expect(joined[0]).to.include({ variable: 'REGION', line: 1 });
    });
  }

  it('keep the second line’s secret out of the error', () => {
    const { issues } = checkFile('REGION=eu\nPORT=80STRIPE=abc123def\n');
    expect(codesOf({ issues })).to.deep.equal(['PORT invalid']);
    expect(issues[0].message).not.to.include('abc123def');
  });

  for (const REGION of [
    'a=1 PORT=2',
    '-DPORT=2',
    'https://a/?PORT=2',
    '(HOST=db)(PORT=1521)',
    '["PORT=2"]',
    'MY_PORT=2',
    'aPORT==',
  ]) {
    it(`are not seen in ${REGION}`, () => expect(check(specs, { from: { REGION } }).warnings).to.deep.equal([]));
  }
});

describe('a default outside fromSet', () => {
  const warningsOf = (spec) => check({ LEVEL: { fromSet: ['debug', 'info', 'zone-1'], ...spec } }).warnings;

  it('warns when it is a near miss of a member', () => {
    expect(warningsOf({ default: 'inof' })[0].hint).to.include('Did you mean "info"?');
    expect(warningsOf({ defaultIn: { test: 'debgu' }, default: 'info' })[0].hint).to.include('"debug"');
  });

  it('does not warn when it is another value', () => {
    for (const value of ['silent', 'zone-2', 'info']) expect(warningsOf({ default: value }), value).to.deep.equal([]);
    expect(warningsOf({ default: 'INFO', ignoreCase: true })).to.deep.equal([]);
  });
});

describe('a reference that no provider resolves', () => {
  const references = [
    'op://vault/item/field',
    'ref+vault://secret/shop#/key',
    'bw://item/password',
    '{{resolve:secretsmanager:shop}}',
    '@Microsoft.KeyVault(SecretUri=https://a.example/secrets/b)',
    '${DB_PASSWORD}',
    '$(DB_PASSWORD)',
  ];
  for (const TOKEN of references) {
    it(`warns for ${TOKEN}, unless the spec is literal`, () => {
      expect(codesOf({ issues: check({ TOKEN: 'string' }, { from: { TOKEN } }).warnings })).to.deep.equal([
        'TOKEN suspicious',
      ]);
      expect(check({ TOKEN: { literal: true } }, { from: { TOKEN } }).warnings).to.deep.equal([]);
    });
  }

  it('warns if the type accepts the text, and is named in the hint if the type refuses it', () => {
    const { issues, warnings } = check({ A: 'url', B: 'integer' }, { from: { A: references[0], B: references[0] } });
    expect(warnings[0]).to.include({ variable: 'A' });
    expect(issues[0].hint).to.include('loadAsync');
  });

  it('is not seen in ordinary text', () => {
    const from = { A: 'shop://cart', B: '${name}', TOKEN: 'a${b}c' };
    expect(check({ A: 'string', B: 'string', TOKEN: 'string' }, { from }).warnings).to.deep.equal([]);
  });
});

describe('ciphertext in the environment', () => {
  for (const TOKEN of [`encrypted:B${'A'.repeat(139)}`, 'ENC[AES256_GCM,data:Tr7o,iv:1a2b,tag:3c4d,type:str]']) {
    it(`is an issue for ${TOKEN.slice(0, 10)}, whatever the default`, () => {
      const from = { TOKEN };
      expect(codesOf(check({ TOKEN: { default: 'x' } }, { from }))).to.deep.equal(['TOKEN encrypted']);
      expect(() => createEnv(from).string('TOKEN', { default: 'x' })).to.throw(SourceError, 'TOKEN is encrypted');
      expect(defineSchema({ TOKEN: { literal: true } }).load({ from }).TOKEN).to.equal(TOKEN);
    });
  }
});

describe('groups that are separated by spaces', () => {
  it('are each chosen, unless the schema has a group of that very name', () => {
    const specs = { A: { groups: 'a' }, B: { groups: 'b' }, C: { groups: 'c d' } };
    expect(codesOf(check(specs, { groups: 'a b' }))).to.deep.equal(['A missing', 'B missing']);
    expect(codesOf(check(specs, { from: { ENVISH_GROUPS: 'c d' } }))).to.deep.equal(['C missing']);
  });
});
