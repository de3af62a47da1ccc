import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { cliProject } from '../support/cli.mjs';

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
      "WAIT: 'duration'",
      "ZIP: 'string'",
      "DB_PASSWORD: { as: 'string', secret: true }",
    ])
      expect(config).to.include(entry);
    expect(config).not.to.match(/8123|12345|30s|MIIE/);
    expect(envish('check --env-file .env', { env: { DEBUG: '1', npm_config_x: 'x', "a'b": 'x' } }).status).to.equal(0);
    expect(envish('extract --check').status).to.equal(0);
    expect(readFileSync(join(folder, 'package.json'), 'utf8')).to.include(
      '\t\t"start": "node .",\n\t\t"env:check": "envish check"',
    );
  });

  it('keeps the secrecy that the code declares, and does not take a label for a number', () => {
    const { folder, envish } = cliProject({
      'app.js': `import { env, register, secrets } from 'envish';
        secrets.fetch('A'); env.url('B', { secret: true }); register({ C: { secret: true }, D: { secret: false } });`,
      '.env': 'A=123\nAPI_VERSION=1.10\nCOUNTRY=NO',
    });
    envish('init');
    expect(readFileSync(join(folder, 'env.config.mjs'), 'utf8').match(/(?<=^ {2}).*(?=,)/gm)).to.deep.equal([
      "A: { as: 'string', secret: true }",
      "API_VERSION: 'string'",
      "B: { as: 'url', required: false, secret: true }",
      "C: { as: 'string', required: false, secret: true }",
      "COUNTRY: 'string'",
      "D: { as: 'string', required: false }",
    ]);
  });

  it('carries over what the example knows, and accepts it', () => {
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
      BASE_URL: { as: 'urlString', description: 'Where the shop is. Ends with no slash' },
      LEVEL: { as: 'string', fromSet: ['info', 'warn'], ignoreCase: true, description: 'How much to log' },
      LOGIN: { as: 'string', required: false },
      MAIL_HOST: 'host',
      MAIL_PORT: 'string',
      NEEDED: 'string',
      SIGNING_KEY: { as: 'string', required: false },
      SIGNING_KEY_FILE: 'string',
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
    expect([envish('init --wire').status, readFileSync(join(folder, 'package.json'), 'utf8')]).to.deep.equal([
      2,
      files['package.json'],
    ]);
    expect(envish('init --force').status).to.equal(0);
    expect(readFileSync(join(folder, 'env.config.cjs'), 'utf8')).to.include('module.exports');

    const bare = cliProject({});
    expect([bare.envish('init --wire').status, existsSync(join(bare.folder, 'env.config.mjs'))]).to.deep.equal([
      2,
      false,
    ]);
  });
});
