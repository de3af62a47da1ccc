// Test runners in jsdom ask for the `browser` condition, but run on Node.
import { expect } from 'chai';
import { succeed } from '../support/run.mjs';
import { appWith } from './apps.mjs';
import { tool } from './setup.mjs';
import { IMPORTS, REQUIRES, TOUR, TOUR_FILES, UNFORCED } from './tours.mjs';

const TESTS = `
  it('takes the tour, with its .env file and secret file', async () => {
    assert.equal(typeof document, 'object');
    await ${TOUR};
  });
  it('is a server', () => {
    assert.equal(envish.defineSchema({ A: 'port' }, { publicPrefix: 'PUBLIC_' }).load({ from: { A: '1' } }).A, 1);
  });`;

// It comes first, so that nothing has been loaded on demand before the reset.
const RESET_TEST = `
  it('keeps its state through jest.resetModules()', () => {
    envish.defineType('shout', { parse: (text) => text.toUpperCase() });
    envish.install();
    jest.resetModules();
    process.env.TOUR_WORD = 'a';
    assert.equal(envish.defineSchema({ TOUR_WORD: 'shout' }).load().TOUR_WORD, 'A');
    assert.equal(envish.nenv('tour').word, 'a');
    assert.equal(process.env.parse('TOUR_WORD', 'shout'), 'A');
    assert.throws(() => envish.defineSchema({ TOUR_WORD: 'port' }).load(), envish.ValidationError);
    assert.throws(() => envish.defineSchema({}).load({ envFiles: 'absent.env' }), envish.EnvError);
    assert.equal(require('envish').env.get('TOUR_WORD'), 'a');
    envish.uninstall();
  });`;

function runIn(files, ...command) {
  return succeed(process.execPath, command, { cwd: appWith({ ...TOUR_FILES, ...files }), env: UNFORCED });
}

describe('Jest in jsdom', () => {
  const passedOf = (files, ...flags) =>
    JSON.parse(runIn(files, ...flags, tool('jest/bin/jest.js'), '--env=jsdom', '--json')).numPassedTests;

  it('runs it as CommonJS', () => {
    expect(passedOf({ 'package.json': '{}', 'a.test.js': REQUIRES + RESET_TEST + TESTS })).to.equal(3);
  });

  it('runs it as an ES module', () => {
    expect(passedOf({ 'a.test.js': IMPORTS + TESTS }, '--experimental-vm-modules')).to.equal(2);
  });
});

describe('Vitest in jsdom', () => {
  for (const config of ['{}', "{ resolve: { conditions: ['browser'] } }"]) {
    for (const pool of ['forks', 'threads', 'vmForks', 'vmThreads']) {
      it(`runs it in ${pool}, with the config ${config}`, () => {
        const files = {
          'vitest.config.js': `export default ${config};`,
          'a.test.js': `${IMPORTS}import { it } from 'vitest';${TESTS}`,
        };
        const output = runIn(files, tool('vitest/vitest.mjs'), 'run', '--environment=jsdom', `--pool=${pool}`);
        expect(output).to.include('2 passed');
      });
    }
  }
});
