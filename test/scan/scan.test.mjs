import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { cliProject, configOf } from '../support/cli.mjs';
import { succeed } from '../support/run.mjs';

const SECRET = 'Zq9"x/+ é&Jw\\7';
const PASSWORD = 'p@ss-Xk9w';
const JWT = 'eyJhbGciOiJub25lIn0.eyJyb2xlIjoiYW5vbiJ9.c2ln';
const env = {
  API_KEY: SECRET,
  DATABASE_URL: `postgres://app:${encodeURIComponent(PASSWORD)}@db.example.test/shop`,
  LAUNCH_CODE: '1234',
  DEPLOY_TOKEN: 'only-in-production',
  VITE_ANON_KEY: JWT,
  SENTRY_DSN: `https://${'ab12'.repeat(8)}@sentry.example.test/7`,
  REGION: 'eu-central-1',
};
const CONFIG = configOf(
  `{ API_KEY: 'string', DATABASE_URL: 'url', LAUNCH_CODE: { secret: true }, MAIL_PASSWORD: 'string', REGION: 'string',
     DEPLOY_TOKEN: { groups: ['production'] }, VITE_ANON_KEY: 'string', SENTRY_DSN: 'url' }`,
  "{ publicPrefix: 'VITE_' }",
);

const STAND_INS = {
  API_KEY: 'your-api-key-here',
  DATABASE_URL: 'postgres://postgres:postgres@localhost:5432/shop',
  LAUNCH_CODE: '<launch code>',
  MAIL_PASSWORD: 'password',
  DEPLOY_TOKEN: 'sk_live_your_51Hq8ZkT2',
};
const EXAMPLE = Object.entries(STAND_INS)
  .map(([name, text]) => `${name}=${text}\n`)
  .join('');

const WITH_PROVIDER = configOf(
  `{ DB_LOGIN: 'string', MAIL_LOGIN: 'string', SEALED_KEY: 'string' }`,
  `{ providers: [{
    name: 'safe',
    schemes: ['ref+safe'],
    resolve: async ([reference]) => reference.endsWith('db') ? { [reference]: 'by-reference' } : Promise.reject(new Error('down')),
    fetch: async () => ({ MAIL_LOGIN: 'by-its-name' }),
  }] }`,
);
const CIPHERTEXT = `encrypted:BA${'Ab1+'.repeat(35)}`;

const onLine2 = (text) => `first\r\nconst a = "${text}", b = "${text}";\nlast\n`;
const LEAKS = {
  'raw.js': onLine2(SECRET),
  'json.js': onLine2(JSON.stringify(SECRET)),
  'map.js': onLine2(JSON.stringify(JSON.stringify(SECRET))),
  'url.js': onLine2(encodeURIComponent(SECRET)),
  'form.js': onLine2(new URLSearchParams({ a: SECRET })),
  'page.html': onLine2(SECRET.replace('&', '&amp;').replace('"', '&quot;')),
  'inline-map-0.js': onLine2(Buffer.from(`${JSON.stringify(SECRET)};`).toString('base64')),
  'inline-map-1.js': onLine2(Buffer.from(`=${JSON.stringify(SECRET)};`).toString('base64')),
  'inline-map-2.js': onLine2(Buffer.from(`a=${JSON.stringify(SECRET)};`).toString('base64')),
  'utf-16.txt': Buffer.from(onLine2(SECRET), 'utf16le'),
  'binary.wasm': Buffer.concat([Buffer.from([0, 0xff, 0xfe]), Buffer.from(onLine2(SECRET))]),
  'packed.js.gz': gzipSync(onLine2(SECRET)),
  'packed.js.br': brotliCompressSync(onLine2(SECRET)),
  'across-chunks.js': `\n${'x'.repeat(2 ** 20 - 5)}${SECRET}`,
  '.hidden/node_modules/a.js': onLine2(SECRET),
};

describe('envish scan', () => {
  let folder, envish;
  before(() => {
    ({ folder, envish } = cliProject({
      'env.config.mjs': CONFIG,
      '.env': `API_KEY='${SECRET}'\n`,
      ...Object.fromEntries(Object.entries(LEAKS).map(([name, content]) => [`dist/${name}`, content])),
      [`dist/${PASSWORD}.js`]: `\n\n${PASSWORD}\n${env.DEPLOY_TOKEN}`,
      'clean/app.js': [env.VITE_ANON_KEY, env.SENTRY_DSN, env.REGION, env.LAUNCH_CODE, 'db.example.test'].join('\n'),
      'clean/app.zip': 'PK',
      'examples/.env.example': EXAMPLE,
      'examples/app.js': `connect('postgres', 'password');\nsend('your-api-key-here')`,
      'providers/env.config.mjs': WITH_PROVIDER,
      'providers/dist/app.js': `ref+safe://db\nby-reference\nby-its-name\n${CIPHERTEXT}`,
      'broken/app.js.gz': 'not gzip',
    }));
    symlinkSync('.', join(folder, 'clean/loop'));
    symlinkSync('absent', join(folder, 'clean/dangling'));
    succeed('mkfifo', [join(folder, 'clean/pipe')]);
  });

  it('gives the place and the name of each secret in any form, and never its value', () => {
    const { status, stdout, stderr } = envish('scan', { env });
    expect(stdout.trimEnd().split('\n')).to.have.members([
      ...Object.keys(LEAKS).map((name) => `dist/${name}:2  API_KEY`),
      'dist/[redacted].js:3  DATABASE_URL',
      'dist/[redacted].js:4  DEPLOY_TOKEN',
    ]);
    expect(stderr).to.include('Not searched unless named: .env, node_modules.').and.include('17 leaks found');
    expect(stdout + stderr).not.to.match(/Zq9|Xk9w/);
    expect(status).to.equal(1);
  });

  it('passes what is public, and names all that it did not search or look for', () => {
    const { status, stdout, stderr } = envish('scan clean', { env });
    expect({ status, stdout }).to.deep.equal({
      status: 0,
      stdout: 'ok: 3 secrets looked for in 2 files, none found\n',
    });
    expect(stderr.trimEnd().split('\n')).to.deep.equal([
      'warning: Not looked for, since unset or unreadable here: MAIL_PASSWORD.',
      'warning: Not looked for, since shorter than 6 characters: LAUNCH_CODE.',
      'warning: clean/dangling is a link to nothing, and was not searched.',
      'warning: clean/pipe is a pipe, a socket or a device, and was not searched.',
      'warning: clean/app.zip is an archive. Unpack it to search inside it.',
    ]);
  });

  it("passes over an example file's stand-ins and common words, but not a real secret in that file", () => {
    const { stdout, stderr } = envish('scan examples', { env: STAND_INS });
    expect(stdout).to.equal('examples/.env.example:5  DEPLOY_TOKEN\nexamples/app.js:2  API_KEY\n');
    expect(stderr).to.include('Not looked for, since a common word: MAIL_PASSWORD.');
  });

  it('knows an example file by its name, and tells a stand-in in it from a real secret', () => {
    const standIns = ['keyboard cat', 'CAFEBABE', '9bxxxxxxxxxxJFHg', 'dev_fake_123456789abc', '[run openssl rand 36]'];
    const real = ['abcd efgh ijkl mnop', 'Summer2024', 'szdC8lN2s2SuMSy8', 'hunter22'];
    const values = Object.fromEntries([...standIns, ...real].map((text, index) => [`KEY_${index}`, text]));
    const examples = ['.env.dist', '.env_sample', '.example.env', '.dev.vars.example', 'env-example-postgres'];
    const project = cliProject({
      'env.config.mjs': configOf(JSON.stringify(Object.fromEntries(Object.keys(values).map((name) => [name, {}])))),
      ...Object.fromEntries([...examples, 'env.dist.js'].map((name) => [name, Object.values(values).join('\n')])),
    });
    const lines = project.envish('scan', { env: values }).stdout.split('\n');
    const reportedIn = (file) =>
      lines.filter((line) => line.startsWith(`${file}:`)).map((line) => values[line.split(' ').at(-1)]);
    for (const file of examples) expect(reportedIn(file), file).to.deep.equal(real);
    expect(reportedIn('env.dist.js')).to.deep.equal([...standIns, ...real]);
  });

  it('looks for what providers resolved, and not for references or ciphertext', () => {
    const scan = (DB_LOGIN) =>
      envish('scan -c providers/env.config.mjs providers/dist', { env: { DB_LOGIN, SEALED_KEY: CIPHERTEXT } });
    const { stdout, stderr } = scan('ref+safe://db');
    expect(stdout).to.equal('providers/dist/app.js:2  DB_LOGIN\nproviders/dist/app.js:3  MAIL_LOGIN\n');
    expect(stderr).to.include('unreadable here: SEALED_KEY');
    const failed = scan('ref+safe://down');
    expect(failed.status).to.equal(2);
    expect(failed.stderr).to.match(/cannot be complete.*DB_LOGIN/);
  });

  it('exits with 2 if it has no secret to look for, or cannot search every file', () => {
    const failures = [
      [envish('scan dist'), 'no secret that is set'],
      [envish('scan -e .env clean/pipe'), 'no file to search'],
      [envish('scan -e .env absent broken'), /absent cannot be read \(ENOENT\)[^]*broken\/app.js.gz cannot be read/],
    ];
    for (const [{ status, stdout, stderr }, cause] of failures) {
      expect({ status, stdout }, stderr).to.deep.equal({ status: 2, stdout: '' });
      expect(stderr).to.match(new RegExp(cause));
    }
  });
});
