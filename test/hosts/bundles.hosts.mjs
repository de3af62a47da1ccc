import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { rolldown } from 'rolldown';
import { folderWith } from '../support/files.mjs';
import { succeed } from '../support/run.mjs';
import { appWith } from './apps.mjs';
import { tool } from './setup.mjs';
import { IMPORTS, REQUIRES, TOUR, TOUR_DATA, TOUR_FILES, UNFORCED } from './tours.mjs';

describe('an esbuild bundle for Node', () => {
  for (const [format, script, head] of [
    ['cjs', 'app.cjs', REQUIRES],
    ['esm', 'app.mjs', IMPORTS],
  ]) {
    it(`runs as ${format} with no banner and no node_modules beside it, and says where the addon is`, () => {
      const source = `${head}console.log(envish.env.readerReason);\n${TOUR}.then(console.log);`;
      const cwd = folderWith(TOUR_DATA);
      const app = appWith({ ...TOUR_FILES, [script]: source });
      const entry = { entryPoints: [join(app, script)], outfile: join(cwd, script) };
      expect(buildSync({ ...entry, bundle: true, minify: true, platform: 'node', format }).warnings).to.deep.equal([]);
      const lines = succeed(process.execPath, [script], { cwd, env: UNFORCED }).trim().split('\n');
      expect(lines).to.deep.equal(['envish is in a bundle, which has left the addon behind', 'js']);
    });
  }
});

describe('a bundle for browsers', () => {
  const bundlers = {
    async rolldown(cwd) {
      const build = await rolldown({ cwd, input: 'main.js', platform: 'browser' });
      return (await build.generate({ format: 'iife' })).output[0].code;
    },
    Bun: (cwd) =>
      succeed(tool('bun/bin/bun'), ['build', '--target=browser', '--format=iife', 'main.js'], {
        cwd,
        env: { DO_NOT_TRACK: '1' },
      }),
  };

  for (const [name, bundle] of Object.entries(bundlers)) {
    it(`by ${name} holds the build for the web`, async () => {
      const code = await bundle(appWith({ 'main.js': "import { env } from 'envish';\nreport(env.readerReason);" }));
      const reports = [];
      runInNewContext(code, { URL, report: (text) => reports.push(text) });
      expect(reports).to.deep.equal(["this is envish's build for the web"]);
    });
  }
});
