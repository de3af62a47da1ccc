// The layouts that real apps have, on which a check must not report what is not wrong.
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
  'both.env': 'DISABLE_SIGNUP=1\nDISABLE_SIGNUPS=1',
  'baked.env': 'DATABASE_URL=pg://${DB_HOST}\nJWT_SECRET=\nPORT=http\nMODEL=big',
  'database.yaml': 'services:\n  db: { image: postgres, environment: [POSTGRES_DB=shop] }',
  'compose.yaml': `services:
  misspelt: { env_file: app.env, environment: [DISABLE_SIGNUP=true] }
  meant: { env_file: [app.env, both.env], environment: [DISABLE_SIGNUP=true] }
`,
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

  it('says first that a lone service which sets none of the variables may not be the app', () => {
    const { status, stderr } = envish('check:compose -f database.yaml');
    expect(status).to.equal(1);
    expect(stderr).to.match(/^warning: db: database.yaml:2: This service sets none .* may not be the app.*"postgres"/);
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
    expect(bare.unknown, 'a value that the app may expand').to.deep.equal(['DATABASE_URL']);
    expect(own.issues).to.deep.equal([]);
    expect(secret.unknown, 'a blank that the Secret may fill').to.include('JWT_SECRET');
  });

  it('reports an --assume-file that does not exist', () => {
    const { ok, targets } = JSON.parse(envish('check:compose --json --assume-file none.env').stdout);
    expect(ok).to.equal(false);
    expect(targets[0].issues[0]).to.include({ code: 'file-missing', file: 'none.env' });
  });
});
