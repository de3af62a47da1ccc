import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { writeFiles } from '../support/files.mjs';
import { run, succeed } from '../support/run.mjs';
import { typeCheck } from '../support/typescript.mjs';
import { itBehavesLikeNode, WEB_FILES } from '../web/like-node.mjs';
import { appWith, AWKWARD_TEXT, filesUnder, textIn } from './apps.mjs';
import { eventually, LOOPBACK, withPage, withServer } from './servers.mjs';
import { tool } from './setup.mjs';

const VITE = tool('vite/bin/vite.js');
const ENVISH = tool('envish/dist/cli.js');
const pageWith = (head) =>
  `<!doctype html><head>${head}</head><body><script type="module" src="/main.ts"></script></body>`;
const PAGE = { 'index.html': pageWith('') };
const SECRET = 'hunter2-hunter2';
const APP = { ...PAGE, ...filesUnder('vite.md', 'Vite'), '.env': 'VITE_API=https://api.example.com\nVITE_POLL=2m\n' };
const SHOWN = 'Shop api.example.com 120 false';

const vite = (args, cwd, env) => run(process.execPath, [VITE, ...args], { cwd, env: { NO_COLOR: '1', ...env } });

/** Gives the text of all that the build wrote. */
function build(cwd, env, ...flags) {
  succeed(process.execPath, [VITE, 'build', ...flags], { cwd, env });
  return textIn(join(cwd, 'dist'));
}

function failureOf(args, files, env) {
  const { status, stderr } = vite(args, appWith({ ...APP, ...files }), env);
  expect(status, stderr).to.equal(1);
  return stderr;
}

/** Opens the app in Chromium. `command` is `preview` for the build, or `dev`. */
function visit([command, ...flags], cwd, look, { env, path = '' } = {}) {
  const address = (port) => ['--host', LOOPBACK, '--port', port, '--strictPort'];
  const commandFor = (port) => [process.execPath, VITE, command, ...flags, ...address(port)];
  return withServer(commandFor, { cwd, env }, (origin) => withPage(origin + path, look));
}

const bodyOf = (page) => page.textContent('body');
const shows = (page, text) => eventually(async () => expect(await bodyOf(page)).to.equal(text));

describe('the whole library, built by Vite and run in Chromium', () => {
  itBehavesLikeNode(() => {
    const main = "import { observe } from './observe.mjs';\ndocument.body.textContent = observe();";
    const cwd = appWith({ ...PAGE, ...WEB_FILES, 'main.ts': main });
    build(cwd);
    return visit(['preview'], cwd, bodyOf);
  });
});

describe('the Vite app of the manual', () => {
  it("compiles against Vite's own types", () => {
    const options = { allowImportingTsExtensions: true, lib: ['es2023', 'dom'], types: ['vite/client', 'node'] };
    const cwd = appWith(APP);
    for (const module of ['preserve', 'nodenext'])
      typeCheck(cwd, ['main.ts', 'vite.config.ts'], { ...options, module });
  });

  it('ships its typed public values in under 700 bytes gzipped', async () => {
    const cwd = appWith(APP);
    build(cwd);
    const assets = join(cwd, 'dist/assets');
    const sizes = readdirSync(assets).map((name) => gzipSync(readFileSync(join(assets, name))).length);
    expect(sizes.reduce((sum, size) => sum + size)).to.be.below(700);
    expect(await visit(['preview'], cwd, bodyOf)).to.equal(SHOWN);
  });

  it('ships nothing of a server variable, in a web worker or a source map either', () => {
    const main = `${APP['main.ts']}new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });`;
    const worker = "import schema from './env.config.ts';\npostMessage(`in a worker: ${schema.load().VITE_API}`);";
    const built = build(
      appWith({ ...APP, 'main.ts': main, 'worker.ts': worker }),
      { BILLING_KEY: SECRET },
      '--sourcemap',
    );
    expect(built)
      .to.include('in a worker')
      .and.not.match(/billing|hunter2/i);
  });

  it("reads Vite's files in Vite's order, and takes the defaults of its mode", () => {
    const files = {
      'env.config.ts': APP['env.config.ts'].replace("default: 'Shop'", "defaultIn: { staging: 'Rehearsal' }"),
      '.env.local': 'VITE_API=https://local.example.com',
      '.env.staging': 'STAGE=staging\nVITE_API=https://${STAGE}.example.com',
    };
    const built = build(appWith({ ...APP, ...files }), {}, '--mode', 'staging');
    expect(built).to.include('https://staging.example.com').and.include('Rehearsal');
  });

  for (const args of [['build'], ['dev', '--host', LOOPBACK]]) {
    it(`stops vite ${args[0]} with the report, even under ENVISH_ALLOW_MISSING`, () => {
      const report = failureOf(args, { '.env': '\nVITE_POLL=often' }, { ENVISH_ALLOW_MISSING: '1' });
      expect(report).to.match(/2 problems[^]*VITE_API +is not set[^]*VITE_POLL +is invalid[^]*\.env:2/);
      expect(report.match(/2 problems/g), 'times that the report is printed').to.have.length(1);
    });
  }

  it("fails a build that holds a secret's value, and names the file and the variable", () => {
    const report = failureOf(['build'], { 'main.ts': `alert('${SECRET}')`, '.env.local': `BILLING_KEY=${SECRET}` });
    expect(report)
      .to.match(/assets\/index-.*\.js:1 {2}BILLING_KEY/)
      .and.not.include(SECRET);
  });

  it('fails a build whose client imports a schema with no publicPrefix', () => {
    const schema = APP['env.config.ts'].replace("publicPrefix: 'VITE_'", '');
    expect(failureOf(['build'], { 'env.config.ts': schema }, { BILLING_KEY: SECRET })).to.include(
      'has no publicPrefix',
    );
  });

  it('follows edits of .env, of the schema and of a file that the schema imports, in dev', async () => {
    const cwd = appWith({ ...APP, 'title.js': "export default 'Imported';" });
    await visit(['dev'], cwd, async (page) => {
      await shows(page, SHOWN);
      const withImport = APP['env.config.ts']
        .replace("'Shop'", 'title')
        .replace('\n', "\nimport title from './title.js';");
      writeFiles(cwd, { 'env.config.ts': withImport });
      await shows(page, 'Imported api.example.com 120 false');
      writeFiles(cwd, { 'title.js': "export default 'Edited';" });
      await shows(page, 'Edited api.example.com 120 false');
      writeFiles(cwd, { '.env': 'VITE_API=https://edited.example.com' });
      await shows(page, 'Edited edited.example.com 30 false');
    });
  });

  it('leaves the real schema to Vitest, under jsdom too', () => {
    const test = `// @vitest-environment jsdom
      import { expect, test } from 'vitest';
      import schema from './env.config.ts';
      test('the schema', () => expect(schema.check({ from: {} }).issues).toHaveLength(2));`;
    const cwd = appWith({ ...APP, '.env': '', 'schema.test.ts': test });
    succeed(process.execPath, [tool('vitest/vitest.mjs'), 'run'], { cwd });
  });
});

describe('the exports of a schema file, in a Vite build', () => {
  const SPECS =
    "{ VITE_POLL: 'duration', VITE_IDS: { as: 'integerRange', default: '1-3' }, BILLING_KEY: { secret: true } }";
  const fileWith = (rest, options = '') => `import { defineSchema } from 'envish';
    const specs = ${SPECS} as const;
    const schema = defineSchema(specs, { publicPrefix: 'VITE_', ${options} });
    export default schema;
    ${rest}`;

  /** Builds `main`, and gives what it prints in Node. */
  function printedBy(main, files, ...flags) {
    const build = "build: { rollupOptions: { input: 'main.ts', output: { entryFileNames: 'main.js' } } }, plugins:";
    const config = (files['vite.config.ts'] ?? APP['vite.config.ts']).replace('plugins:', build);
    const cwd = appWith({ '.env': APP['.env'], ...files, 'vite.config.ts': config, 'main.ts': main });
    succeed(process.execPath, [VITE, 'build', ...flags], { cwd });
    return succeed(process.execPath, ['dist/main.js'], { cwd, env: { VITE_POLL: '1s', BILLING_KEY: SECRET } }).trim();
  }

  it('give a client the configs and the plain data, with no secret set', () => {
    const schema = fileWith(`import 'server-only';
      export const config = schema.load();
      export const lazy = schema.lazy();
      export const limits = { since: new Date(0), seconds: config.VITE_POLL / 1000 };
      export type Config = typeof config;`);
    const main = `import schema, { config, lazy, limits } from './env.config.ts';
      console.log(config.VITE_POLL, lazy === schema.load(), limits.since.getTime(), limits.seconds);`;
    expect(printedBy(main, { 'env.config.ts': schema })).to.equal('120000 true 0 120');
  });

  it("give a server the build's public values, and the secret of its start", () => {
    const main = `import { IntegerRange } from 'envish';
      import schema from './env.config.ts';
      const { VITE_POLL, VITE_IDS, BILLING_KEY } = schema.load();
      console.log(VITE_POLL, VITE_IDS instanceof IntegerRange, BILLING_KEY);`;
    expect(printedBy(main, { 'env.config.ts': fileWith('') }, '--ssr')).to.equal(`120000 true ${SECRET}`);
  });

  it('do not ask a provider', () => {
    const providers = "providers: [{ name: 'down', fetch: () => process.exit(3) }]";
    const main = "import { config } from './env.config.ts';\nconsole.log(config.VITE_POLL);";
    const schema = fileWith('export const config = await schema.loadAsync();', providers);
    expect(printedBy(main, { 'env.config.ts': schema })).to.equal('120000');
  });

  it('are read at their first use with runtime: true', () => {
    const files = {
      'vite.config.ts': APP['vite.config.ts'].replace('envish()', "envish({ config: 'src/env.ts', runtime: true })"),
      'src/env.ts': fileWith('export const config = schema.load();'),
    };
    const main = `import { config } from './src/env.ts';
      await config;
      globalThis.__ENVISH__ = { VITE_POLL: 5 };
      console.log(config.VITE_POLL, JSON.stringify(config), JSON.stringify({ ...config }));`;
    expect(printedBy(main, files)).to.equal('5 {"VITE_POLL":5} {"VITE_POLL":5}');
  });

  for (const [what, code, message] of [
    ['a function', 'export const isSlow = () => true;', /The export isSlow cannot be written for a client/],
    ["the server's specs", 'export const all = specs;', /The export all names BILLING_KEY, which is not public/],
    [
      "a server's value",
      'export const key = schema.load().BILLING_KEY;',
      /env.config.ts did not load: BILLING_KEY is for the server/,
    ],
  ]) {
    it(`fail it when one is ${what}`, () => {
      const report = failureOf(['build'], { 'env.config.ts': fileWith(code) }, { BILLING_KEY: SECRET });
      expect(report).to.match(message).and.not.include(SECRET);
    });
  }
});

describe('the Vite app of the manual, built once', () => {
  const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'self'">`;
  const files = { ...APP, ...filesUnder('vite.md', 'Build once'), 'index.html': pageWith(policy) };

  it('shows the values of each start, under a base and a strict content security policy', async () => {
    const cwd = appWith(files);
    rmSync(join(cwd, '.env'));
    expect(build(cwd, {}, '--base', '/shop/')).not.to.match(/billing|Shop/);
    const configure = (env) => succeed(ENVISH, ['public-script', '--out', 'dist/env.js'], { cwd, env });
    configure({ VITE_API: 'https://staging.example.com' });
    const look = async (page, errors) => {
      expect(await bodyOf(page)).to.equal('Shop staging.example.com 30 false');
      configure({ VITE_API: 'https://api.example.com', VITE_TITLE: AWKWARD_TEXT, VITE_BETA: 'yes' });
      await page.reload();
      expect(await bodyOf(page)).to.equal(`${AWKWARD_TEXT} api.example.com 30 true`);
      writeFiles(cwd, { 'dist/env.js': '' });
      await page.reload();
      await eventually(() => expect(errors).to.have.length(1));
      expect(errors.pop()).to.match(/__ENVISH__ is not set.*envish public-script/);
    };
    await visit(['preview', '--base', '/shop/'], cwd, look, { path: '/shop/' });
  });

  it('finds the script from a nested page under a relative base, and has vite preview serve it', async () => {
    const input = 'build: { rollupOptions: { input: "admin/index.html" } }, plugins:';
    const config = files['vite.config.ts'].replace('plugins:', input);
    const cwd = appWith({ ...files, 'vite.config.ts': config, 'admin/index.html': pageWith('') });
    expect(build(cwd, {}, '--base', './')).to.include('src="./../env.js"');
    expect(await visit(['preview'], cwd, bodyOf, { path: '/admin/' })).to.equal(SHOWN);
  });

  it('gets the script from the dev server, which follows an edit of the schema', async () => {
    const cwd = appWith({ ...files, ...PAGE });
    const look = async (page) => {
      await shows(page, SHOWN);
      writeFiles(cwd, { 'env.config.ts': APP['env.config.ts'].replace("'Shop'", "'Edited'") });
      await shows(page, 'Edited api.example.com 120 false');
    };
    await visit(['dev', '--base', '/shop/'], cwd, look, { path: '/shop/' });
  });
});

describe('the two files of the manual, with no plugin', () => {
  const files = filesUnder('frameworks.md', 'Without a plugin');

  it("give a browser its value, and none of the server's names", async () => {
    const main = "import schema from './env.public.ts';\ndocument.body.textContent = schema.load().PUBLIC_API.host;";
    const html = '<!doctype html><body><script src="main.js"></script></body>';
    const cwd = appWith({ ...files, 'main.ts': main, 'dist/index.html': html });
    const define = { 'process.env.PUBLIC_API': '"https://api.example.com"' };
    buildSync({ absWorkingDir: cwd, entryPoints: ['main.ts'], outdir: 'dist', bundle: true, define });
    expect(textIn(join(cwd, 'dist'))).not.to.include('BILLING');
    expect(await visit(['preview'], cwd, bodyOf)).to.equal('api.example.com');
  });

  it('are checked as one by the command', () => {
    const { stdout } = run(ENVISH, ['check', '--json'], { cwd: appWith(files) });
    expect(JSON.parse(stdout).issues.map(({ variable }) => variable)).to.have.members(['PUBLIC_API', 'BILLING_KEY']);
  });
});
