import { join } from 'node:path';
import { expect } from 'chai';
import { folderWith, writeFiles } from '../support/files.mjs';
import { run, succeed } from '../support/run.mjs';
import { appWith, filesUnder, textIn } from './apps.mjs';
import { LOOPBACK, withPage, withServer } from './servers.mjs';
import { installIn } from './setup.mjs';

const PACKAGES = {
  next: '16.5.2',
  react: '19.3.1',
  'react-dom': '19.3.1',
  typescript: '5.9.3',
  '@types/node': '20.19.43',
  '@types/react': '19.3.4',
};
const QUIET = { NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };
const PUBLIC = { NEXT_PUBLIC_API: 'https://api.example.com' };
const SECRETS = { DATABASE_URL: 'postgres://shop:open-sesame@db.internal/shop', ADMIN_TOKEN: 'hunter2-hunter2' };

const { 'middleware.ts': MIDDLEWARE, ...MANUAL } = filesUnder('Next.js');
const FILES = {
  ...MANUAL,
  'package.json': '{}',
  // No look for newer releases.
  'next.config.ts': MANUAL['next.config.ts'].replace('{}', '{ experimental: { agentUpgrade: false } }'),
  'app/layout.tsx': `export default function Layout({ children }: { children: React.ReactNode }) {
    return <html><body>{children}</body></html>;
  }`,
  // A static page, so the build renders it and loads the config.
  'app/leak/page.tsx': `'use client';
    import { useEffect, useState } from 'react';
    import { config } from '../../config';

    export default function Leak() {
      const [seen, setSeen] = useState('');
      useEffect(() => {
        try {
          setSeen(config.ADMIN_TOKEN);
        } catch (error) {
          setSeen(\`\${config.NEXT_PUBLIC_API.hostname} \${error}\`);
        }
      }, []);
      return seen ? <p id="seen">{seen}</p> : <p>{config.NEXT_PUBLIC_API.hostname}</p>;
    }`,
};

const BUILDS = [
  {
    name: 'Turbopack, with no secrets',
    flag: '--turbopack',
    guard: 'middleware.ts',
    env: { ENVISH_ALLOW_MISSING: '1' },
  },
  { name: 'webpack, with no secrets', flag: '--webpack', guard: 'middleware.ts', env: { ENVISH_ALLOW_MISSING: '1' } },
  { name: 'Turbopack, with the secrets and proxy.ts', flag: '--turbopack', guard: 'proxy.ts', env: SECRETS },
];

describe('the Next.js app of the manual', () => {
  let root;
  before(() => (root = installIn(folderWith(), PACKAGES)));
  const bin = (path) => join(root, 'node_modules', path);

  for (const { name, flag, guard, env } of BUILDS) {
    describe(`built by ${name}`, () => {
      let cwd;
      const next = (...args) => [process.execPath, bin('next/dist/bin/next'), ...args];
      const started = (variables, visit) =>
        withServer(
          (port) => next('start', '-H', LOOPBACK, '-p', port),
          { cwd, env: { ...QUIET, ...variables } },
          visit,
        );

      before(() => {
        cwd = appWith({ ...FILES, [guard]: MIDDLEWARE }, root);
        const [node, ...args] = next('build', flag);
        const { status, stdout, stderr } = run(node, args, { cwd, env: { ...QUIET, ...PUBLIC, ...env } });
        expect(status, stdout + stderr).to.equal(0);
        expect(stdout + stderr).not.to.match(/node_modules\/envish/);
      });

      it('serves one config to a server component, a client component and middleware', () =>
        started({ ...PUBLIC, ...SECRETS }, async (origin) => {
          const admin = (token) => fetch(`${origin}/admin`, { headers: { authorization: `Bearer ${token}` } });
          expect((await admin('undefined')).status).to.equal(401);
          expect(await (await admin(SECRETS.ADMIN_TOKEN)).json()).to.deep.equal({ ttl: 5_400_000 });

          await withPage(origin, async (page) => {
            await page.waitForLoadState('networkidle');
            expect(await page.locator('main p').allTextContents()).to.deep.equal(['db.internal', 'api.example.com']);
            expect(await page.content()).not.to.match(/hunter2|sesame/);
            await page.goto(`${origin}/leak`);
            expect(await page.textContent('#seen')).to.match(
              /^api.example.com DefinitionError: ADMIN_TOKEN is for the server/,
            );
          });
        }));

      it('stops with the report when it is started without the secrets', () => {
        const [node, ...args] = next('start', '-H', LOOPBACK, '-p', '0');
        const { status, stderr } = run(node, args, { cwd, env: { ...QUIET, ...PUBLIC }, timeout: 60_000 });
        expect(status).to.equal(1);
        expect(stderr).to.match(/DATABASE_URL +is not set[^]*ADMIN_TOKEN +is not set/);
      });

      it("has the server's names in its static files, and no secret that envish scan would find", () => {
        expect(textIn(join(cwd, '.next/static')))
          .to.include('ADMIN_TOKEN')
          .and.not.match(/hunter2|sesame/);
        const scan = [bin('envish/dist/cli.js'), ['scan', '.next/static'], { cwd, env: { ...PUBLIC, ...SECRETS } }];
        succeed(...scan);
        writeFiles(cwd, { '.next/static/leak.js': `const token = '${SECRETS.ADMIN_TOKEN}';` });
        const { status, stdout } = run(...scan);
        expect([status, stdout.includes('leak.js:1')]).to.deep.equal([1, true]);
      });
    });
  }
});
