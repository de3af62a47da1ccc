import { execFileSync } from 'node:child_process';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { defineSchema, DefinitionError, env, install, nenv } from 'envish';
import { withEnv } from 'envish/testing';
import { READER } from '../support/run.mjs';

const PRINT_A_AND_B = 'const { A = "", B = "unset" } = process.env; process.stdout.write(A + "," + B)';
const inChild = () => execFileSync(process.execPath, ['-e', PRINT_A_AND_B], { encoding: 'utf8' });

for (const isolated of [false, true]) {
  describe(`withEnv, isolated: ${isolated}`, () => {
    const scoped = (body) => withEnv({ A: 1, B: undefined }, body, { isolated });
    const state = () => [env.get('A'), env.get('B')];
    beforeEach(() => (process.env.B = 'b'));

    it('overrides, and restores on any exit', async () => {
      expect(scoped(() => [...state(), inChild()])).to.deep.equal(['1', undefined, '1,unset']);
      expect(await scoped(() => setImmediate().then(state))).to.deep.equal(['1', undefined]);
      expect(() => scoped(() => expect.fail('sync'))).to.throw('sync');
      expect(await scoped(async () => expect.fail('async')).catch(({ message }) => message)).to.equal('async');
      expect([...state(), env.reader]).to.deep.equal([undefined, 'b', READER]);
    });

    it('nests', () => {
      const inner = () => withEnv({ B: '2' }, state);
      expect(scoped(() => [inner(), state()])).to.deep.equal([
        ['1', '2'],
        ['1', undefined],
      ]);
    });

    it('restores when calls overlap', async () => {
      const waiting = (B, ms) => withEnv({ A: B, B }, () => setTimeout(ms), { isolated });
      await Promise.all([waiting('1', 1), waiting('2', 30), waiting('3', 15)]);
      expect(state()).to.deep.equal([undefined, 'b']);
    });

    it('applies nothing when a name is wrong', () => {
      expect(() => withEnv({ A: '1', 'C=D': '1' }, state, { isolated })).to.throw(DefinitionError);
      expect(state()).to.deep.equal([undefined, 'b']);
    });
  });
}

describe('isolated scopes at the same time', () => {
  for (const options of [undefined, { proxy: true }, { proxy: false }]) {
    it(`see different values, with install(${JSON.stringify(options) ?? 'never'})`, async () => {
      if (options) install(options);
      const before = process.env;
      const scope = (A) =>
        withEnv(
          { A },
          async () => {
            process.env.B = A;
            await setImmediate();
            const helper = options ? process.env.string : env.string;
            return [
              helper('A'),
              { ...process.env }.A,
              nenv().a,
              defineSchema({ A: 'string' }).load().A,
              inChild(),
            ].join();
          },
          { isolated: true },
        );
      const running = [scope('1'), scope('2')];
      expect(process.env.A).to.equal(undefined);
      expect(env.get('B')).to.equal(undefined);
      expect(await Promise.all(running)).to.deep.equal(['1,1,1,1,1,1', '2,2,2,2,2,2']);
      expect(process.env).to.equal(before);
      expect(process.env.B).to.equal(undefined);
      expect(typeof process.env.string).to.deep.equal(options ? 'function' : 'undefined');
    });
  }
});
