import { join } from 'node:path';
import { expect } from 'chai';
import { configOf } from '../support/cli.mjs';
import { writeFiles } from '../support/files.mjs';
import { run, succeed } from '../support/run.mjs';
import { project, tool } from './setup.mjs';

const env = {
  STRIPE_KEY: 'Zq9"x\'`${y}\\é</z',
  DATABASE_URL: 'postgres://app:p%40ss-Xk9w@db/shop',
  VITE_MAPS_KEY: 'meant-for-the-browser',
};
const SPECS = "{ STRIPE_KEY: 'string', DATABASE_URL: 'url', VITE_MAPS_KEY: 'string' }";

describe('envish scan of a Vite bundle', () => {
  function buildAndScan(name, code, ...flags) {
    const cwd = writeFiles(join(project, name), {
      'env.config.mjs': configOf(SPECS, "{ publicPrefix: 'VITE_' }"),
      // The usual mistake, made to get `process.env` in a browser.
      'vite.config.mjs': "export default { define: { 'process.env': JSON.stringify(process.env) } };",
      'index.html': '<script type="module" src="./main.js"></script>',
      'main.js': code,
    });
    succeed(process.execPath, [tool('vite/bin/vite.js'), 'build', ...flags], { cwd, env });
    return run(process.execPath, [tool('envish/dist/cli.js'), 'scan', 'dist'], { cwd, env });
  }

  it('finds the secrets that the build inlined, minified or not', () => {
    for (const minify of ['oxc', 'false']) {
      const code = 'console.log(process.env.STRIPE_KEY, process.env.DATABASE_URL, import.meta.env.VITE_MAPS_KEY);';
      const { status, stdout, stderr } = buildAndScan(`leaky-${minify}`, code, '--minify', minify);
      const names = [...stdout.matchAll(/^dist\/assets\/index-.*\.js:\d+ {2}(\w+)$/gm)].map(([, name]) => name);
      expect([...new Set(names)]).to.have.members(['STRIPE_KEY', 'DATABASE_URL']);
      expect(stdout + stderr).not.to.match(/Zq9|Xk9w/);
      expect(status).to.equal(1);
    }
  });

  it('passes a bundle that has only public values', () => {
    const { status, stdout } = buildAndScan('clean', 'console.log(import.meta.env.VITE_MAPS_KEY);');
    expect(status).to.equal(0);
    expect(stdout).to.equal('ok: 2 secrets looked for in 2 files, none found\n');
  });
});
