import { expect } from 'chai';
import { configAccessor, DefinitionError, fromEnv, InvalidValueError, MissingVariableError } from 'envish';
import { transformSync } from 'esbuild';

/** The class that TypeScript `members` make, compiled with standard decorators. */
function classWith(members, compilerOptions = {}) {
  const { code } = transformSync(`class Client { ${members} }`, {
    loader: 'ts',
    target: 'node20',
    tsconfigRaw: { compilerOptions },
  });
  return new Function('fromEnv', `${code}; return Client;`)(fromEnv);
}

describe('@fromEnv', () => {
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
    expect(() => classWith(`${timeout} accessor a!: number`, { experimentalDecorators: true })).to.throw(
      DefinitionError,
      'experimentalDecorators',
    );
    expect(() => classWith(`${timeout} static accessor a = 1`)).to.throw(DefinitionError, 'initializer');
  });
});

describe('configAccessor', () => {
  it('defines the property on the class and on its instances', () => {
    class Client {}
    class Sub extends Client {}
    configAccessor(Client, 'timeout', 'TIMEOUT', { as: 'duration', default: '1s' });
    configAccessor(Client, 'note', 'NOTE', { required: false });
    const own = Object.assign(new Sub(), { timeout: 3 });
    Sub.timeout = 2;
    expect([Client.timeout, new Client().timeout, new Sub().timeout, own.timeout, own.note]).to.deep.equal([
      1000,
      1000,
      2,
      3,
      undefined,
    ]);
  });
});
