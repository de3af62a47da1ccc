import { expect } from 'chai';
import {
  constants,
  createEnv,
  createSecrets,
  DefinitionError,
  env,
  InvalidValueError,
  nenv,
  parse,
  register,
  ValidationError,
  ValueNotAllowedError,
} from 'envish';
import { codesOf, thrownBy } from '../support/outcomes.mjs';

describe('register', () => {
  it('returns frozen values, and defines them read-only', () => {
    process.env.REG_A = '5';
    const values = register({ REG_A: { as: 'integer' }, REG_B: { as: 'boolean', ifUnset: true }, REG_C: 'array' });
    expect(values).to.deep.equal({ REG_A: 5, REG_B: true, REG_C: [] }).and.to.be.frozen;
    expect(constants).to.include({ REG_A: 5, REG_B: true });
    expect(() => (constants.REG_A = 6)).to.throw(TypeError);
  });

  it('takes one name, another source, another name and another holder', () => {
    class Holder {}
    expect(register('A', { as: 'integer', from: { A: '1' }, named: 'ONE', within: Holder })).to.equal(1);
    createEnv({ B: '2' }).register({ B: 'integer', C: { from: createEnv({ C: 'c' }) } }, { within: Holder });
    expect({ ...Holder }).to.deep.equal({ ONE: 1, B: 2, C: 'c' });
    expect(() => register('A', { as: 'integer', from: { A: 'x' } })).to.throw(InvalidValueError);
  });

  it('reports every problem at once, and defines nothing', () => {
    const within = {};
    const specs = { GOOD: 'integer', A: 'integer', B: { required: true }, C: { fromSet: ['a'] } };
    const error = thrownBy(() => register(specs, { within, from: { GOOD: '1', A: 'x', C: 'b' } }));
    expect(error).to.be.instanceOf(ValidationError);
    expect(codesOf(error)).to.deep.equal(['A invalid', 'B missing', 'C not-allowed']);
    expect(within).to.deep.equal({});
  });

  it('needs a last-argument validator and validatedBy both to pass, as parse does', () => {
    const spec = { as: 'integer', validatedBy: (n) => n > 1 };
    const isEven = (n) => n % 2 === 0;
    const calls = [
      (A) => parse(A, spec, isEven),
      (A) => createEnv({ A }).parse('A', spec, isEven),
      (A) => register('A', { ...spec, from: { A }, within: {} }, isEven),
    ];
    for (const call of calls) {
      expect(call('2')).to.equal(2);
      expect(() => call('0')).to.throw(ValueNotAllowedError, 'validatedBy');
      expect(() => call('3')).to.throw(ValueNotAllowedError, 'validator');
    }
    expect(() => register({ A: spec }, {}, isEven)).to.throw(DefinitionError, 'one name');
    expect(() => parse('2', spec, true)).to.throw(DefinitionError, 'not a function');
  });

  it('defines a constant in capitals too, unless that name is in use or another is chosen', () => {
    const within = { TAKEN: 1 };
    for (const size of ['1', '2']) register('size', { as: 'integer', within, from: { size } });
    expect(within).to.include({ size: 2, SIZE: 2 });
    expect(Object.keys(within)).to.deep.equal(['TAKEN', 'size']);

    const from = { size: 'lower', SIZE: 'upper', taken: 'a', other: 'b' };
    register({ SIZE: 'string', size: 'string', taken: 'string', other: { named: 'chosen' } }, { within, from });
    expect(within).to.include({ size: 'lower', SIZE: 'upper', TAKEN: 1, taken: 'a' });
    for (const name of ['CHOSEN', 'OTHER']) expect(within).not.to.have.property(name);
  });

  it('redefines its own constants, and never another property', () => {
    const within = { TAKEN: 1 };
    for (const A of ['1', '2']) register('A', { within, from: { A } });
    expect(() => register({ B: 'string', TAKEN: 'string' }, { within })).to.throw(DefinitionError, 'exists already');
    expect(() => register({ B: { named: 'C' }, C: 'string' }, { within })).to.throw(DefinitionError, 'Two variables');
    expect(within).to.deep.equal({ TAKEN: 1, A: '2' });
    expect(() => register('URL', { within: globalThis })).to.throw(DefinitionError, 'named');
    expect(() => register('A', { within: Object.freeze({}) })).to.throw(DefinitionError, 'frozen');
  });
});

describe('a function that is passed to map', () => {
  it('ignores the index that arrives in place of its last, optional argument', () => {
    process.env.APP_N = '1';
    expect([{ A: 'a' }].map(createSecrets)[0].fetch('A')).to.equal('a');
    const [Namespace] = [{ n: 'integer' }].map(nenv.build);
    expect(new Namespace('app').n).to.equal(1);
    expect([{ n: 'integer' }].map(nenv.bind(null, 'app'))[0].n).to.equal(1);
    expect(['integer'].map(parse.bind(null, '1'))).to.deep.equal([1]);
    expect(['integer'].map(env.parse.bind(null, 'APP_N'))).to.deep.equal([1]);
    expect([{ as: 'integer', within: {} }].map(register.bind(null, 'APP_N'))).to.deep.equal([1]);
  });
});
