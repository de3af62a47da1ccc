import { expect } from 'chai';
import {
  createEnv,
  defineSchema,
  defineType,
  DefinitionError,
  dump,
  env,
  InvalidValueError,
  nenv,
  parse,
  register,
  ValueNotAllowedError,
} from 'envish';
import { parseConfig } from 'envish/yaml';
import * as v from 'valibot';
import { z } from 'zod';

describe('defineType', () => {
  const earlier = createEnv({ A: '5%' });
  before(() =>
    defineType('percent', {
      aliases: ['pct'],
      ifUnset: 0,
      parse: (text, { scale = 100 }) => parse(text.replace(/%$/, ''), 'float') / scale,
      dump: (value) => `${value.toFixed(2) * 100}%`,
    }),
  );

  it('adds the type to every front end', () => {
    process.env.APP_LOAD = '"50%"\n';
    const values = [
      env.percent('APP_LOAD'),
      env.pct('APP_LOAD'),
      env.array('APP_LOAD', { of: 'percents' })[0],
      register('APP_LOAD', { as: 'pct', within: {} }),
      nenv('app', { load: 'percent' }).load,
      defineSchema({ appLoad: 'percent' }).load().appLoad,
      parseConfig('a: !env/percent APP_LOAD').a,
    ];
    expect(values).to.deep.equal(Array(7).fill(0.5));
    expect(earlier.percent('A')).to.equal(0.05);
  });

  it("leaves an env's keys as they were", () => {
    const keys = Object.keys(env);
    expect(env.percent('UNSET', { default: '1%' })).to.equal(0.01);
    expect(Object.keys(env)).to.deep.equal(keys).and.not.include('percent');
  });

  it('uses its options, zero and dump', () => {
    expect(parse('5', { as: 'percent', scale: 10 })).to.equal(0.5);
    expect(parse('', 'percent')).to.equal(0);
    expect(dump(0.25, 'pct')).to.equal('25%');
    expect(() => parse('5', { as: 'percent', defualt: 1 })).to.throw(DefinitionError, '"default"');
    expect(() => parse('5', { as: 'percent', default: true })).to.throw(DefinitionError, 'wrong default');
  });

  it("reports another type's refusal under the variable's name", () => {
    expect(() => createEnv({ LOAD: '1,5' }).parse('LOAD', 'percent')).to.throw(
      InvalidValueError,
      /^LOAD is invalid.*comma/,
    );
  });

  it('checks options against a list, and gives each caller a value of its own', () => {
    defineType('words', { options: ['limit'], parse: (text, { limit }) => text.split(' ', limit) });
    const source = createEnv({ A: 'a b c' });
    source.words('A', { limit: 2 }).pop();
    expect(source.words('A', { limit: 2 })).to.deep.equal(['a', 'b']);
    expect(() => source.words('A', { limt: 2 })).to.throw(DefinitionError, '"limit"');
  });

  it('may run again, as on a hot reload, but refuses another definition of the name', () => {
    const defineScaled = (factor) => defineType('scaled', { aliases: ['times'], parse: (text) => text * factor });
    defineScaled(2);
    expect(env.scaled('UNSET', { default: '2' })).to.equal(4);
    defineScaled(3);
    expect(parse('2', 'scaled')).to.equal(6);
    expect(parse('2', 'times')).to.equal(6);
    expect(() => defineType('scaled', { parse: Number })).to.throw(DefinitionError, 'taken by another definition');
    expect(parse('2', 'scaled')).to.equal(6);
  });

  it('tests a pattern on the text of a value that is not a string', () => {
    defineType('plainNumber', { parse: Number });
    for (const as of ['plainNumber', z.coerce.number()]) {
      expect(parse('"0x10"', { as, pattern: /^0x/ })).to.equal(16);
      expect(() => parse('16', { as, pattern: /^0x/ })).to.throw(ValueNotAllowedError, 'pattern');
      expect(parse('1,2', { as: 'array', of: as, pattern: /^\d$/ })).to.deep.equal([1, 2]);
      expect(() => parse('1,22', { as: 'array', of: as, pattern: /^\d$/ })).to.throw(ValueNotAllowedError, 'pattern');
    }
  });

  it('refuses a taken name, and then defines nothing', () => {
    for (const name of ['integer', 'bool', 'percent', 'get', 'setOf', 'toString']) {
      expect(() => defineType('fresh', { aliases: [name], parse: String })).to.throw(DefinitionError, 'taken');
    }
    expect(() => parse('a', 'fresh')).to.throw(DefinitionError, 'unknown type');
  });
});

describe('a Standard Schema as a type', () => {
  const schemas = {
    zod: [z.coerce.number().min(10, 'Too small'), z.string().refine(async () => true)],
    valibot: [
      v.pipe(v.string(), v.transform(Number), v.minValue(10, 'Too small')),
      v.pipeAsync(
        v.string(),
        v.checkAsync(async () => true),
      ),
    ],
  };
  it('reports an error that a zod transform throws as an invalid value', () => {
    const as = z.string().transform((text) => JSON.parse(text));
    expect(() => parse('{', { as })).to.throw(InvalidValueError, 'JSON');
  });

  for (const [vendor, [as, asynchronous]] of Object.entries(schemas)) {
    it(`converts with ${vendor}`, () => {
      expect(parse('"12"\n', { as })).to.equal(12);
      expect(parse('12,13', { as: 'array', of: as })).to.deep.equal([12, 13]);
      expect(
        defineSchema({ A: as, B: { as, default: 20 }, C: { as, default: '30' } }).load({ from: { A: '11' } }),
      ).to.include({ A: 11, B: 20, C: 30 });
      expect(() => parse('3', { as })).to.throw(InvalidValueError, 'Too small');
      expect(() => parse('12', { as, default: 3 })).to.throw(DefinitionError);
    });

    it(`refuses an asynchronous ${vendor} schema`, () => {
      expect(() => parse('a', { as: asynchronous })).to.throw(DefinitionError, 'asynchronous');
    });
  }
});
