import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { projectWith } from '../support/packed.mjs';
import { itBehavesLikeNode, WEB_FILES } from './like-node.mjs';

function bundle(contents, options) {
  const stdin = { contents, resolveDir: projectWith(WEB_FILES) };
  const common = { bundle: true, minify: true, write: false, format: 'iife', globalName: 'app' };
  const { outputFiles, warnings } = buildSync({ stdin, ...common, ...options });
  expect(warnings).to.deep.equal([]);
  return outputFiles[0].text;
}

const runOnWeb = (code, globals) => runInNewContext(code, { URL, URLSearchParams, atob, btoa, console, ...globals });

describe('an esbuild bundle for browsers', () => {
  itBehavesLikeNode(() =>
    runOnWeb(`${bundle("export * from './observe.mjs';", { platform: 'browser' })}app.observe()`),
  );
});

for (const condition of ['browser', 'workerd', 'edge-light']) {
  describe(`the condition ${condition}, alone`, () => {
    const options = { platform: 'neutral', conditions: [condition] };

    it('gives an envish/install that shares its state with envish', () => {
      const code = bundle("import 'envish/install'; export { env } from 'envish';", options);
      expect(runOnWeb(`${code}process.env.integer === app.env.integer`, { process: { env: {} } })).to.equal(true);
    });

    it('leaves out the front ends that an app does not use', () => {
      const bundleOf = (name) => bundle(`export { ${name} } from 'envish';`, options);
      expect(bundleOf('install')).to.include('install()');
      expect(bundleOf('defineSchema')).not.to.include('install()');
    });
  });
}

describe('a bundle of an app that imports only defineSchema', () => {
  const app = "import { defineSchema } from 'envish';\nexport default defineSchema({ PORT: 'port' }).load();";

  it('takes under 42.5 kB gzipped for browsers', () =>
    expect(gzipSync(bundle(app, { platform: 'browser' }), { level: 9 }).length).to.be.below(42_500));

  it('takes at most 220 kB for Node', () =>
    expect(Buffer.byteLength(bundle(app, { platform: 'node' }))).to.be.at.most(220_000));
});

describe("a framework's resolver", () => {
  for (const mode of ['production', 'development']) {
    it(`finds the files that Node loads, in ${mode}`, () => {
      const entries = ['', '/install', '/presets', '/providers', '/testing', '/yaml'];
      const contents = entries.map((entry) => `export * from 'envish${entry}';`).join('\n');
      const options = { bundle: true, write: false, metafile: true, platform: 'node', conditions: ['module', mode] };
      const { metafile } = buildSync({ stdin: { contents, resolveDir: projectWith() }, ...options });
      const files = metafile.inputs['<stdin>'].imports.map(({ path }) => path.replace(/.*\/dist\//, ''));
      expect(files).to.deep.equal(['index.mjs', 'install.js', 'presets.js', 'providers.js', 'testing.js', 'yaml.js']);
    });
  }
});
