import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { cliProject } from '../support/cli.mjs';
import { succeed } from '../support/run.mjs';

describe('envish init', () => {
  const files = {
    'package.json': '{\n\t"name": "app",\n\t"scripts": { "start": "node ." }\n}\n',
    'app.js': "Number(process.env.PORT); process.env.DEBUG === 'true'; process.env.npm_config_x; process.env['a\\'b'];",
    '.env': 'PORT=8123\nDB_PASSWORD=12345\nWAIT=30s\nZIP=01234\nPEM=-----BEGIN\nMIIEvQIBADANBg==\nMIIE4Q==\n',
  };

  it('writes a config that loads, with no value from .env', () => {
    const { folder, envish } = cliProject(files);
    expect(envish('init --wire').status).to.equal(0);
    const config = readFileSync(join(folder, 'env.config.mjs'), 'utf8');
    for (const entry of [
      "PORT: 'port'",
      "DEBUG: { as: 'boolean', default: false }",
      "WAIT: { as: 'duration', required: false }",
      "ZIP: { as: 'string', required: false }",
      "DB_PASSWORD: { as: 'string', required: false, secret: true }",
    ])
      expect(config).to.include(entry);
    expect(config).not.to.match(/8123|12345|30s|MIIE|npm_config_x/);
    expect(envish('check --env-file .env', { env: { DEBUG: '1', npm_config_x: 'x', "a'b": 'x' } }).status).to.equal(0);
    expect(envish('extract --check').status).to.equal(0);
    expect(readFileSync(join(folder, 'package.json'), 'utf8')).to.include(
      '\t\t"start": "node .",\n\t\t"env:check": "envish check"',
    );
  });

  it('keeps the secrecy that the code declares, and does not take a version for a number', () => {
    const { folder, envish } = cliProject({
      'app.js': `import { env, register, secrets } from 'envish';
        secrets.fetch('A'); env.url('B', { secret: true }); register({ C: { secret: true }, D: { secret: false } });`,
      '.env': 'A=123\nAPI_VERSION=1.10\nCOUNTRY=NO',
    });
    envish('init');
    expect(readFileSync(join(folder, 'env.config.mjs'), 'utf8').match(/(?<=^ {2}).*(?=,)/gm)).to.deep.equal([
      "A: { as: 'string', secret: true }",
      "API_VERSION: { as: 'string', required: false }",
      "B: { as: 'url', required: false, secret: true }",
      "C: { as: 'string', required: false, secret: true }",
      "COUNTRY: { as: 'string', required: false }",
      "D: { as: 'string', required: false }",
    ]);
  });

  it('takes descriptions and types from the example, and accepts its values', () => {
    const example = [
      '# ---- Mail ----',
      'MAIL_HOST=smtp.test',
      '# Where the shop is',
      '# Ends with no slash',
      'BASE_URL=https://shop.test',
      'MAIL_PORT=<port>',
      'LEVEL=INFO # How much to log',
      '# Optional: seconds to wait',
      'WAIT=5',
      '# How many at once',
      '# WORKERS=4',
      '# Ours is correct-horse',
      'LOGIN=',
      'NEEDED=',
      'SIGNING_KEY_FILE=/run/secrets/absent',
    ];
    const { folder, envish } = cliProject({
      'app.js': `import { z } from 'zod'; process.env.LOGIN; process.env.SIGNING_KEY;
        z.object({ LEVEL: z.enum(['info', 'warn']), MAIL_PORT: z.coerce.number(), NEEDED: z.string() }).parse(process.env);`,
      'scripts/deploy.js': "import { z } from 'zod'; z.object({ TARGET: z.url() }).parse(process.env);",
      '.env.sample': example.join('\r\n'),
      '.env': '# A private note\nLOGIN=correct-horse',
    });
    envish('init --config env.config.cjs');
    expect(createRequire(join(folder, 'app.js'))('./env.config.cjs').specs).to.deep.equal({
      BASE_URL: { as: 'urlString', required: false, description: 'Where the shop is. Ends with no slash' },
      LEVEL: { as: 'string', fromSet: ['info', 'warn'], ignoreCase: true, description: 'How much to log' },
      LOGIN: { as: 'string', required: false },
      MAIL_HOST: { as: 'host', required: false },
      MAIL_PORT: 'string',
      NEEDED: 'string',
      SIGNING_KEY: { as: 'string', required: false },
      SIGNING_KEY_FILE: { as: 'string', required: false },
      TARGET: { as: 'urlString', required: false },
      WAIT: { as: 'integer', required: false, description: 'Optional: seconds to wait' },
      WORKERS: { as: 'integer', required: false, description: 'How many at once' },
    });
    const { issues } = JSON.parse(envish('check --json -e .env.sample').stdout);
    expect(issues.map(({ code, variable }) => `${code} ${variable}`)).to.deep.equal(['missing NEEDED']);
  });

  it('finds the example under its usual names', () => {
    const names = ['.env.dist', '.env.example', '.env.local.example', '.env.template', '.example.env', 'env.example'];
    const others = ['.env.production', 'env.example.js'];
    const { envish } = cliProject(
      Object.fromEntries([...names, ...others].map((name, index) => [name, `A${index}=1`])),
    );
    expect(envish('init').stdout).to.equal(
      `wrote env.config.mjs, with 6 variables from the code, ${names.join(', ')}\n`,
    );
  });

  it("takes a package's example where the working folder has none", () => {
    const { envish } = cliProject({ 'web/.env.example': 'A=1', 'test/.env.example': 'B=1' });
    expect(envish('init').stdout).to.equal('wrote env.config.mjs, with 1 variable from the code, web/.env.example\n');
  });

  it('overwrites nothing without --force, and writes nothing when it refuses', () => {
    const { folder, envish } = cliProject({ ...files, 'env.config.cjs': 'mine' });
    expect(envish('init --wire').status).to.equal(2);
    expect(readFileSync(join(folder, 'package.json'), 'utf8')).to.equal(files['package.json']);
    expect(envish('init --force').status).to.equal(0);
    expect(readFileSync(join(folder, 'env.config.cjs'), 'utf8')).to.include('module.exports');

    const bare = cliProject({});
    expect(bare.envish('init --wire').status).to.equal(2);
    expect(existsSync(join(bare.folder, 'env.config.mjs')), 'the config was written').to.equal(false);
  });

  it('wires a --config in quotes that sh and cmd.exe both read', () => {
    const { folder, envish } = cliProject({ 'package.json': '{}' });
    envish(['init', '--wire', '--config', "my app's/env.mjs"]);
    const script = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).scripts['env:check'];
    expect(script).to.equal('envish check --config="my app\'s/env.mjs"');
    succeed('sh', ['-c', `node_modules/.bin/${script}`], { cwd: folder });
  });

  describe('in a Vite app on Vercel', () => {
    let config, specs, review;
    before(() => {
      const { folder, envish } = cliProject({
        'package.json': '{ "devDependencies": { "vite": "*" } }',
        'app.js': `client.login(process.env.BOT_TOKEN); connect(process.env.DB_HOST, process.env.DB_NAME);
          export function sendText() { if (!process.env.SMS_SID) throw new Error('SMS_SID is needed'); }
          function load() { if (!process.env.APP_ID) throw new Error('APP_ID is needed'); } load();
          export function mail() { if (!process.env.MAIL) return; send(process.env.MAIL_TOKEN); }
          if (process.env.TRACING === '1') trace(process.env.COLLECTOR_TOKEN);
          link(process.env.VERCEL_URL, process.env.PATH, import.meta.env.VITE_API_URL, import.meta.env.VITE_MAP_KEY);
          process.env.NODE_ENV || 'production'; process.env.PREFIX ?? '/api'; wait(process.env.DELAY || 500);`,
        '.env.example': [
          'BOT_TOKEN=\nMAIL_TOKEN=\nSMS_SID=AC1\nCOMPOSE_PROJECT_NAME=shop\nPREFIX=\nVITE_API_URL=http://localhost',
          '# Database\nDB_HOST=db\nDB_NAME=shop',
        ].join('\n\n'),
        '.env.production': 'VITE_API_URL=/api',
      });
      review = envish('init --config env.config.cjs').stderr;
      config = readFileSync(join(folder, 'env.config.cjs'), 'utf8');
      ({ specs } = createRequire(join(folder, 'app.js'))('./env.config.cjs'));
    });
    const optional = { as: 'string', required: false };

    it('requires a credential that is used with no check, and what is checked at the start', () => {
      expect(specs).to.deep.include({ BOT_TOKEN: { as: 'string', secret: true }, APP_ID: 'string' });
    });

    it('does not require what only the example names, or only one feature needs', () => {
      expect(specs).to.deep.include({
        COMPOSE_PROJECT_NAME: optional,
        SMS_SID: optional,
        COLLECTOR_TOKEN: { ...optional, secret: true },
        MAIL_TOKEN: { ...optional, secret: true },
      });
      expect(config).to.include('// Not read by the code.\n    COMPOSE_PROJECT_NAME');
    });

    it("takes the platform's variables from its preset, and leaves out the system's", () => {
      expect(config)
        .to.include("{ extends: [vercel], publicPrefix: 'VITE_' }")
        .and.not.match(/VERCEL_URL|PATH/);
      expect(specs.NODE_ENV).to.deep.equal(optional);
    });

    it('accepts the values of .env.production, and keeps a blank that the code tells from unset', () => {
      expect(specs).to.deep.include({
        VITE_API_URL: 'string',
        PREFIX: { as: 'string', default: '/api', allowEmpty: true },
      });
    });

    it("does not take a section's heading for a description", () => expect(specs.DB_HOST).to.equal('string'));

    it('ends with what to review', () => {
      expect(review).to.match(/Required, as a guess.*: BOT_TOKEN, DB_HOST, DB_NAME, VITE_API_URL, VITE_MAP_KEY\.\n/);
      expect(review).to.match(/still compares with '1': TRACING\.\n/);
      expect(review).to.match(/No default.*: DELAY\.\n/);
      expect(config).to.include("// Some code falls back to '500'.\n    DELAY");
    });
  });

  describe('in an app that loads its own .env, and shares variables with libraries', () => {
    const app = {
      'package.json': '{ "dependencies": { "express": "*" }, "scripts": { "start": "ROLE=web node app.js" } }',
      'app.js': `import 'dotenv/config'; import { cleanEnv, str } from 'envalid';
        console.log(process.env.REGION ?? 'eu'); trace(process.env.DEBUG === 'true');
        process.env.STARTED = 'yes'; serve(process.env.STARTED.length, process.env.ROLE.length);
        try { JSON.parse(process.env.EXTRA); } catch {}
        cleanEnv(process.env, { BANNER: str() });`,
      '.env': 'REGION=us\nBANNER=\n',
    };
    function initIn(files) {
      const { folder, envish } = cliProject(files);
      const { stderr } = envish('init --config env.config.cjs');
      return { envish, review: stderr, specs: createRequire(join(folder, 'app.js'))('./env.config.cjs').specs };
    }
    let envish, review, specs;
    before(() => ({ envish, review, specs } = initIn(app)));

    it('reads .env too, so that `run` does not put a default in place of its value', () => {
      expect(specs.REGION.default).to.equal('eu');
      expect(envish(['run', '--', process.execPath, '-p', 'process.env.REGION']).stdout).to.equal('us\n');
    });

    it('ends with a command that passes', () => {
      expect(review).to.match(/\nNext, run: npx envish check --config=env.config.cjs\n$/);
      expect(envish('check').status).to.equal(0);
    });

    it('leaves as optional text what a library reads, the app sets, or the code parses in a try', () => {
      for (const name of ['DEBUG', 'STARTED', 'ROLE', 'EXTRA'])
        expect(specs[name], name).to.deep.equal({ as: 'string', required: false });
    });

    it('says to list the files of a loader that it cannot copy', () => {
      const custom = initIn({ ...app, 'app.js': app['app.js'].replace('dotenv/config', 'dotenv-flow/config') });
      expect(custom.review)
        .to.include("List them in the schema's envFiles")
        .and.match(/envish check .* -e .env\n$/);
    });
  });

  it("leaves out a name that the bundler's config replaces, and keeps presets out of the example", () => {
    const { folder, envish } = cliProject({
      'next.config.js': "export default { env: { BUILT_AT: 'noon', API: process.env.API } };",
      'app.js': 'show(process.env.BUILT_AT, process.env.API, process.env.VERCEL_URL);',
    });
    envish('init --config env.config.cjs');
    expect(createRequire(join(folder, 'app.js'))('./env.config.cjs').specs).to.have.all.keys('API');
    expect(envish('extract --check').status).to.equal(0);
    expect(envish('example').stdout).to.include('API=').and.not.include('VERCEL');
  });

  describe('in a project that tsc builds', () => {
    const tsconfig = (more) => JSON.stringify({ compilerOptions: { outDir: 'dist' }, ...more });
    const main = 'process.env.A ?? "a";';

    for (const [sources, more] of [
      ['src', {}],
      ['server', { include: ['server/**/*'] }],
    ]) {
      it(`puts the config in ${sources}, so that the output stays in place, and finds it there`, () => {
        const { folder, envish } = cliProject({ 'tsconfig.json': tsconfig(more), [`${sources}/main.ts`]: main });
        expect(envish('init').stdout).to.include(`wrote ${sources}/env.config.ts`);
        expect(envish('extract --check').status).to.equal(0);
        expect(readdirSync(folder)).not.to.include('env.config.ts');
      });
    }

    it("does not overwrite an env.config.ts of the app's own, even with --force", () => {
      const { envish } = cliProject({ 'tsconfig.json': tsconfig(), 'src/main.ts': main, 'src/env.config.ts': main });
      expect(envish('init --force'))
        .to.include({ status: 2 })
        .and.have.property('stderr')
        .that.includes('not an envish schema');
    });
  });
});
