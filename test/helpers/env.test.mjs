import { inspect } from 'node:util';
import { expect } from 'chai';
import {
  configure,
  createEnv,
  DefinitionError,
  env,
  InvalidValueError,
  MissingVariableError,
  parse,
  reset,
} from 'envish';
import sinon from 'sinon';
import { captureWarnings } from '../support/outcomes.mjs';
import { inProcess } from '../support/run.mjs';

describe('env', () => {
  it("has the read-only API of Ruby's ENV", () => {
    const source = createEnv({ A: '1', EMPTY: '', N: 5, GONE: undefined });
    const entries = [
      ['A', '1'],
      ['EMPTY', ''],
      ['N', '5'],
    ];
    const visited = [];
    source.forEach((text, name) => visited.push([name, text]));
    expect(source.entries()).to.deep.equal(entries);
    expect([...source]).to.deep.equal(entries);
    expect(visited).to.deep.equal(entries);
    expect(source.keys()).to.deep.equal(['A', 'EMPTY', 'N']);
    expect(source.values()).to.deep.equal(['1', '', '5']);
    expect(source.size).to.equal(3);
    expect(source.isEmpty).to.equal(false);
    expect(['EMPTY', 'GONE', 'toString'].map(source.has)).to.deep.equal([true, false, false]);
    expect(source.fetch('EMPTY', 'x')).to.equal('');
    expect(source.fetch('B', undefined)).to.equal(undefined);
    expect(source.fetch('B', (name) => `${name}!`)).to.equal('B!');
    expect(() => source.fetch('B')).to.throw(MissingVariableError, 'B is not set');
    expect(inspect(source)).to.equal('Env (3 variables)');
  });

  it('gives the same variables as process.env, in a fresh copy', () => {
    process.env.UNICODE = 'ü=€😀';
    env.toObject().UNICODE = 'changed';
    expect(env.entries()).to.deep.equal(Object.entries(process.env));
  });

  it('can be stubbed or inspected before its first use', () => {
    const results = inProcess(({ env, secrets }) => {
      require('sinon').stub(secrets, 'fetch').returns('stub');
      const inspected = require('node:util').inspect(env);
      return { inspected, fetched: secrets.fetch('A'), count: Object.keys(process.env).length };
    });
    expect(results).to.include({ inspected: `Env (${results.count} variables)`, fetched: 'stub' });
  });

  it('refuses a source that it would misread', () => {
    for (const from of [new Map([['A', '1']]), ['A=1'], 'A=1', null])
      expect(() => createEnv(from)).to.throw(DefinitionError);
  });
});

describe('a helper', () => {
  it('warns once for each variable and text, and gives the default', () => {
    const warnings = captureWarnings();
    const values = ['x', 'x', '5', 'x', 'y'].map((text) => ((process.env.N = text), env.integer('N', { default: 1 })));
    expect([...values, env.float('N')]).to.deep.equal([1, 1, 5, 1, 1, undefined]);
    expect(warnings).to.have.lengthOf(2);
    expect(warnings[0]).to.equal('N is invalid: expected an integer; got "x". The default is used.');
  });

  it('follows onInvalid, from the call before the settings', () => {
    const warnings = captureWarnings();
    process.env.N = 'x';
    expect(env.integer('N', { onInvalid: 'default' })).to.equal(undefined);
    expect(() => env.integer('N', { onInvalid: 'throw' })).to.throw(InvalidValueError);
    configure({ onInvalid: 'default' });
    expect(env.integer('N', { default: 2 })).to.equal(2);
    configure({ onInvalid: 'throw' });
    expect(() => env.integer('N', { default: 2 })).to.throw(InvalidValueError);
    expect(env.integer('N', { default: 2, onInvalid: 'default' })).to.equal(2);
    expect(warnings).to.deep.equal([]);
  });

  it('takes truthy words from the call, then the settings, then a variable', () => {
    const trueWords = (options) =>
      ['yes', 'ja', 'oui', 'si', 'no'].filter(
        (word) => ((process.env.FLAG = word.toUpperCase()), env.boolean('FLAG', { onInvalid: 'default', ...options })),
      );
    expect(trueWords()).to.deep.equal(['yes']);
    process.env.ENVIRONMENT_HELPERS_TRUTHY_STRINGS = 'Ja, no';
    expect(trueWords()).to.deep.equal(['ja', 'no']);
    configure({ truthy: ['oui'] });
    expect(trueWords()).to.deep.equal(['oui']);
    expect(trueWords({ truthy: ['si'] })).to.deep.equal(['si']);
    reset();
    expect(trueWords()).to.deep.equal(['ja', 'no']);
    expect(() => parse('a', { as: 'boolean', truthy: ['a'], falsey: ['A'] })).to.throw('both');
  });

  it('reuses a converted value until anything that went into it changes', () => {
    Object.assign(process.env, { LIST: 'a,b', FLAG: 'yes' });
    const first = env.array('LIST');
    process.env.OTHER = '1';
    expect(env.array('LIST')).to.equal(first).and.to.be.frozen;
    process.env.LIST = 'c';
    expect(env.array('LIST')).to.deep.equal(['c']);

    expect(env.boolean('FLAG')).to.equal(true);
    process.env.ENVIRONMENT_HELPERS_FALSEY_STRINGS = 'yes';
    expect(env.boolean('FLAG')).to.equal(false);

    const options = { default: ['a'] };
    env.array('UNSET', options);
    options.default.push('b');
    expect(env.array('UNSET', options)).to.deep.equal(['a', 'b']);
    expect([1, 2, 3, 4, 5, 6, 1].map((n) => env.integer('UNSET', { default: n }))).to.deep.equal([1, 2, 3, 4, 5, 6, 1]);
  });

  it('runs validatedBy on every read', () => {
    process.env.N = '1';
    const validatedBy = sinon.stub().returns(true);
    env.integer('N', { validatedBy });
    env.integer('N', { validatedBy });
    expect(validatedBy.callCount).to.equal(2);
  });

  it('lets no caller change what the next one reads', () => {
    const source = createEnv({
      DAY: '2024-01-01',
      SITE: 'https://a.test',
      LIST: 'a',
      PATTERN: '/a/g',
      DATA: '{"a":[1]}',
    });
    const reads = [
      [() => source.date('DAY'), (date) => date.setTime(0)],
      [() => source.date('UNSET', { default: '2024-01-01' }), (date) => date.setTime(0)],
      [() => source.array('DAY', { of: 'date' }), ([date]) => date.setTime(0)],
      [() => source.url('SITE'), (url) => (url.pathname = '/b')],
      [() => source.setOf('LIST'), (set) => set.clear()],
      [() => source.parse('UNSET', 'set'), (set) => set.add('a')],
      [() => source.regexp('PATTERN'), (pattern) => pattern.test('a')],
    ];
    for (const [read, change] of reads) {
      const before = inspect(read(), { showHidden: true });
      change(read());
      expect(inspect(read(), { showHidden: true })).to.equal(before);
    }
    expect(source.json('DATA').a).to.be.frozen;
  });
});

describe('configure', () => {
  it('returns the settings, and applies all of a change or none', () => {
    const before = configure();
    expect(() => configure({ cache: true, cacheTtl: -1 })).to.throw(DefinitionError);
    expect(configure()).to.equal(before).and.to.be.frozen;
    expect(configure({ cache: true })).to.include({ cache: true, cacheTtl: 600_000 });
    reset();
    expect(configure()).to.deep.equal(before);
  });
});

describe('parse', () => {
  it("gives a type's zero for no text, and throws on invalid text", () => {
    const zeros = ['string', 'integer', 'bigint', 'boolean', 'array', 'hash', 'date', 'port'].map((as) =>
      parse(undefined, { as }),
    );
    expect(zeros).to.deep.equal(['', 0, 0n, false, [], {}, undefined, undefined]);
    expect(() => parse('x', { as: 'integer', default: 1 })).to.throw(InvalidValueError);
    expect(() => parse(5, 'integer')).to.throw(DefinitionError);
  });
});
