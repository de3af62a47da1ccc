import { join } from 'node:path';
import { expect } from 'chai';
import { run, succeed } from '../support/run.mjs';
import { typeCheck } from '../support/typescript.mjs';
import { itBehavesLikeNode, WEB_FILES } from '../web/like-node.mjs';
import { appWith, filesUnder, textIn } from './apps.mjs';
import { LOOPBACK, withPage, withServer } from './servers.mjs';
import { tool } from './setup.mjs';

const VITE = tool('vite/bin/vite.js');
const PAGE = { 'index.html': '<!doctype html><body><script type="module" src="/main.ts"></script></body>' };

function build(cwd, env) {
  succeed(process.execPath, [VITE, 'build'], { cwd, env });
  return textIn(join(cwd, 'dist'));
}

/** The text that the app writes in Chromium. `command` is `preview` for the build, or `dev`. */
function shownBy(command, cwd) {
  const commandFor = (port) => [process.execPath, VITE, command, '--host', LOOPBACK, '--port', port, '--strictPort'];
  return withServer(commandFor, { cwd }, (origin) => withPage(origin, (page) => page.textContent('body')));
}

describe('a Vite build in Chromium', () => {
  itBehavesLikeNode(() => {
    const main = "import { observe } from './observe.mjs';\ndocument.body.textContent = observe();";
    const cwd = appWith({ ...PAGE, ...WEB_FILES, 'main.ts': main });
    build(cwd);
    return shownBy('preview', cwd);
  });
});

describe('the Vite app of the manual', () => {
  const files = { ...PAGE, ...filesUnder('Vite'), '.env': 'VITE_API=https://api.example.com\nVITE_POLL=2m\n' };
  const SHOWN = 'api.example.com, every 120 s';

  it('compiles', () => {
    typeCheck(appWith(files), ['main.ts', 'vite.config.ts'], {
      module: 'preserve',
      allowImportingTsExtensions: true,
      lib: ['es2023', 'dom'],
      types: ['vite/client', 'node'],
    });
  });

  it('fails to build with a bad public variable', () => {
    const options = { cwd: appWith(files), env: { VITE_POLL: 'often' } };
    const { status, stderr } = run(process.execPath, [VITE, 'build'], options);
    expect(status).to.equal(1);
    expect(stderr).to.match(/1 problem[^]*VITE_POLL +is invalid/);
  });

  it("gets typed values in the browser, and the server's names but not its values", async () => {
    const cwd = appWith(files);
    const bundle = build(cwd, { BILLING_KEY: 'hunter2-hunter2' });
    expect(bundle).to.include('BILLING_KEY').and.include('billing.internal').and.not.include('hunter2');
    expect(await shownBy('preview', cwd)).to.equal(SHOWN);
  });

  it('gets them from the development server', async () => expect(await shownBy('dev', appWith(files))).to.equal(SHOWN));

  it("holds none of the server's names with the schema in two files", async () => {
    const main = files['main.ts'].replace('env.config', 'env.public');
    const cwd = appWith({ ...files, ...filesUnder('Keeping names out of a client bundle'), 'main.ts': main });
    expect(build(cwd)).not.to.match(/billing/i);
    expect(await shownBy('preview', cwd)).to.equal(SHOWN);
    const { stdout } = run(tool('envish/dist/cli.js'), ['check', '--json'], { cwd });
    expect(JSON.parse(stdout).issues.map(({ variable }) => variable)).to.have.members(['VITE_API', 'BILLING_KEY']);
  });
});
