import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { writeFiles } from '../support/files.mjs';
import { typeCheck } from '../support/typescript.mjs';
import { itBehavesLikeNode, WEB_FILES } from '../web/like-node.mjs';
import { appWith, filesUnder } from './apps.mjs';
import { LOOPBACK, withServer } from './servers.mjs';
import { tool } from './setup.mjs';

const DATE = '2025-01-01';

const workerOf = (file, more = '') =>
  `worker = (modules = [(name = "${file}", esModule = embed "${file}")], compatibilityDate = "${DATE}", ${more})`;

/** Bundles worker.ts under Wrangler's conditions, and gives workerd's reply to one request. */
function replyOf(files, settings) {
  const cwd = appWith(files);
  const conditions = ['workerd', 'worker', 'browser'];
  buildSync({ absWorkingDir: cwd, entryPoints: ['worker.ts'], outdir: '.', bundle: true, format: 'esm', conditions });
  writeFiles(cwd, {
    'echo.js': "export default { fetch: ({ headers }) => new Response(headers.get('authorization')) };",
    'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", ${workerOf('worker.js', settings)}), (name = "echo", ${workerOf('echo.js')})],
        sockets = [(name = "http", http = (), service = "main")],
      );`,
  });
  const commandFor = (port) => [tool('workerd/bin/workerd'), 'serve', 'config.capnp', `-shttp=${LOOPBACK}:${port}`];
  return withServer(commandFor, { cwd }, async (origin, output) => {
    const response = await fetch(origin);
    return { status: response.status, headers: response.headers, body: await response.text(), log: output() };
  });
}

describe('workerd without nodejs_compat', () => {
  const worker = "import { observe } from './observe.mjs';\nexport default { fetch: () => new Response(observe()) };";
  itBehavesLikeNode(async () => (await replyOf({ ...WEB_FILES, 'worker.ts': worker })).body);
});

describe('the Worker of the manual', () => {
  const files = filesUnder('frameworks.md', 'Cloudflare Workers');
  const bindingsWith = (maxAge) => `bindings = [
    (name = "API_TOKEN", text = "hunter2"), (name = "MAX_AGE", text = "${maxAge}"),
    (name = "CATALOG", service = "echo"), (name = "CACHE", kvNamespace = "echo"), (name = "FLAGS", json = "[1]"),
  ]`;

  it("compiles with Cloudflare's types alone", () => {
    typeCheck(appWith(files), ['worker.ts'], { lib: ['es2022'], types: ['workers-types'], skipLibCheck: false });
  });

  for (const flags of ['[]', '["nodejs_compat"]']) {
    it(`reads its config from bindings, beside some that are not text, with the flags ${flags}`, async () => {
      const { body, headers } = await replyOf(files, `compatibilityFlags = ${flags}, ${bindingsWith('2m')}`);
      expect(body).to.equal('Bearer hunter2');
      expect(headers.get('cache-control')).to.equal('max-age=120');
    });
  }

  it('fails a request when a binding is bad', async () => {
    const { status, log } = await replyOf(files, bindingsWith('long'));
    expect(status).to.equal(500);
    expect(log).to.match(/MAX_AGE +is invalid/);
  });
});
