import { expect } from 'chai';
import { writeFiles } from '../support/files.mjs';
import { SCENARIOS } from '../support/reader-scenarios.mjs';
import { inProcess, succeed } from '../support/run.mjs';
import { project, tool } from './setup.mjs';
import { TOUR_FILES, UNFORCED } from './tours.mjs';

const options = { cwd: project, env: { ...UNFORCED, HOME: project, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' } };
const NODES = ['node-20', 'node-22', 'node-24'].map((name) => [name, tool(`${name}/bin/node`)]);

describe('runtimes', () => {
  before(() => {
    const config =
      "import { defineSchema } from 'envish';\nexport default defineSchema({ TOUR_SITE: 'url' as const });";
    writeFiles(project, { ...TOUR_FILES, 'env.config.ts': config });
  });

  for (const script of ['by-import.mjs', 'by-require.cjs']) {
    for (const [name, node] of NODES) {
      it(`${name} runs ${script} on the packed addon`, () =>
        expect(succeed(node, [script], options)).to.equal('native\n'));
    }

    it(`Bun runs ${script}`, () => expect(succeed(tool('bun/bin/bun'), [script], options)).to.equal('js\n'));

    it(`Deno runs ${script}`, () => {
      expect(succeed(tool('deno/deno'), ['run', '--allow-env', '--allow-read', script], options)).to.equal('js\n');
    });
  }

  for (const [name, node] of NODES) {
    for (const scenario of SCENARIOS) {
      it(`${name} is right under ${scenario.name}`, () =>
        expect(inProcess(scenario, { ...options, node })).to.deep.equal([]));
    }

    it(`${name} runs the command on a TypeScript config`, () => {
      expect(succeed(node, [tool('envish/dist/cli.js'), 'check', '--env-file', 'tour.env'], options)).to.include(
        'ok: 1 variable',
      );
    });
  }

  it('Node runs it under the permission model, on the JS reader', () => {
    expect(succeed(NODES.at(-1)[1], ['--permission', '--allow-fs-read=*', 'by-import.mjs'], options)).to.equal('js\n');
  });
});
