import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'chai';
import { fileWith, folderWith, writeFiles } from '../support/files.mjs';
import { run } from '../support/run.mjs';
import { appWith, AWKWARD_TEXT, filesUnder, textIn } from './apps.mjs';
import { eventually, freePort, LOOPBACK, withPage, withServer } from './servers.mjs';
import { installIn } from './setup.mjs';

const PACKAGES = {
  react: '19.3.1',
  'react-dom': '19.3.1',
  typescript: '5.9.3',
  '@types/node': '20.19.43',
  '@types/react': '19.3.4',
};
const QUIET = { NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };
const PUBLIC = { NEXT_PUBLIC_API: 'https://api.example.com' };
const SECRETS = { DATABASE_URL: 'postgres://shop:open-sesame@db.internal/shop', ADMIN_TOKEN: 'hunter2-hunter2' };
const BUNDLERS = ['--turbopack', '--webpack'];

const MANUAL = filesUnder('next.md', 'Next.js');
const BUILD_ONCE = filesUnder('next.md', 'Build once');

/** The manual's config with other options. `agentUpgrade: false` keeps Next.js from looking for a newer release. */
const configWith = (options, base = MANUAL['next.config.ts']) =>
  base.replace(/cacheComponents: true,?/, `experimental: { agentUpgrade: false }, ${options}`);
const NO_TYPE_CHECK = 'typescript: { ignoreBuildErrors: true },';

const LAYOUT = {
  'app/layout.tsx': `export default function Layout({ children }: { children: React.ReactNode }) {
    return <html><body>{children}</body></html>;
  }`,
};

const FILES = {
  ...MANUAL,
  'package.json': '{}',
  'next.config.ts': configWith(NO_TYPE_CHECK),
  // The default differs at each evaluation, so server and browser agree on it only if the build has fixed it.
  'env.config.ts': MANUAL['env.config.ts']
    .replace('import', "import 'server-only';\nimport")
    .replace("'url',", '$& NEXT_PUBLIC_NOTE: { default: String(Math.random()) },'),
  ...LAYOUT,
  'app/both/page.tsx': `import { connection } from 'next/server';
    import { config } from '../../config';
    import { Client } from './client';

    export default async function Page() {
      await connection();
      return <><p id="server">{config.NEXT_PUBLIC_API.hostname} {config.NEXT_PUBLIC_NOTE}</p><Client /></>;
    }`,
  'app/both/client.tsx': `'use client';
    import { useEffect, useState } from 'react';
    import { config } from '../../config';

    function readSecret() {
      try {
        return config[['ADMIN', 'TOKEN'].join('_') as 'ADMIN_TOKEN'];
      } catch (error) {
        return (error as Error).message;
      }
    }

    export function Client() {
      const [id, setId] = useState('rendered');
      useEffect(() => setId('hydrated'), []);
      return <><p id={id}>{config.NEXT_PUBLIC_API.hostname} {config.NEXT_PUBLIC_NOTE}</p><p suppressHydrationWarning id="secret">{readSecret()}</p></>;
    }`,
};

const PAGES_ROUTER = {
  ...filesUnder('next.md', 'The Pages Router'),
  'pages/old.tsx': `import { config } from '../config';
    import { publicConfig } from '../public-config';

    export const getServerSideProps = async () => ({ props: { ttl: config.SESSION_TTL } });
    export default function Old({ ttl }: { ttl: number }) {
      return <p id="old">{publicConfig.NEXT_PUBLIC_API.hostname} {ttl}</p>;
    }`,
};

/** The project that has the version of Next.js under test. */
let root;
const bin = (path) => join(root, 'node_modules', path);
const next = (...args) => [process.execPath, bin('next/dist/bin/next'), ...args];

function runNext(args, cwd, env) {
  const [node, ...rest] = next(...args);
  const { status, stdout, stderr } = run(node, rest, { cwd, env: { ...QUIET, ...env } });
  return { status, output: stdout + stderr };
}

/** Builds with `output: 'standalone'`, and gives the app's folder and the path of its server. */
function buildStandalone(bundler, files, env) {
  const cwd = appWith(files, root);
  // From the folder above, as in a monorepo.
  const { status, output } = runNext(['build', basename(cwd), bundler], root, env);
  expect(status, output).to.equal(0);
  expect(output).not.to.match(/node_modules\/envish|Invalid next.config/);
  const folder = join(cwd, '.next/standalone', basename(cwd));
  cpSync(join(cwd, '.next/static'), join(folder, '.next/static'), { recursive: true });
  return { cwd, server: join(folder, 'server.js') };
}

function withStandalone({ server }, variables, visit) {
  const env = (port) => ({ ...QUIET, ...variables, HOSTNAME: LOOPBACK, PORT: port });
  return withServer(() => [process.execPath, server], { env }, visit);
}

async function failedStartOf({ server }, variables) {
  const env = { ...variables, HOSTNAME: LOOPBACK, PORT: await freePort() };
  const { status, stderr } = run(process.execPath, [server], { env, timeout: 60_000 });
  expect(status, stderr).to.equal(1);
  return stderr;
}

/** The text of /both, once the server component and the hydrated client component have shown the same. */
async function agreedTextOf(page) {
  const text = await page.textContent('#hydrated');
  expect(await page.textContent('#server')).to.equal(text);
  return text;
}

/** Starts an app that was built with `runtime: true` twice, with different values. */
function itTakesTheValuesOfEachStart(appOf) {
  for (const [host, note] of [
    ['staging.example.com', 'staging'],
    ['api.example.com', AWKWARD_TEXT],
  ]) {
    it(`hydrates with the values of a start for ${host}`, () =>
      withStandalone(appOf(), { ...SECRETS, NEXT_PUBLIC_API: `https://${host}`, NEXT_PUBLIC_NOTE: note }, (origin) =>
        withPage(`${origin}/both`, async (page) => {
          expect(await agreedTextOf(page)).to.equal(`${host} ${note}`);
          expect(await page.title()).to.equal('');
          expect(await (await fetch(page.url())).text()).not.to.include(SECRETS.ADMIN_TOKEN);
        }),
      ));
  }

  it('exits with the report when a public variable is missing', async () => {
    expect(await failedStartOf(appOf(), SECRETS)).to.match(/1 problem[^]*NEXT_PUBLIC_API +is not set/);
  });
}

/** Runs Next.js on the smallest app with these files added, and gives the output of its failure. */
function failureOf(args, files, env) {
  const names = ['package.json', 'next.config.ts', 'env.config.ts', 'config.ts', 'app/layout.tsx'];
  const cwd = appWith({ ...Object.fromEntries(names.map((name) => [name, FILES[name]])), ...files }, root);
  const { status, output } = runNext(args, cwd, env);
  expect(status, output).to.equal(1);
  return output;
}

describe('the Next.js app of the manual, on 16.5 without cacheComponents', () => {
  before(() => (root = installIn(folderWith(), { ...PACKAGES, next: '16.5.2' })));

  for (const bundler of BUNDLERS) {
    describe(`built with ${bundler} and no secrets`, () => {
      let app;
      before(() => {
        // One of the builds checks the plugin's types against Next's own.
        const options = `output: 'standalone', productionBrowserSourceMaps: true, ${bundler === '--webpack' ? NO_TYPE_CHECK : ''}`;
        const typed = `import type { NextConfig } from 'next';
          import { withEnvish } from 'envish/next';
          declare const given: NextConfig;
          export const wrapped = (): NextConfig => withEnvish(withEnvish(given), { config: 'env.ts' });
          export const ofPhase = () => withEnvish(async (phase: string) => given)('build') satisfies Promise<NextConfig>;
          // @ts-expect-error -- there is no such option
          export const wrong = () => withEnvish(given, { runTime: true });`;
        const files = { ...FILES, ...PAGES_ROUTER, 'next.config.ts': configWith(options), 'typed.ts': typed };
        files['env.config.ts'] = files['env.config.ts'].replace("import 'server-only';", '');
        app = buildStandalone(bundler, files, PUBLIC);
      });

      it('serves one config to a server component, a client component and the proxy, with a secret from a file', () => {
        const variables = { DATABASE_URL: SECRETS.DATABASE_URL, ADMIN_TOKEN_FILE: fileWith(SECRETS.ADMIN_TOKEN) };
        return withStandalone(app, variables, async (origin) => {
          const admin = (token) => fetch(`${origin}/admin`, { headers: { authorization: `Bearer ${token}` } });
          expect((await admin('undefined')).status).to.equal(401);
          expect(await (await admin(SECRETS.ADMIN_TOKEN)).json()).to.deep.equal({ ttl: 5_400_000 });
          expect(await (await fetch(origin)).text())
            .to.include('"database">db.internal<')
            .and.include('"api">api.example.com<');
        });
      });

      it("hydrates with the build's public values, when it is started with others", () => {
        const others = { NEXT_PUBLIC_API: 'https://other.example.com', NEXT_PUBLIC_NOTE: 'other' };
        return withStandalone(app, { ...SECRETS, ...others }, (origin) =>
          withPage(`${origin}/both`, async (page) => {
            expect(await agreedTextOf(page)).to.match(/^api.example.com 0\.\d+$/);
            await page.goto(`${origin}/old`, { waitUntil: 'networkidle' });
            expect(await page.textContent('#old')).to.equal('api.example.com 5400000');
          }),
        );
      });

      it('does not let a client component render a secret on the server', () =>
        withStandalone(app, SECRETS, async (origin) => {
          const html = await (await fetch(`${origin}/both`)).text();
          expect(html).to.include('"secret">ADMIN_TOKEN is not public<').and.not.include(SECRETS.ADMIN_TOKEN);
        }));

      it('exits with the report when a secret is missing, even under ENVISH_ALLOW_MISSING', async () => {
        const report = await failedStartOf(app, { ENVISH_ALLOW_MISSING: '1' });
        expect(report).to.match(/2 problems[^]*DATABASE_URL +is not set[^]*ADMIN_TOKEN +is not set/);
      });

      it('exits with the report under next start too', async () => {
        const { status, output } = runNext(['start', '-H', LOOPBACK, '-p', await freePort()], app.cwd);
        expect(output).to.match(/DATABASE_URL +is not set/);
        expect(status).to.equal(1);
      });

      it("has neither the library nor a server's name in its static files and their source maps", () => {
        const text = textIn(join(app.cwd, '.next/static'));
        expect(text.includes('api.example.com'), 'the public value').to.equal(true);
        expect(text.match(/DATABASE_URL|publicPrefix|in the configuration/g)).to.equal(null);
      });
    });

    it(`follows edits of .env and of the schema under next dev ${bundler}`, async () => {
      const dotEnv = (host) => `NEXT_PUBLIC_API=https://${host}\nDATABASE_URL=postgres://db/shop\nADMIN_TOKEN=hunter2`;
      const cwd = appWith({ ...FILES, '.env': dotEnv('api.example.com') }, root);
      const look = async (page, errors) => {
        // A page that is loaded in the middle of a rebuild may mix old and new code. The next load must not.
        const shows = (pattern) =>
          eventually(async () => {
            expect((await page.reload()).status()).to.equal(200);
            errors.length = 0;
            expect(await agreedTextOf(page)).to.match(pattern);
            expect(errors).to.deep.equal([]);
          });
        await shows(/^api.example.com /);
        expect(await page.textContent('#secret')).to.equal('ADMIN_TOKEN is not public');
        writeFiles(cwd, { '.env': dotEnv('edited.example.com') });
        await shows(/^edited.example.com /);
        writeFiles(cwd, { '.env.local': 'NEXT_PUBLIC_API=nowhere' });
        await eventually(async () =>
          expect(await (await fetch(page.url())).text()).to.match(/NEXT_PUBLIC_API +is invalid/),
        );
        writeFiles(cwd, { '.env.local': 'NEXT_PUBLIC_API=https://local.example.com' });
        await shows(/^local.example.com /);
        writeFiles(cwd, { 'env.config.ts': FILES['env.config.ts'].replace('String(Math.random())', "'edited'") });
        await shows(/^local.example.com edited$/);
      };
      // Each process of a dev server evaluates the schema, so a random default would differ between them.
      writeFiles(cwd, { 'env.config.ts': FILES['env.config.ts'].replace('String(Math.random())', "'first'") });
      const commandFor = (port) => next('dev', bundler, '-H', LOOPBACK, '-p', port);
      await withServer(commandFor, { cwd, env: QUIET }, (origin) => withPage(`${origin}/both`, look));
    });
  }

  describe('built once', () => {
    let app;
    before(() => {
      const files = {
        'next.config.ts': configWith(NO_TYPE_CHECK, BUILD_ONCE['next.config.ts']),
        'app/layout.tsx': BUILD_ONCE['app/layout.tsx'].replace(/export const instant.* write: /, ''),
      };
      app = buildStandalone('--turbopack', { ...FILES, ...files });
    });
    itTakesTheValuesOfEachStart(() => app);
  });

  describe('with a mistake', () => {
    it('stops the build with the report of a bad public variable', () => {
      const output = failureOf(['build'], { '.env.production': 'NEXT_PUBLIC_API=nowhere' });
      expect(output).to.match(/1 problem[^]*NEXT_PUBLIC_API +is invalid/);
    });

    it('stops the dev server with the report of a missing one', async () => {
      const output = failureOf(['dev', '-H', LOOPBACK, '-p', await freePort()], {});
      expect(output).to.match(/1 problem[^]*NEXT_PUBLIC_API +is not set/);
    });

    it('does not prerender a missing secret as undefined, even under ENVISH_ALLOW_MISSING=1', () => {
      const page = "import { config } from '../config';\nexport default () => <p>db={config.DATABASE_URL}</p>;";
      const output = failureOf(['build'], { 'app/page.tsx': page }, { ...PUBLIC, ENVISH_ALLOW_MISSING: '1' });
      expect(output).to.match(/MissingVariableError: DATABASE_URL/);
    });

    it("fails a build whose static files hold a secret's value", () => {
      const page = `'use client';\nexport default () => <p>${SECRETS.ADMIN_TOKEN}</p>;`;
      const output = failureOf(['build'], { 'app/page.tsx': page }, { ...PUBLIC, ...SECRETS });
      expect(output)
        .to.match(/\.next\/static\/.*\.js:\d+ {2}ADMIN_TOKEN/)
        .and.not.include(SECRETS.ADMIN_TOKEN);
    });

    it('does not prerender the script of an app that is built once', () => {
      const files = {
        'next.config.ts': configWith(NO_TYPE_CHECK, BUILD_ONCE['next.config.ts']),
        'app/layout.tsx': BUILD_ONCE['app/layout.tsx'].replace(/export const instant.*|await connection.*/g, ''),
        'app/page.tsx': 'export default () => <p />;',
      };
      expect(failureOf(['build'], files, PUBLIC)).to.include("would keep the build's values in a static page");
    });
  });
});

// Next.js 16.4 cannot inject the start check, so the plugin adds it to the app's own instrumentation file.
describe('the Next.js app of the manual, on 16.4 with cacheComponents', () => {
  before(() => (root = installIn(folderWith(), { ...PACKAGES, next: '16.4.3' })));
  const buildOnceConfig = configWith(`cacheComponents: true, ${NO_TYPE_CHECK}`, BUILD_ONCE['next.config.ts']);

  describe('built once with Turbopack and an empty instrumentation file', () => {
    let app;
    before(() => {
      const files = { ...FILES, ...BUILD_ONCE, 'next.config.ts': buildOnceConfig, 'instrumentation.ts': '' };
      app = buildStandalone('--turbopack', files);
    });
    itTakesTheValuesOfEachStart(() => app);
  });

  describe('built with webpack and an instrumentation file in src', () => {
    let app;
    before(() => {
      const sources = Object.entries({ ...MANUAL, ...LAYOUT }).filter(([name]) => name !== 'next.config.ts');
      const options = `cacheComponents: true, output: 'standalone', ${NO_TYPE_CHECK}`;
      const files = {
        ...Object.fromEntries(sources.map(([name, text]) => [`src/${name}`, text])),
        'package.json': '{}',
        'next.config.ts': configWith(options).replace('});', "}, { config: 'src/env.config.ts' });"),
        'src/instrumentation.ts': "export const register = () => console.log('registered'); // No line break follows.",
      };
      app = buildStandalone('--webpack', files, PUBLIC);
    });

    it("serves the page, and still runs the app's own register()", () =>
      withStandalone(app, SECRETS, async (origin, output) => {
        expect(await (await fetch(origin)).text())
          .to.include('"database">db.internal<')
          .and.include('"api">api.example.com<');
        await eventually(() => expect(output()).to.include('registered'));
      }));

    it('exits with the report when a secret is missing', async () => {
      expect(await failedStartOf(app, {})).to.match(/2 problems[^]*DATABASE_URL +is not set/);
    });
  });

  it('fails a build with runtime: true and no instrumentation file, and says to create one', () => {
    expect(failureOf(['build'], { 'next.config.ts': buildOnceConfig })).to.include('Create instrumentation.ts');
  });
});
