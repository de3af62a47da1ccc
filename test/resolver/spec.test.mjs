import { expect } from 'chai';
import {
  createEnv,
  defineSchema,
  DefinitionError,
  EnvError,
  MissingVariableError,
  parse,
  range,
  ValueNotAllowedError,
} from 'envish';
import { thrownBy } from '../support/outcomes.mjs';

describe('a spec', () => {
  const env = createEnv({
    N: '5',
    LEVEL: 'Info',
    BLANK: ' \n',
    QUOTES: '""',
    LIST: 'a,b',
    DAY: '2024-01-01',
    SITE: 'https://a.test',
  });

  it('takes a default as a value or as text', () => {
    expect(env.duration('X', { default: '30s' })).to.equal(30_000);
    expect(env.duration('X', { default: 5 })).to.equal(5);
    expect(env.json('X', { default: '[1]' })).to.deep.equal([1]);
    expect(env.json('X', { default: 'word' })).to.equal('word');
    expect(env.json('X', { default: null })).to.equal(null);
    expect(env.array('X', { default: '' })).to.deep.equal([]);
    expect(env.filePath('X', { default: 'absent', mustExist: true })).to.equal('absent');
  });

  it('refuses a wrong default even while the variable is set', () => {
    const wrong = [
      ['integer', 1.5],
      ['integer', 'x'],
      ['integer', null],
      ['string', 5],
      ['boolean', 1],
      ['port', 70_000],
      ['array', [1]],
      ['email', 'x'],
      ['json', '{a'],
    ];
    for (const [type, value] of wrong)
      expect(() => env[type]('N', { default: value }), type).to.throw(DefinitionError, 'wrong default');
    expect(() => env.array('N', { of: 'integer', default: ['5'] })).to.throw(DefinitionError);
    expect(() => env.integer('N', { default: 1, ifUnset: 1 })).to.throw(DefinitionError, 'both');
  });

  it('says how to fix common mistakes in its options', () => {
    const slips = [
      [{ default: 3000 }, 'Name another type'],
      [{ as: 'bigint', default: 1 }, '1n'],
      [{ as: 'set', default: ['a'] }, 'Give a Set'],
      [{ type: 'integer' }, 'Did you mean "as"?'],
      [{ choices: ['a'] }, 'Did you mean "fromSet"?'],
      [5, '{ default }'],
    ];
    for (const [spec, advice] of slips) expect(() => env.parse('N', spec)).to.throw(DefinitionError, advice);
    expect(() => defineSchema({}).load({ PORT: '1' })).to.throw(DefinitionError, 'pass { from }');
  });

  it('throws a DefinitionError for a wrong option, and an InvalidValueError for invalid text', () => {
    expect(() => parse('1', { if_unset: 1 })).to.throw(DefinitionError, /^parse\(\) has the unknown option/);
    expect(() => parse('x', 'integer')).to.throw(/^The text is invalid/);
  });

  it('does not suggest a one-letter name as the spelling of another', () => {
    expect(thrownBy(() => parse('z', { fromSet: ['a'] })).message).not.to.include('Did you mean');
    expect(thrownBy(() => parse('A', { fromSet: ['a'] })).message).to.include('Did you mean "a"?');
  });

  it('returns ifUnset as it is', () => {
    for (const ifUnset of [{}, {}, null]) expect(env.integer('X', { ifUnset })).to.equal(ifUnset);
  });

  it('throws when required, whatever the default', () => {
    expect(() => env.integer('X', { required: true, default: 1 })).to.throw(MissingVariableError);
  });

  it('counts blank text as unset, unless it is allowed', () => {
    expect(env.string('BLANK')).to.equal(undefined);
    expect(env.integer('QUOTES')).to.equal(undefined);
    expect(env.string('QUOTES')).to.equal('""');
    expect(env.string('BLANK', { allowEmpty: true })).to.equal(' \n');
    expect(env.array('BLANK', { allowEmpty: true })).to.deep.equal([]);
    expect(() => env.string('BLANK', { required: true })).to.throw('set but empty');
  });

  it('applies fromSet to values and items, but not to defaults', () => {
    expect(env.parse('N', { as: 'integer', fromSet: range(1, 5) })).to.equal(5);
    expect(env.parse('X', { as: 'integer', fromSet: [1], default: 9 })).to.equal(9);
    expect(env.parse('DAY', { as: 'date', fromSet: ['2024-1-1'] })).to.deep.equal(new Date('2024-01-01'));
    expect(env.parse('LIST', { as: 'array', fromSet: ['a', 'b', 'c'] })).to.deep.equal(['a', 'b']);
    const refused = [
      ['N', { as: 'integer', fromSet: range(1, 5, { excludeEnd: true }) }, 'from 1 to below 5'],
      ['LEVEL', { fromSet: ['debug', 'info'] }, 'Did you mean "info"?'],
      ['LIST', { as: 'set', fromSet: ['a'] }, 'each item to be "a"'],
      ['SITE', { as: 'url', fromSet: ['https://b.test'] }, 'https://b.test'],
    ];
    for (const [name, spec, words] of refused)
      expect(() => env.parse(name, spec)).to.throw(ValueNotAllowedError, words);
    expect(() => env.integer('N', { fromSet: ['x'] })).to.throw(DefinitionError, 'member 1');
    expect(() => env.string('N', { fromSet: range(1, 2) })).to.throw(DefinitionError, 'numeric');
  });

  it('calls validatedBy, which cannot change the value', () => {
    expect(env.date('DAY', { validatedBy: (date) => date.setUTCFullYear(1999) }).getUTCFullYear()).to.equal(2024);
    expect(() => env.parse('N', { as: 'integer', validatedBy: (n) => n > 5 })).to.throw(ValueNotAllowedError);
    expect(() => parse('a', { validatedBy: () => JSON.parse('{') })).to.throw(ValueNotAllowedError, 'JSON');
    expect(() => parse('a', { validatedBy: async () => false })).to.throw(DefinitionError, 'asynchronous');
  });

  it('suggests the nearest option or type', () => {
    expect(() => env.integer('N', { defualt: 1 })).to.throw(DefinitionError, 'Did you mean "default"?');
    expect(() => env.parse('N', { as: 'interger' })).to.throw(DefinitionError, 'Did you mean "integer"?');
    expect(() => env.integer('N', { format: '%Y' })).to.throw(DefinitionError, 'unknown option');
    expect(() => env.integer('N', { required: 'yes' })).to.throw(DefinitionError, 'true or false');
    for (const options of [5, 'float', null, { as: 'float' }])
      expect(() => env.integer('N', options)).to.throw(DefinitionError);
    expect(() => env.integer(undefined)).to.throw(DefinitionError, 'name');
  });
});

describe('an error', () => {
  const errorFor = (variables, name, spec) =>
    thrownBy(() => createEnv(variables).parse(name, { required: true, ...spec }));

  it('names the variable, the expected type, the received text and a fix', () => {
    const error = errorFor({ RATIO: '1,5' }, 'RATIO', { as: 'float', description: 'Share of traffic', example: 0.5 });
    expect(error).to.be.instanceOf(EnvError).and.include({ name: 'InvalidValueError' });
    expect(error.message).to.equal(
      'RATIO is invalid: expected a number; got "1,5". A comma is ambiguous: write decimals with a point, and thousands with no separator. About: Share of traffic. Example: 0.5.',
    );
    expect(JSON.parse(JSON.stringify(error)).issues).to.deep.equal(error.issues);
    expect(error.issues[0]).to.include({ variable: 'RATIO', code: 'invalid', message: error.message });
  });

  it('points out a misspelt name that is set, and no other name', () => {
    for (const near of ['DATABSE_URL', 'database_url', 'DATABASE_URI', 'DATABASEURL', 'DATABASE_URL ']) {
      expect(errorFor({ [near]: 'x' }, 'DATABASE_URL').message)
        .to.include(near)
        .and.include('misspelling');
    }
    expect(errorFor({ PROT: '1' }, 'PORT').message).to.include('PROT is set');
    expect(errorFor({ POST: '1' }, 'PORT').message).not.to.include('misspelling');
    expect(errorFor({ SMTP_PORT: '1' }, 'SMTP_HOST').message).not.to.include('misspelling');
    expect(errorFor({ SHARD_1: '1' }, 'SHARD_2').message).not.to.include('misspelling');
  });

  it('escapes control characters and cuts long values', () => {
    const { message } = errorFor({ A: `\u001b[2J\nforged\u202e${'x'.repeat(5000)}` }, 'A', { as: 'integer' });
    expect(message)
      .to.include('\\u001b[2J\\nforged\\u202e')
      .and.include('5012 characters')
      .and.have.lengthOf.below(300);
  });
});
