import { join } from 'node:path';
import { expect } from 'chai';
import { folderWith, writeFiles } from '../support/files.mjs';
import { link } from '../support/packed.mjs';
import { SCENARIOS } from '../support/reader-scenarios.mjs';
import { inProcess, succeed } from '../support/run.mjs';
import { textIn } from './apps.mjs';
import { NODE_VERSIONS, nodeOf, project, tool } from './setup.mjs';
import { TOUR_FILES, UNFORCED } from './tours.mjs';

const options = { cwd: project, env: { ...UNFORCED, HOME: project, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' } };

describe('runtimes', () => {
  before(() => {
    const config =
      "import { defineSchema } from 'envish';\nexport default defineSchema({ TOUR_SITE: 'url' as const });";
    writeFiles(project, { ...TOUR_FILES, 'env.config.ts': config });
  });

  for (const script of ['by-import.mjs', 'by-require.cjs']) {
    for (const version of NODE_VERSIONS) {
      it(`Node ${version} runs ${script} on the packed addon`, () =>
        expect(succeed(nodeOf(version), [script], options)).to.equal('native\n'));
    }

    it(`Bun runs ${script}`, () => expect(succeed(tool('bun/bin/bun'), [script], options)).to.equal('js\n'));

    it(`Deno runs ${script}`, () => {
      expect(succeed(tool('deno/deno'), ['run', '--allow-env', '--allow-read', script], options)).to.equal('js\n');
    });
  }

  it("each runtime keeps a setting after the program has cleared require's cache", () => {
    const script = `const { configure, parse } = require('envish');
      configure({ timeZone: 'Asia/Tokyo' });
      for (const file of Object.keys(require.cache)) delete require.cache[file];
      console.log(parse('2024-01-02T12:00', 'datetime').toISOString());`;
    writeFiles(project, { 'cleared.cjs': script });
    const nodes = NODE_VERSIONS.map((version) => [nodeOf(version)]);
    const others = [[tool('bun/bin/bun')], [tool('deno/deno'), 'run', '--allow-env', '--allow-read']];
    for (const [program, ...args] of [...nodes, ...others]) {
      expect(succeed(program, [...args, 'cleared.cjs'], options), program).to.equal('2024-01-02T03:00:00.000Z\n');
    }
  });

  for (const version of NODE_VERSIONS) {
    for (const scenario of SCENARIOS) {
      it(`Node ${version} is right under ${scenario.name}`, () =>
        expect(inProcess(scenario, { ...options, node: nodeOf(version) })).to.deep.equal([]));
    }

    it(`Node ${version} runs the command on a TypeScript config`, () => {
      expect(
        succeed(nodeOf(version), [tool('envish/dist/cli.js'), 'check', '--env-file', 'tour.env'], options),
      ).to.include('ok: 1 variable');
    });
  }

  for (const extension of ['ts', 'mjs', 'cjs']) {
    it(`the command keeps env.config.${extension} out of Node's compile cache`, () => {
      const schema = "defineSchema({ API_KEY: { default: 'correct-horse' } })";
      const config =
        extension === 'cjs'
          ? `module.exports = require('envish').${schema};`
          : `import { defineSchema } from 'envish';\nexport default ${schema};`;
      const cwd = folderWith({ [`env.config.${extension}`]: config });
      link(tool('envish'), join(cwd, 'node_modules/envish'));
      const env = { TMPDIR: folderWith() };
      succeed(nodeOf(NODE_VERSIONS.at(-1)), [tool('envish/dist/cli.js'), 'check'], { cwd, env });
      const cached = textIn(env.TMPDIR);
      expect(cached.includes('correct-horse'), 'the cache holds the default').to.equal(false);
      expect(cached !== '', 'the cache is on').to.equal(extension === 'ts');
    });
  }

  it('Node runs it under the permission model, on the JS reader', () => {
    expect(
      succeed(nodeOf(NODE_VERSIONS.at(-1)), ['--permission', '--allow-fs-read=*', 'by-import.mjs'], options),
    ).to.equal('js\n');
  });
});
