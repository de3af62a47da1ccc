import { inspect } from 'node:util';
import { expect } from 'chai';
import { constants, createEnv, defineSchema, defineType, nenv, register } from 'envish';
import { parseConfig } from 'envish/yaml';
import fc from 'fast-check';
import * as v from 'valibot';
import { z } from 'zod';
import { cliProject, configOf } from '../support/cli.mjs';
import { fileWith } from '../support/files.mjs';
import { captureWarnings, thrownBy } from '../support/outcomes.mjs';
import { TYPE_NAMES } from '../support/samples.mjs';

/** Everything that a logger could make of a value. */
function printed(value) {
  const hidden = value instanceof Error ? [value.stack, inspect(value, { showHidden: true, depth: null })] : [];
  return [inspect(value, { depth: null }), JSON.stringify(value), ...hidden].join('\n');
}

function outcomeOf(body) {
  try {
    return body();
  } catch (error) {
    return error;
  }
}

function throwWith(text) {
  throw new Error(`bad: ${text}`, { cause: text });
}

// No three of these letters stand together in any message.
const CORES = fc.stringMatching(/^[JQXZ]{8,16}$/);
const SHAPES = [
  '#',
  '{"a":#',
  '["#"',
  '{"#":1}',
  '1,#',
  '#=1&#=2',
  'pg://u:#@h:x',
  'pg://u:#@h',
  '(#',
  '2024-01-01 #',
  '5#',
  '#@a.test',
  '"#"',
  '# # note',
  '#\n',
  '${#}',
  'a=#+#',
];

describe('secrets', () => {
  before(() => defineType('talkative', { parse: throwWith }));

  it('show no part of themselves, for any type, failure and front end', () => {
    const warnings = captureWarnings();
    const types = [...TYPE_NAMES, 'talkative', v.picklist(['a']), z.string().transform(throwWith)].map((as) => ({
      as,
    }));
    const specs = [
      ...types,
      { as: 'array', of: 'talkative' },
      { as: 'dateTime', format: '%F %Z' },
      { as: 'filePath', mustExist: true },
      { as: 'string', pattern: /^a/ },
      { as: 'string', max: 2 },
    ];
    const checks = [{}, { validatedBy: (value) => throwWith(inspect(value)) }];
    const markings = ['name', 'option', 'file', 'path'];
    const choices = [SHAPES, specs, checks, markings].map((each) => fc.constantFrom(...each));

    const property = fc.property(CORES, ...choices, (core, shape, type, check, marking) => {
      const text = shape.replaceAll('#', core);
      const name = marking === 'name' ? 'API_TOKEN' : 'PLAIN';
      const inFile = { file: () => fileWith(text), path: () => text }[marking];
      const from = inFile ? { PLAIN_FILE: inFile() } : { [name]: text };
      const spec = { ...type, ...check, secret: marking === 'name' ? undefined : true };
      const schema = defineSchema({ [name]: spec });
      const outcomes = [
        () => schema.load({ from }),
        () => [schema.check({ from }), schema.explain({ from })],
        () => register({ [name]: spec }, { from, within: {} }),
        () => typeof spec.as === 'string' && void createEnv(from)[spec.as.replace(/^set$/, 'setOf')](name, spec),
        () => void createEnv(from).parse(name, { ...spec, as: 'string', of: undefined, fromSet: [`${core}J`] }),
        () => defineSchema({ [name]: { ...spec, default: text } }).variables,
        () =>
          typeof spec.as === 'string' && parseConfig(`a: [!env/${spec.as} { key: ${name}, secret: true }]`, { from }),
      ];
      const everything = [...outcomes.map((body) => printed(outcomeOf(body))), ...warnings.splice(0)].join('\n');
      expect(everything.replace(/(?:envish-test|case)-\w+/g, 'folder')).not.to.match(/[JQXZ]{3}/i);
    });
    fc.assert(property, { numRuns: 400 });
  });

  it("show no part of a URL's password, whatever it holds, under a plain name", () => {
    const warnings = captureWarnings();
    const noise = fc.string({ unit: fc.constantFrom(...'@:/?#%&=;, "\\$[1'), maxLength: 3 });
    const urls = [
      'postgres://app:§@db/shop',
      'https://app:§@a.test:8443/b?c=d',
      'mongodb://app:§@a:1,b:2/c',
      '"redis://:§@b"',
    ];
    const types = fc.constantFrom('url', 'urlString', 'port', 'host', 'json', 'talkative');
    const property = fc.property(noise, noise, fc.constantFrom(...urls), types, (first, second, url, as) => {
      const from = { PLAIN: url.replace('§', () => `${first}JQX${second}ZZJ`) };
      const schema = defineSchema({ PLAIN: as });
      const outcomes = [outcomeOf(() => schema.load({ from })), schema.explain({ from })];
      expect([...outcomes.map(printed), ...warnings.splice(0)].join('\n')).not.to.match(/[JQXZ]{3}/i);
    });
    fc.assert(property, { numRuns: 400 });
  });

  it("show no part of themselves in the command's output [POSIX]", () => {
    const cases = fc.sample(fc.tuple(CORES, fc.constantFrom(...SHAPES), fc.constantFrom(...TYPE_NAMES)), 150);
    const nameOf = (index) => `A${index}_TOKEN`;
    const specs = Object.fromEntries(cases.map(([, , as], index) => [nameOf(index), as]));
    const lines = cases.map(([core, shape], index) => `${nameOf(index)}=${shape.replaceAll('#', core)}\n`);
    const { envish } = cliProject({ 'env.config.mjs': configOf(JSON.stringify(specs)), '.env': lines.join('') });
    for (const command of ['check', 'check --json', 'explain', 'scan .env']) {
      const { status, stdout, stderr } = envish(`${command} -e .env`);
      expect(status, stderr).to.equal(1);
      expect(stdout + stderr)
        .to.include('_TOKEN')
        .and.not.match(/[JQXZ]{3}/i);
    }
  });

  it('include a variable whose property or constant has a secret name', () => {
    const from = { LOGIN: 'hunter2' };
    for (const as of ['string', 'integer']) {
      const loaded = outcomeOf(() => defineSchema({ password: { as, key: 'LOGIN' } }).load({ from }));
      const registered = outcomeOf(() => register({ LOGIN: { as, named: 'API_KEY' } }, { from, within: {} }));
      for (const outcome of [loaded, registered])
        expect(printed(outcome)).to.include('[redacted]').and.not.include('hunter2');
    }
  });

  it('include credentials in any value', () => {
    for (const text of [
      'pg://me:hunter2@db',
      'pg://me:h@un/ter2@db',
      'me:hunter2@db',
      'pg://me:hunter2',
      'redis://:9hunter2',
      'https://a.test?token=hunter2',
      '{"password":"hunter2"',
    ]) {
      const from = { PLAIN: text };
      const failed = thrownBy(() => createEnv(from).parse('PLAIN', 'talkative'));
      expect(printed(failed) + printed(defineSchema({ PLAIN: 'string' }).load({ from }))).not.to.include('ter2');
    }
    const config = defineSchema({ DB: 'url', ALL: 'json' }).load({
      from: { DB: 'pg://me:hunter2@db/shop', ALL: '{"a":{"apiKey":"hunter2"}}' },
    });
    expect(JSON.stringify(config)).to.equal('{"DB":"pg://[redacted]@db/shop","ALL":{"a":{"apiKey":"[redacted]"}}}');
    expect(config.DB.password).to.equal('hunter2');
    expect(inspect(config.DB)).to.equal("URL 'pg://[redacted]@db/shop'");
  });

  it('include credentials in a Map, or in an instance of a class', () => {
    class Database {
      constructor(url) {
        Object.assign(this, { url, pool: 5 });
      }
    }
    const hiding = (hook) =>
      class {
        #url;
        constructor(url) {
          this.#url = url;
        }
        [hook]() {
          return { url: this.#url };
        }
      };
    const [WithToJson, WithInspect] = [hiding('toJSON'), hiding(inspect.custom)];
    const withCycle = (client) => Object.assign(client, { self: client, all: [client] });
    const transforms = {
      instance: (url) => new Database(url),
      parsed: (url) => new Database(new URL(url)),
      nested: (url) => [{ client: new Database({ primary: url }) }],
      cycle: (url) => withCycle(new Database(url)),
      map: (url) => new Map([['primary', url]]),
      mapKey: (url) => new Map([[url, 1]]),
      objectKey: (url) => ({ [url]: 1 }),
      fields: (url) => new Map([['password', new URL(url).password]]),
      params: (url) => new URLSearchParams({ url }),
      toJson: (url) => new WithToJson(url),
      closure: (url) => ({ toJSON: () => url }),
      inspectHook: (url) => new Database(new WithInspect(url)),
      error: (url) => new Error(url),
      callable: (url) => Object.assign(() => {}, { options: { url } }),
      stringSubclass: (url) => new (class extends String {})(url),
      mapSubclass: (url) => Object.assign(new Map(), { url }),
      noPrototype: (url) => Object.assign(Object.create(null), { url, limit: 1n }),
    };
    const from = { DB: 'pg://me:hunter2@db/shop' };
    const schemaOf = (transform) => defineSchema({ DB: z.string().transform(transform) });
    for (const [name, transform] of Object.entries(transforms)) {
      const schema = schemaOf(transform);
      expect(printed(schema.load({ from })), name).not.to.include('hunter2');
      if (name !== 'cycle') expect(printed(schema.explain({ from })), name).not.to.include('hunter2');
    }
    const config = schemaOf(transforms.instance).load({ from });
    expect(JSON.stringify(config)).to.equal('{"DB":{"url":"pg://[redacted]@db/shop","pool":5}}');
    expect(config.DB).to.be.instanceOf(Database).and.include({ url: from.DB });
    expect(inspect(schemaOf(transforms.instance).load({ from: { DB: 'pg://db' } }))).to.include('Database {');
  });

  it('spread to what is computed from them', () => {
    const specs = { A: { secret: true }, B: { default: (config) => config.A.slice(1) }, C: { default: () => 'open' } };
    const from = { A: 'hunter2', X_TOKEN: 'hunter2' };
    const config = defineSchema(specs, { derive: (_, source) => ({ d: source.get('X_TOKEN').slice(2) }) }).load({
      from,
    });
    expect(JSON.parse(JSON.stringify(config))).to.deep.equal({
      A: '[redacted]',
      B: '[redacted]',
      C: 'open',
      d: '[redacted]',
    });
    const failing = defineSchema(specs, { derive: (loaded) => throwWith(loaded.A) });
    expect(printed(thrownBy(() => failing.load({ from }))))
      .to.include('hidden')
      .and.not.include('hunter2');
  });

  it('are masked in constants, namespaces and an env', () => {
    process.env.SHOP_API_KEY = 'hunter2';
    const within = {};
    register('SHOP_API_KEY');
    register('SHOP_API_KEY', { within });
    for (const holder of [constants, within, nenv('shop'), createEnv()])
      expect(printed(holder)).not.to.include('hunter2');
    for (const holder of [constants, within]) expect(holder.SHOP_API_KEY).to.equal('hunter2');
  });
});
