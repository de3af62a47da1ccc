// The manual's recipes for the frameworks that run on Vite. They share one install, and need a newer Node.
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { folderWith, writeFiles } from '../support/files.mjs';
import { run, succeed } from '../support/run.mjs';
import { appWith, filesUnder, textIn } from './apps.mjs';
import { eventually, freePort, LOOPBACK, withPage, withServer } from './servers.mjs';
import { installIn, nodeOf } from './setup.mjs';

const PACKAGES = {
  astro: '7.5.1',
  '@astrojs/node': '11.1.14',
  '@sveltejs/kit': '3.5.3',
  '@sveltejs/adapter-node': '6.0.6',
  '@sveltejs/vite-plugin-svelte': '7.4.0',
  svelte: '5.63.0',
  nuxt: '4.7.1',
  vite: '8.4.4',
};
const QUIET = {
  NO_COLOR: '1',
  ASTRO_TELEMETRY_DISABLED: '1',
  ASTRO_DISABLE_UPDATE_CHECK: 'true',
  NUXT_TELEMETRY_DISABLED: '1',
  NO_UPDATE_NOTIFIER: '1',
};
const SCHEMA = { 'env.config.ts': filesUnder('vite.md', 'Astro')['env.config.ts'] };
const BUILT_WITH = {
  DATABASE_URL: 'postgres://shop:open-sesame@build.internal/shop',
  PUBLIC_API: 'https://built.example.com',
};
const STARTED_WITH = {
  DATABASE_URL: 'postgres://shop:hunter2@db.internal/shop',
  PUBLIC_API: 'https://started.example.com',
};

const FRAMEWORKS = [
  {
    name: 'Astro',
    command: 'astro/bin/astro.mjs',
    server: 'dist/server/entry.mjs',
    output: { all: 'dist', client: 'dist/client' },
    apiHost: 'built.example.com',
  },
  {
    name: 'SvelteKit',
    command: 'vite/bin/vite.js',
    files: {
      'src/app.html':
        '<!doctype html><html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>',
    },
    server: 'build/index.js',
    output: { all: 'build', client: 'build/client' },
    apiHost: 'built.example.com',
    checksAtStart: true,
  },
  {
    name: 'Nuxt',
    command: 'nuxt/bin/nuxt.mjs',
    server: '.output/server/index.mjs',
    output: { all: '.output', client: '.output/public' },
    apiHost: 'started.example.com',
    checksAtStart: true,
  },
];

/** Asserts that the page shows the database's host once, and the API's host in every other paragraph. */
async function expectHosts(page, database, api) {
  const [first, ...others] = await page.locator('body p[id]').allTextContents();
  expect(first).to.equal(database);
  expect([...new Set(others)]).to.deep.equal([api]);
}

describe('the recipes for frameworks on Vite', () => {
  let root, node, base;
  before(() => {
    root = installIn(folderWith(), PACKAGES);
    node = nodeOf('24.16.0');
    base = { ...QUIET, HOME: folderWith(), PATH: `${dirname(node)}:${process.env.PATH}` };
  });

  it('lets Astro prerender with no secret, and fails a page that reads one', () => {
    const page = (expression) =>
      `---\nimport { serverConfig } from '../config';\n---\n<p>{serverConfig.${expression}}</p>`;
    const files = { ...filesUnder('vite.md', 'Astro'), 'src/pages/index.astro': page('PUBLIC_API.hostname') };
    const cwd = appWith(
      { ...files, 'astro.config.ts': files['astro.config.ts'].replace("'server'", "'static'") },
      root,
    );
    const env = { ...base, PUBLIC_API: BUILT_WITH.PUBLIC_API, ENVISH_ALLOW_MISSING: '1' };
    const build = [node, [join(root, 'node_modules/astro/bin/astro.mjs'), 'build'], { cwd, env }];
    succeed(...build);
    expect(textIn(join(cwd, 'dist/client'))).to.include('<p>built.example.com</p>');
    writeFiles(cwd, { 'src/pages/index.astro': page('DATABASE_URL') });
    const { status, stdout, stderr } = run(...build);
    expect(stdout + stderr).to.match(/DATABASE_URL is not set/);
    expect(status).to.equal(1);
  });

  for (const { name, command, files, server, output, apiHost, checksAtStart } of FRAMEWORKS) {
    describe(name, () => {
      const createApp = (more) => appWith({ ...SCHEMA, ...filesUnder('vite.md', name), ...files, ...more }, root);
      const program = () => join(root, 'node_modules', command);
      let cwd;
      before(() => {
        cwd = createApp({ '.env': `DATABASE_URL=${BUILT_WITH.DATABASE_URL}` });
        succeed(node, [program(), 'build'], { cwd, env: { ...base, PUBLIC_API: BUILT_WITH.PUBLIC_API } });
      });

      it("builds no secret into the server, and no server's name into the client", () => {
        expect(textIn(join(cwd, output.all)).match(/open-sesame/g)).to.equal(null);
        expect(textIn(join(cwd, output.client)).match(/DATABASE_URL|in the configuration/g)).to.equal(null);
      });

      it(`reads its secret at the start, and shows ${apiHost} on both server and browser`, () => {
        const env = (port) => ({ ...base, ...STARTED_WITH, HOST: LOOPBACK, PORT: port });
        return withServer(
          () => [node, server],
          { cwd, env },
          (origin) =>
            withPage(origin, async (page) => {
              expect(await (await fetch(origin)).text()).to.include(`>${apiHost}</p>`);
              await page.waitForLoadState('networkidle');
              await expectHosts(page, 'db.internal', apiHost);
            }),
        );
      });

      if (checksAtStart) {
        it('exits with the report when it is started without the secret', async () => {
          const env = { ...base, PUBLIC_API: STARTED_WITH.PUBLIC_API, HOST: LOOPBACK, PORT: await freePort() };
          const { status, stderr } = run(node, [server], { cwd, env, timeout: 60_000 });
          expect(stderr).to.match(/1 problem[^]*DATABASE_URL +is not set/);
          expect(status).to.equal(1);
        });
      }

      it('reads .env in dev, and follows an edit of it', async () => {
        const dotEnv = (word) => ({
          '.env': `DATABASE_URL=postgres://${word}.internal/a\nPUBLIC_API=https://${word}.example.com`,
        });
        const app = createApp(dotEnv('first'));
        const commandFor = (port) => [node, program(), 'dev', '--host', LOOPBACK, '--port', port];
        await withServer(commandFor, { cwd: app, env: base }, (origin) =>
          withPage(origin, async (page, errors) => {
            // A page that is loaded during a restart may fail. A later one must not.
            const shows = (word) =>
              eventually(async () => {
                errors.length = 0;
                await page.goto(origin, { waitUntil: 'networkidle' });
                await expectHosts(page, `${word}.internal`, `${word}.example.com`);
                expect(errors).to.deep.equal([]);
              });
            await shows('first');
            writeFiles(app, dotEnv('edited'));
            await shows('edited');
          }),
        );
      });
    });
  }
});
