// What a program can do with no native code, for each build of the addon to be tested on.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { unpack } from '../support/packed.mjs';
import { inProcess, READER } from '../support/run.mjs';
import { addonIn } from './foreign-cases.mjs';

/** Adds the tests to the current suite. `optionsOf` gives the options of `inProcess`. */
export function itReadsAsNodeDoes(optionsOf = () => ({})) {
  function runWith(body, env, argument) {
    const options = optionsOf();
    return inProcess(body, { ...options, argument, env: { ...options.env, ...env } });
  }

  function secondCopy() {
    const { cwd } = optionsOf();
    const modules = unpack();
    if (cwd) copyFileSync(addonIn(join(cwd, 'node_modules')), addonIn(modules));
    return join(modules, 'envish');
  }

  it('reads the first of two equal entries, after a delete has moved the second to its slot', () => {
    function readFirst({ env }) {
      const launched = env.get('A');
      delete process.env.FIRST;
      process.env.A = 'written';
      return [launched, env.get('A')];
    }
    // Both make the entry A=1=2.
    expect(runWith(readFirst, { FIRST: '', A: '1=2', 'A=1': '2' })).to.deep.equal(['1=2', 'written']);
  });

  it('is right after a title that fills all the room there is', () => {
    function retitle({ env }) {
      const before = JSON.stringify(process.env);
      const read = () => JSON.stringify(Object.fromEntries(env.keys().map((name) => [name, env.get(name)])));
      return [read() === before, ((process.title = '#'.repeat(100_000)), read() === before)];
    }
    expect(runWith(retitle, { A: 'launched' })).to.deep.equal([true, true]);
  });

  it('reads a name of digits as Node does, and lists those that are no array index', () => {
    const names = ['0', '7', '007', '4294967294', '4294967295', '1e3'];
    const readAll = ({ env, install }, names) => {
      const real = process.env;
      install();
      const look = () => [
        names.every((name) => env.get(name) === real[name] && process.env[name] === real[name]),
        env.keys().filter((name) => names.includes(name)),
      ];
      return [look(), (names.forEach((name) => (process.env[name] = 'written')), look())];
    };
    const variables = ['007', '4294967295', '1e3'];
    for (const launched of [variables, names]) {
      const env = Object.fromEntries(launched.map((name) => [name, 'launched']));
      expect(runWith(readAll, env, names)).to.deep.equal(Array(2).fill([true, variables]));
    }
  });

  it('serves two copies of envish, whichever of them is installed', () => {
    function useBoth(first, path) {
      const real = process.env;
      first.install();
      const second = require(path);
      const steps = [() => {}, second.install, second.uninstall, first.uninstall];
      return steps.map((step, index) => {
        step();
        process.env[`NEW_${index}`] = process.env.A = index;
        const seen = [first, second].map(({ env }) => `${env.reader} ${env.get('A')} ${env.get('NEW_1')}`);
        return [...seen, process.env === real ? 'stock' : process.env.integer('A')];
      });
    }
    const both = (texts) => Array(2).fill(`${READER} ${texts}`);
    expect(runWith(useBoth, {}, secondCopy())).to.deep.equal([
      [...both('0 undefined'), 0],
      [...both('1 1'), 1],
      [...both('2 1'), 2],
      [...both('3 1'), 'stock'],
    ]);
  });

  it('leaves no helper once two copies have uninstalled, in either order and either mode', () => {
    function uninstallBoth(first, path) {
      const [real, second] = [process.env, require(path)];
      const prototype = Object.getPrototypeOf(real);
      const wrong = [];
      for (const modes of ['true,true', 'true,false', 'false,true', 'false,false']) {
        for (const order of [
          [first, second],
          [second, first],
        ]) {
          [first, second].forEach((copy, index) => copy.install({ proxy: modes.split(',')[index] === 'true' }));
          order[0].uninstall();
          if (!process.env.integer) wrong.push(`${modes}: the copy that is still installed lost its helpers`);
          order[1].uninstall();
          const { value } = Object.getOwnPropertyDescriptor(process, 'env');
          if (value !== real || Object.getPrototypeOf(real) !== prototype) wrong.push(`${modes}: not restored`);
        }
      }
      return wrong;
    }
    expect(runWith(uninstallBoth, {}, secondCopy())).to.deep.equal([]);
  });

  it('gives process.env back to the accessor that install() displaced', () => {
    function displace({ install, uninstall }) {
      let current = process.env;
      const get = () => current;
      const set = (variables) => void (current = variables);
      Object.defineProperty(process, 'env', { get, set, configurable: true });
      install();
      const read = process.env.integer('A');
      uninstall();
      return [read, Object.getOwnPropertyDescriptor(process, 'env').get === get, 'integer' in process.env];
    }
    expect(runWith(displace, { A: '1' })).to.deep.equal([1, true, false]);
  });

  it('reads through a Proxy that something else has put on process.env', () => {
    function readThrough({ env }) {
      const real = process.env;
      const before = env.get('A');
      process.env = new Proxy(real, { get: (_, name) => (name === 'B' ? 'from the Proxy' : real[name]) });
      real.A = 'written';
      return [before, env.get('A'), env.get('B'), ((process.env = real), env.get('A')), env.reader];
    }
    const expected = ['launched', 'written', 'from the Proxy', 'written', READER];
    expect(runWith(readThrough, { A: 'launched' })).to.deep.equal(expected);
  });
}
