// Layouts that real apps have. The checks must find their mistakes, and report nothing false.
import { expect } from 'chai';
import { cliProject, configOf } from '../support/cli.mjs';
import { codesOf } from '../support/outcomes.mjs';
import { targetsOf } from './probe.mjs';

const CONFIG = configOf(`{
  DATABASE_URL: 'url',
  JWT_SECRET: { secret: true },
  PORT: { as: 'port', default: 3000 },
  MODEL: { default: 'small' },
  DISABLE_SIGNUPS: { as: 'boolean', default: false },
}`);

const FILES = {
  'env.config.mjs': CONFIG,
  'app.env': 'DATABASE_URL=pg://db\nJWT_SECRET=hunter2\nMODEL=big\nDISABLE_SIGNUPS=false\nPORT=80',
  '.env': 'DATABASE_URL=pg://db\nJWT_SECRET=hunter2',
  'both.env': 'DISABLE_SIGNUP=1\nDISABLE_SIGNUPS=1',
  'baked.env': 'DATABASE_URL=pg://${DB_HOST}\nJWT_SECRET=\nPORT=http\nMODEL=encrypted:BDqDBibm4wsYqMpCjTQ6',
  'database.yaml': 'services:\n  db: { image: postgres, environment: [POSTGRES_DB=shop] }',
  'compose.yaml': `services:
  misspelt: { env_file: app.env, environment: [DISABLE_SIGNUP=true] }
  baked: {}
  blank: { env_file: app.env, environment: [MODEL=] }
  bare: { env_file: app.env, environment: [MODEL] }
  invalid: { env_file: app.env, environment: [PORT=http] }
  unset: { env_file: app.env, environment: [JWT_SECRET] }
  meant: { env_file: [app.env, both.env], environment: [DISABLE_SIGNUP=true] }
`,
  'public.mjs': configOf("{ VITE_API: 'url' }", "{ publicPrefix: 'VITE_' }"),
  'provider.mjs': configOf(
    "{ DB_PASSWORD: { secret: true }, REGION: 'string' }",
    "{ providers: [{ name: 'safe', schemes: ['ref+safe'], resolve: async () => process.exit(9) }] }",
  ),
  'provider.env': 'DB_PASSWORD=ref+safe://db\nREGION=eu',
  'provider.yaml': 'services: { api: { env_file: provider.env } }',
  Dockerfile: 'FROM node AS build\nARG VITE_API\nFROM nginx',
  'plain/Dockerfile': 'FROM node',
  'public.yaml': `services:
  good: { build: { args: [VITE_API=https://a.example] } }
  bad: { build: { args: [VITE_API=api] }, environment: [VITE_API=https://a.example] }
  undeclared: { build: { context: plain, args: [VITE_API=https://a.example] } }
  misspelt: { build: { args: [VITE_AIP=https://a.example] } }
  unset: { build: { args: [VITE_API] } }
  pulled: { image: web }
  late: { image: web, environment: [VITE_API=https://a.example] }
  broken: { image: web, environment: [VITE_API=api] }
`,
  'layers.yaml': `{ kind: ConfigMap, metadata: { name: base }, data: { MODEL: big, PORT: '80' } }
---
{ kind: ConfigMap, metadata: { name: prod }, data: { MODEL: '', PORT: http } }
---
kind: Pod
spec:
  containers:
    - { name: later, envFrom: [configMapRef: { name: base }, configMapRef: { name: prod }] }
    - { name: env, envFrom: [configMapRef: { name: base }], env: [name: MODEL] }
`,
  'redis.mjs': configOf("{ REDIS_PORT: { default: '6379' }, REDIS_SERVICE_PORT: 'port' }"),
  'redis.yaml': `{ kind: Service, metadata: { name: redis }, spec: { ports: [port: 6379] } }
---
{ kind: Pod, spec: { containers: [{ name: redis, image: redis }] } }
`,
  'blanked.yaml': '{ kind: Pod, spec: { containers: [{ name: blanked, env: [name: REDIS_PORT] }] } }',
  'pod.yaml': `kind: Pod
spec:
  containers:
    - { name: secret, envFrom: [secretRef: { name: shop }] }
    - { name: bare }
    - { name: own, env: [{ name: PORT, value: '80' }, { name: JWT_SECRET, value: k }] }
`,
};

describe('the deployment checks, on the layouts of real apps', () => {
  let envish, services;
  before(() => {
    ({ envish } = cliProject(FILES));
    services = targetsOf(envish('check:compose --json --service *'));
  });

  it('warns of a misspelt override, though an env_file sets the right name', () => {
    expect(services.misspelt.warnings.map(({ message }) => message)).to.deep.equal([
      'compose.yaml:2: DISABLE_SIGNUP is set, but the schema does not read it. Did you mean "DISABLE_SIGNUPS"?',
    ]);
  });

  it('takes two similar names as meant if one file sets both', () => {
    expect(services.meant.warnings).to.deep.equal([]);
  });

  it("points to env_file and --assume-file when only the project's .env sets what is missing", () => {
    expect(services.baked.warnings).to.have.lengthOf(1);
    expect(services.baked.warnings[0].message).to.match(
      /^.env: The file sets DATABASE_URL and 1 more .*env_file.*--assume-file .env/,
    );
  });

  const messagesOf = (target) => target.warnings.map(({ message }) => message);
  const hintOn = (name, target) => target.issues.find(({ variable }) => variable === name).hint;

  it('warns of a blank or a bare name in environment that hides a value from env_file', () => {
    expect(messagesOf(services.blank).join('\n')).to.match(/^compose.yaml:4: MODEL .*app.env:3[^\n]*$/);
    expect(messagesOf(services.bare).join('\n')).to.match(/^compose.yaml:5: MODEL .*app.env:3[^\n]*$/);
    const { unset } = targetsOf(envish('check:compose --json --service unset --env-file both.env'));
    expect(messagesOf(unset).join('\n')).to.match(/^compose.yaml:7: JWT_SECRET .*app.env:2[^\n]*$/);
  });

  it('names the line that an invalid value overrides', () => {
    expect(hintOn('PORT', services.invalid)).to.include('app.env:5');
  });

  it('names the value that a later envFrom, or env, hides or overrides', () => {
    const { later, env } = targetsOf(envish('check:kubernetes layers.yaml --json --container *'));
    expect(messagesOf(later).join('\n')).to.match(/^layers.yaml:3: MODEL .*layers.yaml:1[^\n]*$/);
    expect(messagesOf(env).join('\n')).to.match(/^layers.yaml:9: MODEL .*layers.yaml:1[^\n]*$/);
    expect(hintOn('PORT', later)).to.include('layers.yaml:1');
  });

  it('checks a public variable in build.args, and otherwise counts it as unknown', () => {
    const targets = targetsOf(envish('check:compose -f public.yaml -c public.mjs --json --service *'));
    const summaries = Object.entries(targets).map(([name, target]) => [
      name,
      [...codesOf(target), ...target.warnings.map(({ problem }) => problem), ...target.unknown.map(() => 'unknown')],
    ]);
    expect(Object.fromEntries(summaries)).to.deep.equal({
      good: [],
      bad: ['VITE_API invalid', 'differs from its value in build.args, which is the one that clients get'],
      undeclared: ['is in build.args, but the build does not get it'],
      misspelt: [
        'is in build.args, but the build does not get it',
        'is set, but the schema does not read it',
        'unknown',
      ],
      unset: ['unknown'],
      pulled: ['unknown'],
      late: ['unknown'],
      broken: ['VITE_API invalid'],
    });
  });

  it('asks no provider, and says that this is why a variable is unknown', () => {
    const input = JSON.stringify({ DB_PASSWORD: 'ref+safe://db', REGION: 'eu' });
    const run = (command) => envish(`${command} -c provider.mjs`, { input });
    const lines =
      '1 variable checked, 1 unknown and not checked\n  DB_PASSWORD is unknown: the provider "safe" was not asked\n';
    for (const command of ['check:compose -f provider.yaml', 'check:heroku', 'check -e provider.env --offline']) {
      expect(run(command).stdout, command).to.include(lines);
    }
    expect(run('check -e provider.env').status, 'without --offline, check asks the provider').to.equal(9);
  });

  it('says first that a lone service which sets none of the variables may not be the app', () => {
    const { status, stderr } = envish('check:compose -f database.yaml');
    expect(status).to.equal(1);
    expect(stderr).to.match(/^warning: db: database.yaml:2: This service sets none .* may not be the app.*"postgres"/);
  });

  it("does not take a Service's links for the container's own variables, and warns of one that passes as text", () => {
    const { redis } = targetsOf(envish('check:kubernetes redis.yaml -c redis.mjs --json'));
    expect(redis.warnings.map(({ problem }) => problem)).to.deep.equal([
      "This container sets none of the schema's variables, so it may not be the app",
      'is a link to a Service, of the form tcp://address:port',
    ]);
  });

  it("does not warn of a blank that hides a Service's link", () => {
    const { blanked } = targetsOf(
      envish('check:kubernetes redis.yaml blanked.yaml -c redis.mjs --json --container b*'),
    );
    expect(blanked).to.deep.include({ ok: true, warnings: [] });
  });

  it('gives one line to all the variables that an absent Secret may set', () => {
    expect(envish('check:kubernetes pod.yaml --container secret').stdout.split('\n').slice(1)).to.deep.equal([
      '  Each of DATABASE_URL, JWT_SECRET, PORT and 2 more is unknown: Secret "shop" is not in the files',
      '',
    ]);
  });

  it('reads --assume-file as the weakest source, and gives its lines', () => {
    const { secret, bare, own } = targetsOf(
      envish('check:kubernetes pod.yaml --json --container * --assume-file baked.env'),
    );
    expect(codesOf(bare)).to.deep.equal(['JWT_SECRET missing', 'PORT invalid']);
    expect(bare.issues[1]).to.include({ file: 'baked.env', line: 3 });
    expect(bare.unknown, 'values that the app may expand or decrypt').to.deep.equal(['DATABASE_URL', 'MODEL']);
    expect(own.issues).to.deep.equal([]);
    expect(secret.unknown, 'a blank that the Secret may fill').to.include('JWT_SECRET');
  });

  it('reports an --assume-file that does not exist', () => {
    const { ok, targets } = JSON.parse(envish('check:compose --json --assume-file none.env').stdout);
    expect(ok).to.equal(false);
    expect(targets[0].issues[0]).to.include({ code: 'file-missing', file: 'none.env' });
  });
});
