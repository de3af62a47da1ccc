import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cliProject, configOf } from '../support/cli.mjs';
import { ROOT, writeFiles } from '../support/files.mjs';
import { codesOf } from '../support/outcomes.mjs';
import { run } from '../support/run.mjs';

const CONFIG = configOf(
  `{ PORT: { as: 'port', default: 80 as number }, DB_URL: 'url', API_KEY: { secret: true, groups: ['production'] } }`,
  '{ keyAlias: () => process.env.STAGE }',
);
const GOOD = { DB_URL: 'pg://me:hunter2@db' };

describe('envish check', () => {
  let folder, envish;
  before(
    () =>
      ({ folder, envish } = cliProject({
        'env.config.ts': CONFIG,
        'sub/.keep': '',
        a: 'DB_URL=a://b\nPORT=x\n',
        b: 'oops\nPORT=1\n',
        key: 'hunter2',
      })),
  );

  it('finds a TypeScript config upward, and exits 0 or 1', () => {
    expect(envish('check', { env: GOOD, cwd: join(folder, 'sub') })).to.include({
      status: 0,
      stdout: 'ok: 3 variables checked, without --groups production\n',
      stderr: '',
    });
    expect(envish('check --quiet', { env: GOOD })).to.include({ status: 0, stdout: '' });
    const { status, stderr } = envish('check --quiet --groups production');
    expect(status).to.equal(1);
    expect(stderr)
      .to.match(/^2 problems[^]*DB_URL +is not set[^]*API_KEY/)
      .and.not.include('\u001b');
  });

  it('loads every kind of config file', () => {
    const commonjs = "module.exports = require('envish').defineSchema({ A: 'integer' });";
    const esm = configOf("{ A: 'integer' }");
    for (const [extension, text] of Object.entries({ mts: esm, mjs: esm, js: esm, cjs: commonjs })) {
      expect(
        cliProject({ [`env.config.${extension}`]: text }).envish('check', { env: { A: '1' } }).status,
        extension,
      ).to.equal(0);
    }
  });

  it("follows tsconfig's paths", () => {
    const project = cliProject({
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } } // with a comment',
      'src/schema.ts': configOf("{ A: 'integer' }"),
      'env.config.ts': "export { default } from '@/schema';",
    });
    expect(project.envish('check', { env: { A: '1' } })).to.include({ status: 0, stderr: '' });
  });

  it('points out a .env file that it did not read', () => {
    const project = cliProject({ 'env.config.mjs': configOf("{ A: 'integer', B: 'integer' }"), '.env': 'A=1' });
    expect(project.envish('check').stderr).to.include('pass -e .env');
    expect(project.envish('check -e .env').stderr).to.include('B  is not set').and.not.include('pass -e');
  });

  it('reads .env files, and fails on their warnings when strict', () => {
    expect(envish('check --env-file a').stderr).to.include('a:2');
    expect(envish('check --env-file a --env-file b'))
      .to.include({ status: 0 })
      .and.property('stderr')
      .to.include('warning: b:1: ');
    expect(envish('check --env-file a --env-file b --strict').status).to.equal(1);
    // Node stops at a missing file after the long flag, even one that follows the script's name.
    expect(envish('check --env-file absent').stderr).to.include('absent');
    expect(envish('check -e absent'))
      .to.include({ status: 1 })
      .and.property('stderr')
      .to.include('absent: The file does not exist');
  });

  it('shows warnings about values', () => {
    const result = envish('check --json --strict', { env: { ...GOOD, API_KEY: 'hunter2\n' } });
    expect(result).to.include({ status: 1, stderr: '' });
    expect(JSON.parse(result.stdout).warnings[0]).to.include({ code: 'suspicious', variable: 'API_KEY' });
  });

  it('reads a .env file that is a pipe', () => {
    const command = "node_modules/.bin/envish check -e <(printf 'DB_URL=a://b\\nENVISH_GROUPS=production\\nAPI_KEY=k')";
    expect(run('bash', ['-c', command], { cwd: folder })).to.include({
      status: 0,
      stdout: 'ok: 3 variables checked\n',
    });
  });

  it('takes the environment from standard input, and prints JSON', () => {
    const check = (input) => JSON.parse(envish('check --stdin --json', { input, env: { ...GOOD, STAGE: 'x' } }).stdout);
    expect(codesOf(check('{"PORT": 1.5, "DB_URL_X": "a://b"}'))).to.deep.equal(['PORT invalid', 'DB_URL missing']);
    expect(check(Buffer.from('\ufeff{"DB_URL":"a://b"}\r\n', 'utf16le'))).to.deep.equal({
      ok: true,
      issues: [],
      warnings: [],
    });
    for (const input of ['', '[]', '{"API_KEY": hunter2}', ' '.repeat(2 ** 24 + 1)]) {
      const result = check(input);
      expect(result.issues[0].file).to.equal('<stdin>');
      expect(JSON.stringify(result)).not.to.include('hunter2');
    }
  });

  it("checks a Heroku app's config, opening none of its files", () => {
    const heroku = (variables) =>
      envish('check:heroku', { input: JSON.stringify(variables), env: { API_KEY: 'local', PORT: 'x' } });
    expect(heroku(GOOD).stderr).to.match(/^1 problem[^]*API_KEY/);
    expect(heroku({ ...GOOD, API_KEY_FILE: '/run/secrets/absent' }).status).to.equal(0);
    expect(cliProject({ 'env.config.mjs': configOf('{}') }).envish('check:heroku', { input: '{}' }).status).to.equal(0);
  });

  it('writes a binstub in which its arguments stay text', () => {
    const app = "it's $(touch made) `touch made`";
    writeFiles(folder, {
      'fake/heroku': `#!/bin/sh\nprintf '%s\\n' "$@" > args\nprintf '%s' '${JSON.stringify(GOOD)}'\n`,
    });
    chmodSync(join(folder, 'fake/heroku'), 0o755);
    expect(envish(['check:heroku:binstub', '--app', app, '--groups', 'default']).status).to.equal(0);
    expect(
      run('bin/heroku-env-check', [], { cwd: folder, env: { PATH: `${folder}/fake:${process.env.PATH}` } }).status,
    ).to.equal(0);
    expect(readFileSync(join(folder, 'args'), 'utf8')).to.deep.equal(`config\n--json\n--app=${app}\n`);
    expect(existsSync(join(folder, 'made'))).to.equal(false);
    expect(envish('check:heroku:binstub').stderr).to.include('--force');
  });

  it('explains where each value came from', () => {
    const env = { STAGE: 'test', DB_URL_TEST: GOOD.DB_URL, API_KEY_FILE: 'key' };
    expect(envish('explain --env-file b', { env }).stdout.split('\n')).to.deep.equal([
      'VARIABLE  TYPE    VALUE               FROM',
      'PORT      port    1                   b:2',
      'DB_URL    url     pg://[redacted]@db  alias DB_URL_TEST',
      'API_KEY   string  [redacted]          secret file API_KEY_FILE (key)',
      '',
    ]);
    const { status, stdout } = envish('explain', { env: { DB_URL: 'x' } });
    expect(status).to.equal(1);
    expect(stdout).to.match(/80 +default\n.* x +variable, is invalid\n.* - +not set/);
  });

  it('exits 2 on wrong usage, with a suggestion and no stack trace', () => {
    const other = cliProject({
      'broken.ts': 'export default {',
      'plain.mjs': 'export default {}',
      'wrong.mjs': configOf("{ A: 'intger' }"),
    }).envish;
    const results = {
      'Did you mean check?': envish('chek'),
      'Did you mean --quiet?': envish('check --quite'),
      'Did you mean "production"?': envish('check --groups prod'),
      'no group "staging"': envish('check', { env: { ENVISH_GROUPS: 'staging' } }),
      'Name one with -e': envish('check --dialect docker'),
      'Usage:': envish([]),
      'envish init': other('check'),
      'does not exist': other('check --config absent.ts'),
      'broken.ts did not load': other('check --config broken.ts'),
      'not a schema': other('--config plain.mjs check'),
      'Did you mean "integer"?': other('check -c wrong.mjs'),
    };
    for (const [words, { status, stderr }] of Object.entries(results)) {
      expect(status, words).to.equal(2);
      expect(stderr)
        .to.include(words)
        .and.not.match(/^\s+at /m);
    }
  });

  it('prints its version and help', () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    for (const args of ['version', '--version', '-v'])
      expect(envish(args)).to.include({ status: 0, stdout: `${version}\n` });
    for (const args of ['help', '--help', 'help check'])
      expect(envish(args)).to.include({ status: 0 }).and.property('stdout').to.include('Usage: envish');
  });

  it('uses colour on a terminal, unless NO_COLOR is set', () => {
    const onTerminal = (env) =>
      run('python3', ['-c', 'import pty; pty.spawn(["node_modules/.bin/envish", "check"])'], { cwd: folder, env })
        .stdout;
    expect(onTerminal({})).to.include('\u001b[31m1 problem');
    expect(onTerminal({ NO_COLOR: '1' }))
      .to.match(/^1 problem/)
      .and.not.include('\u001b');
  });
});
