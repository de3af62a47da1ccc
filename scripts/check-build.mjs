// Loads what was built, so that a broken build fails here and not in an app.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

// The addon is built after this check.
process.env.ENVISH_READER = 'js';

function checkEntry(file, exports) {
  for (const [name, value] of Object.entries(exports)) assert(value !== undefined, `${file}: ${name} is undefined.`);
}

function checkStub({ fileName, loadedFile }) {
  for (const [name, value] of Object.entries(require(`../dist/${fileName}`))) {
    const isFunction = typeof value === 'function' && !/^class\b/.test(value);
    assert(isFunction, `${fileName} loads on demand, so it may export only functions. Move ${name} to another module.`);
    const loaded = require(`../dist/${loadedFile}`)[name];
    assert(loaded === value, `${loadedFile} holds two things that are named ${name}. Rename one.`);
  }
}

/** `node`, `bundler` and `web` name the entries of each build. `stubs` stand for the modules that load on demand. */
export async function checkBuild({ node, bundler, web, stubs }) {
  for (const name of node) checkEntry(`${name}.js`, require(`../dist/${name}.js`));
  for (const file of [...bundler.map((name) => `bundler/${name}.mjs`), ...web.map((name) => `web/${name}.mjs`)]) {
    checkEntry(file, await import(`../dist/${file}`));
  }
  stubs.forEach(checkStub);

  for (const file of ['index.mjs', 'bundler/index.mjs', 'web/index.mjs']) {
    const { parse } = await import(`../dist/${file}`);
    assert.equal(parse('80', 'port'), 80, `${file} does not parse a port.`);
  }
  const printed = execFileSync(process.execPath, ['dist/cli.js', 'version'], { encoding: 'utf8' });
  assert.equal(printed.trim(), require('../package.json').version, 'cli.js does not print its version.');
}
