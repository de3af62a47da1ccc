import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, writeFiles } from '../support/files.mjs';
import { link } from '../support/packed.mjs';
import { inProcess, succeed } from '../support/run.mjs';
import { typeCheck, typeTests } from '../support/typescript.mjs';
import { project, tool } from './setup.mjs';
import { IMPORTS, REQUIRES, TOUR, TOUR_FILES, UNFORCED } from './tours.mjs';

const options = { cwd: project, env: UNFORCED };

/** A test file that takes the tour, then stubs a variable in its runner's own way, before and after install(). */
function suite(head, reader, stub, restore, childrenInherit = true) {
  return `${head}
    it('passes overrides to a child', () => {
      const { execSync } = process.getBuiltinModule('node:child_process');
      const inChild = () => [{}, { env: process.env }].map((options) => execSync('printf %s "$A"', options)).join();
      for (const isolated of [false, true]) {
        assert.equal(testing.withEnv({ A: 'a' }, inChild, { isolated }), '${childrenInherit ? 'a' : ''},a');
      }
    });
    it('takes the tour', async () => assert.equal(await ${TOUR}, '${reader}'));
    it('sees stubs', () => {
      process.env.N = '1';
      for (const installed of [false, true]) {
        if (installed) envish.install();
        const read = () => (installed ? process.env : envish.env).integer('N');
        assert.equal(read(), 1);
        ${stub};
        assert.equal(read(), 2);
        ${restore};
        assert.equal(read(), 1);
      }
    });`;
}

function runSuite(file, text, ...command) {
  writeFiles(project, { [file]: text });
  return succeed(process.execPath, [...command, file], options);
}

describe('tools', () => {
  before(() => {
    writeFiles(project, TOUR_FILES);
    for (const name of ['dotenv', 'sinon', 'zod', 'valibot']) link(join(ROOT, 'node_modules', name), tool(name));
  });

  it('Jest runs it with no transform settings', () => {
    const stub = "const saved = process.env; process.env = { ...saved, N: '2' }; jest.resetModules()";
    const output = runSuite(
      'jest.test.js',
      suite(REQUIRES, 'js', stub, 'process.env = saved', false),
      tool('jest/bin/jest.js'),
      '--json',
    );
    expect(JSON.parse(output).numPassedTests).to.equal(3);
  });

  for (const [pool, reader] of Object.entries({ forks: 'native', threads: 'js' })) {
    it(`Vitest runs it in ${pool}, with vi.stubEnv`, () => {
      const text = suite(
        `${IMPORTS}import { it, vi } from 'vitest';`,
        reader,
        "vi.stubEnv('N', '2')",
        'vi.unstubAllEnvs()',
      );
      expect(runSuite('vitest.test.mjs', text, tool('vitest/vitest.mjs'), 'run', `--pool=${pool}`)).to.include(
        '3 passed',
      );
    });
  }

  it('mocha runs it, with sinon', () => {
    const text = suite(
      `${IMPORTS}import sinon from 'sinon';`,
      'native',
      "sinon.stub(process.env, 'N').value('2')",
      'sinon.restore()',
    );
    expect(runSuite('mocha.test.mjs', text, join(ROOT, 'node_modules/mocha/bin/mocha.js'))).to.include('3 passing');
  });

  it('node:test runs it', () => {
    const text = suite(
      `${IMPORTS}import { it } from 'node:test';`,
      'native',
      "process.env.N = '2'",
      "process.env.N = '1'",
    );
    expect(runSuite('node.test.mjs', text, '--test', '--test-reporter=tap')).to.include('# pass 3');
  });

  for (const order of ['before', 'after']) {
    it(`dotenv loads ${order} install()`, () => {
      function loadAndRead({ env, install }, when) {
        const seen = [env.get('TOUR_SITE') ?? 'unset'];
        if (when === 'after') install();
        require('dotenv').config({ path: 'tour.env', quiet: true });
        install();
        return [...seen, process.env.TOUR_SITE, process.env.string('TOUR_SITE')];
      }
      expect(inProcess(loadAndRead, { ...options, argument: order })).to.deep.equal([
        'unset',
        'https://example.com',
        'https://example.com',
      ]);
    });
  }

  for (const version of ['5.4', '5.9', '7']) {
    it(`TypeScript ${version} gives the exact types`, () => {
      const files = typeTests();
      writeFiles(project, files);
      const tsc = tool(`typescript-${version}/bin/tsc`);
      for (const name of Object.keys(files)) {
        typeCheck(project, [name], { skipLibCheck: name !== 'install.cts' }, tsc);
      }
    });
  }
});
