import { inspect } from 'node:util';
import { expect } from 'chai';
import { DefinitionError, InvalidValueError, nenv, ValueNotAllowedError } from 'envish';
import sinon from 'sinon';
import { captureWarnings } from '../support/outcomes.mjs';

describe('nenv', () => {
  const app = nenv('my-app');

  it('reads a variable for each property', () => {
    Object.assign(process.env, { MY_APP_MAX_THREADS: '4', MY_APP_S3_BASE_URL: 'u', WHO: 'me' });
    expect(app.maxThreads).to.equal('4');
    expect(app.max_threads).to.equal('4');
    expect(app.MAX_THREADS).to.equal('4');
    expect(app.s3BaseURL).to.equal('u');
    expect(app.other).to.equal(undefined);
    expect(nenv().who).to.equal('me');
  });

  it('has predicates, true when set and not falsey', () => {
    const answers = ['1', 'anything', 'OFF', '"0"', ' '].map(
      (text) => ((process.env.MY_APP_VERBOSE = text), app['verbose?']),
    );
    expect([...answers, app['other?']]).to.deep.equal([true, true, false, false, false, false]);
  });

  it('writes and unsets', () => {
    const afterWriting = (value) => ((app.depth = 1), (app.depth = value), process.env.MY_APP_DEPTH);
    expect([5, false, '', null, undefined].map(afterWriting)).to.deep.equal(['5', 'false', '', undefined, undefined]);
    app.depth = 1;
    expect(() => (app.depth = 'a\0b')).to.throw(InvalidValueError, 'NUL');
    expect(process.env.MY_APP_DEPTH).to.equal('1');
    expect(delete app.depth).to.equal(true);
    expect(process.env.MY_APP_DEPTH).to.equal(undefined);
  });

  it('takes a boolean through a predicate', () => {
    app['debug?'] = true;
    expect(process.env.MY_APP_DEBUG).to.equal('true');
    expect(app['debug?']).to.equal(true);
    expect(() => (app['debug?'] = 'yes')).to.throw(DefinitionError, 'boolean');
  });

  it('enumerates its prefix, and survives await, inspect and JSON', async () => {
    Object.assign(process.env, { MY_APP_MAX_THREADS: '4', MY_APP_A_1: 'x', MY_APP_THEN: 'x', MY_APPLE: 'x' });
    expect({ ...app }).to.deep.equal({ maxThreads: '4', a_1: 'x' });
    expect(await app).to.equal(app);
    expect(inspect(app)).to.equal("{ maxThreads: '4', a_1: 'x' }");
    expect(JSON.stringify(app)).to.equal('{"maxThreads":"4","a_1":"x"}');
    expect(`${app}`).to.equal('[object Object]');
  });

  it('can be stubbed, set or not, without touching the environment', () => {
    process.env.MY_APP_EDITOR = 'nano';
    for (const namespace of [app, nenv('my-app', { editor: 'string', pager: 'string' })]) {
      for (const key of ['editor', 'pager', 'editor?']) sinon.stub(namespace, key).value('stub');
      expect(namespace.editor).to.equal('stub');
      expect(namespace.pager).to.equal('stub');
      expect(namespace['editor?']).to.equal('stub');
      expect(process.env.MY_APP_EDITOR).to.equal('nano');
      expect(process.env.MY_APP_PAGER).to.equal(undefined);
      sinon.restore();
      process.env.MY_APP_EDITOR = 'ed';
      expect(namespace.editor).to.equal('ed');
      expect(namespace.pager).to.equal(undefined);
      expect(namespace['editor?']).to.equal(true);
      process.env.MY_APP_EDITOR = 'nano';
    }
  });
});

describe('nenv with filters', () => {
  const web = nenv('web', {
    concurrency: 'integer',
    timeout: { as: 'duration', default: '5s', writable: true, validatedBy: (ms) => ms < 1e6 },
    data: { load: JSON.parse, dump: JSON.stringify, writable: true },
    radix: { load: parseInt },
  });

  it("converts, under the helpers' policy", () => {
    const warnings = captureWarnings();
    Object.assign(process.env, { WEB_CONCURRENCY: '4', WEB_TIMEOUT: 'soon', WEB_DATA: '"text"', WEB_RADIX: '10' });
    expect({ ...web }).to.deep.equal({ concurrency: 4, timeout: 5000, data: 'text', radix: 10 });
    expect(warnings).to.have.lengthOf(1);
    expect(nenv('web').concurrency).to.equal('4');
  });

  it('writes text that reads back, or nothing', () => {
    web.timeout = 90_000;
    web.data = { a: 1 };
    expect(() => (web.timeout = -1)).to.throw(InvalidValueError);
    expect(() => (web.timeout = '1h')).to.throw(ValueNotAllowedError);
    expect(process.env.WEB_TIMEOUT).to.equal('90s');
    expect(process.env.WEB_DATA).to.equal('{"a":1}');
  });

  it('writes a number from dump, and unsets for null', () => {
    const dump = (on) => (on ? 1 : null);
    for (const filter of [{}, { as: 'boolean' }, { load: Boolean }]) {
      const app = nenv('app', { debug: { ...filter, dump, writable: true } });
      expect([true, false].map((on) => ((app.debug = on), process.env.APP_DEBUG))).to.deep.equal(['1', undefined]);
    }
  });

  it('reads a filter that is declared as a predicate', () => {
    Object.assign(process.env, { APP_VERBOSE: 'very', APP_LOUD: '3' });
    const app = nenv('app', {
      'verbose?': {},
      'quiet?': {},
      'colour?': { default: true },
      'loud?': { load: (text) => text > 5 },
    });
    expect({ ...app }).to.deep.equal({ 'verbose?': true, 'quiet?': false, 'colour?': true, 'loud?': false });
  });

  it('has any other name too with strict: false', () => {
    Object.assign(process.env, { APP_PORT: '80', APP_OTHER: '1' });
    const filters = { port: 'port' };
    for (const app of [nenv('app', filters, { strict: false }), new (nenv.build(filters, { strict: false }))('app')]) {
      app.third = 'x';
      expect({ ...app }).to.deep.equal({ port: 80, other: '1', third: 'x' });
      expect(app['other?']).to.equal(true);
      expect(app.unset).to.equal(undefined);
      expect(() => (app.port = 1)).to.throw(DefinitionError, 'writable');
    }
  });

  it('is strict', async () => {
    expect(() => web.concurency).to.throw(DefinitionError, 'Did you mean "concurrency"?');
    expect(() => web['other?']).to.throw(DefinitionError);
    expect(() => (web.concurrency = 1)).to.throw(DefinitionError, 'writable');
    expect(() => delete web.concurrency).to.throw(DefinitionError, 'writable');
    expect(() => nenv('web', { a: 'nope' })).to.throw(DefinitionError, 'WEB_A');
    expect(JSON.stringify(await web)).to.equal('{"timeout":5000}');
  });

  it('builds a class to instantiate or extend', () => {
    Object.assign(process.env, { MAIN_PORT: '1', REPLICA_PORT: '2' });
    const Database = nenv.build({ port: 'port' });
    class Replica extends Database {
      #scheme = 'pg';
      label = 'replica';
      constructor() {
        super('replica');
      }
      get address() {
        return `${this.#scheme}:${this.port}`;
      }
    }
    expect(new Database('main').port).to.equal(1);
    expect(new Replica().address).to.equal('pg:2');
    expect(new Replica() instanceof Database).to.equal(true);
    expect({ ...new Replica() }).to.deep.equal({ port: 2, label: 'replica' });
  });
});
