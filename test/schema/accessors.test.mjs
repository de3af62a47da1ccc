import { expect } from 'chai';
import { configAccessor, DefinitionError, fromEnv, InvalidValueError, MissingVariableError } from 'envish';
import { transformSync } from 'esbuild';
import ts from 'typescript';

/** The class that TypeScript `members` make, compiled with standard decorators by the esbuild that is installed here. */
function classWith(members, compilerOptions = {}) {
  const { code } = transformSync(`class Client { ${members} }`, {
    loader: 'ts',
    target: 'node20',
    tsconfigRaw: { compilerOptions },
  });
  return new Function('fromEnv', `${code}; return Client;`)(fromEnv);
}

describe('@fromEnv [POSIX]', () => {
  const timeout = "@fromEnv('TIMEOUT', { as: 'integer', default: 30 })";

  it('reads live, until it is overridden for an instance or a class', () => {
    const Client = classWith(`${timeout} accessor timeout!: number; ${timeout} static accessor shared: number;`);
    class Sub extends Client {}
    const [first, second] = [new Client(), new Sub()];
    const values = () => [first.timeout, second.timeout, Client.shared, Sub.shared];
    expect(values()).to.deep.equal([30, 30, 30, 30]);
    process.env.TIMEOUT = '5';
    first.timeout = 1;
    Sub.shared = 2;
    expect([...values(), process.env.TIMEOUT]).to.deep.equal([1, 5, 5, 2, '5']);
    first.timeout = undefined;
    expect(first.timeout).to.equal(5);
  });

  it('is checked when the class is defined', () => {
    expect(() => classWith("@fromEnv('UNSET') accessor a!: string")).to.throw(MissingVariableError);
    process.env.TIMEOUT = 'soon';
    expect(() => classWith(`${timeout} accessor a!: number`)).to.throw(InvalidValueError);
  });

  it('refuses what it cannot serve', () => {
    expect(() => classWith(`${timeout} a!: number`)).to.throw(DefinitionError, 'accessor');
    expect(() => classWith(`${timeout} a() {}`, { experimentalDecorators: true })).to.throw(
      DefinitionError,
      'accessor',
    );
    expect(() => classWith(`${timeout} static accessor a = 1`)).to.throw(DefinitionError, 'initializer');
  });
});

describe('@fromEnv under experimentalDecorators [POSIX]', () => {
  const timeout = "@fromEnv('TIMEOUT', { as: 'integer', default: 30 })";

  function legacyClassWith(members, options) {
    const compilerOptions = { experimentalDecorators: true, target: 'es2022', ...options };
    return new Function('fromEnv', `${ts.transpile(`class Client { ${members} }`, compilerOptions)}; return Client;`)(
      fromEnv,
    );
  }

  it('serves accessors, declared fields, static fields, and fields that are assigned', () => {
    const classes = [
      legacyClassWith(`${timeout} accessor a!: number; ${timeout} static b: number;`),
      legacyClassWith(`${timeout} declare a: number; ${timeout} static accessor b: number;`),
      legacyClassWith(`${timeout} a!: number; ${timeout} static b: number;`, { target: 'es2021' }),
      classWith(`${timeout} accessor a!: number; ${timeout} static b: number;`, { experimentalDecorators: true }),
    ];
    process.env.TIMEOUT = '5';
    for (const Client of classes) {
      expect(new Client().a).to.equal(5);
      expect(Client.b).to.equal(5);
      expect(Object.assign(new Client(), { a: 1 }).a).to.equal(1);
    }
  });

  it('refuses a field that would hide it', () => {
    for (const target of ['es2022', 'es2020']) {
      const define = () => legacyClassWith(`${timeout} a!: number;`, { target, useDefineForClassFields: true });
      expect(define).to.throw(DefinitionError, 'declare a');
    }
  });
});

describe('configAccessor', () => {
  it('refuses a class field of the same name, and nothing else', () => {
    const define = (body) => () =>
      configAccessor(new Function(`return class { ${body} }`)(), 'a', 'A', { default: 'x' });
    for (const body of ['a;', 'b = "}"; a = 1', 'm() { return /[{]/; } /* { */ a'])
      expect(define(body), body).to.throw(DefinitionError, 'class field a');
    for (const body of ['static a;', '#a; ab; b = a;', 'm() { let b; a; }', '/* ; a; */ b = "; a;"', 'a() {}'])
      expect(define(body), body).not.to.throw();
  });

  it('calls a function that is its default, only while the variable is unset', () => {
    class Client {}
    let seconds = 1;
    configAccessor(Client, 'timeout', 'TIMEOUT', { as: 'duration', default: () => `${seconds}s` });
    seconds = 2;
    expect(Client.timeout).to.equal(2000);
    process.env.TIMEOUT = '3s';
    expect(Client.timeout).to.equal(3000);
    expect(() => configAccessor(Client, 'n', 'N', { as: 'port', default: () => 'x' })).to.throw(DefinitionError);
  });

  it('refuses a list of properties, and defines none', () => {
    class Client {}
    expect(() => configAccessor(Client, ['a', 'b'], 'A', { required: false })).to.throw(
      DefinitionError,
      'one property',
    );
    expect(Object.getOwnPropertyNames(Client.prototype)).to.deep.equal(['constructor']);
  });

  it('defines the property on the class and on its instances', () => {
    class Client {}
    class Sub extends Client {}
    configAccessor(Client, 'timeout', 'TIMEOUT', { as: 'duration', default: '1s' });
    configAccessor(Client, 'note', 'NOTE', { required: false });
    const own = Object.assign(new Sub(), { timeout: 3 });
    Sub.timeout = 2;
    expect(Client.timeout).to.equal(1000);
    expect(new Client().timeout).to.equal(1000);
    expect(new Sub().timeout).to.equal(2);
    expect(own.timeout).to.equal(3);
    expect(own.note).to.equal(undefined);
  });
});
