import { expect } from 'chai';
import { cliProject, configOf } from '../support/cli.mjs';
import { writeFiles } from '../support/files.mjs';
import { codesOf } from '../support/outcomes.mjs';
import { targetsOf } from './probe.mjs';

const CONFIG = `import { env as kept } from 'node:process';
process.env.SMTP_HOST = 'written as the config loads';
${configOf(
  `{
    smtp: defineSchema({ host: 'host', port: { as: 'port', default: 25 } }),
    db: { as: 'urlString', key: ['DB_URL', 'PG_URL'] },
    LEVEL: { formerly: 'LVL', defaultIn: { development: 'debug', production: 'warn' } },
    TOKEN: { secret: true },
    QUEUE: { groups: ['worker'] },
  }`,
  `{
    extends: [defineSchema({ REGION: 'string' })],
    envFiles: ['local.env'],
    from: [process.env, { REGION: 'local' }],
    secretsDir: '/run/secrets',
    enableDefaults: (env) => env.get('STRICT') !== '1',
    keyAlias: () => kept.ALIAS,
    validate: ({ smtp, REGION }) => smtp.port === 465 && 'No TLS in ' + REGION,
  }`,
)}`;

const CLUSTER = { secretKeyRef: { name: 'cluster', key: 'k' } };
const WRITTEN = { secretKeyRef: { name: 'written', key: 'k' } };
const GOOD = { REGION: 'eu', SMTP_HOST: 'mail', PG_URL: 'pg://db', NODE_ENV: 'production', TOKEN: 't' };
const MOUNT = { volumeMounts: [{ name: 'keys', mountPath: '/run/secrets' }] };
const MISSING = ['REGION', 'SMTP_HOST', 'DB_URL', 'LEVEL', 'TOKEN'].map((name) => `${name} missing`);

// Each row has a container's variables, what the report should say, and the container's other fields.
const CONTAINERS = {
  'all is set': [GOOD, {}],
  'nothing is set, whatever this machine has': [{ ENVISH_ALLOW_MISSING: '1' }, { issues: MISSING }],
  'a secret is mounted': [{ ...GOOD, TOKEN: '' }, { unknown: ['TOKEN'] }, MOUNT],
  'another mode': [{ ...GOOD, NODE_ENV: 'staging' }, { issues: ['LEVEL missing'] }],
  'an unknown mode': [{ ...GOOD, NODE_ENV: CLUSTER }, { unknown: ['LEVEL'] }],
  'a former name': [{ ...GOOD, LVL: 'info' }, { warnings: ['LVL'] }],
  'a rule is broken': [{ ...GOOD, SMTP_PORT: '465', REGION: WRITTEN }, { issues: ['undefined not-allowed'] }],
  'a rule reads what is unknown': [{ ...GOOD, SMTP_PORT: '465', REGION: CLUSTER }, { unknown: ['REGION'] }],
  'an option reads what is unknown': [{ ...GOOD, STRICT: CLUSTER }, { warnings: ['STRICT'] }],
  'an option reads a kept process.env': [{ ...GOOD, ALIAS: 'b', PG_URL_B: 'no' }, { issues: ['DB_URL invalid'] }],
  'a group is chosen': [{ ...GOOD, ENVISH_GROUPS: 'worker' }, { issues: ['QUEUE missing'] }],
  'a group is misspelt': [{ ...GOOD, ENVISH_GROUPS: 'wroker' }, { issues: ['ENVISH_GROUPS invalid'] }],
};

const containers = Object.values(CONTAINERS).map(([variables, , more], index) => ({
  name: `c${index}`,
  env: Object.entries(variables).map(([name, value]) => ({
    name,
    [value.secretKeyRef ? 'valueFrom' : 'value']: value,
  })),
  ...more,
}));
const items = [
  { kind: 'Secret', metadata: { name: 'written' }, stringData: { k: 'hunter2', token: 'hunter2' } },
  { kind: 'Pod', spec: { containers, volumes: [{ name: 'keys', secret: { secretName: 'written' } }] } },
];
const LOCAL = { ...GOOD, NODE_ENV: 'development', ENVISH_ALLOW_MISSING: '1', ENVISH_GROUPS: 'worker' };

describe("a schema's features, in a container", () => {
  let folder, envish, result;
  before(() => {
    const manifests = JSON.stringify({ kind: 'List', items });
    ({ folder, envish } = cliProject({ 'env.config.mjs': CONFIG, 'local.env': 'SMTP_HOST=x', 'k.json': manifests }));
    result = envish('check:kubernetes k.json --json --container *', { env: LOCAL });
  });

  Object.entries(CONTAINERS).forEach(([title, [, expected]], index) => {
    it(`checks a container where ${title}`, () => {
      const target = targetsOf(result)[`c${index}`];
      const warnings = target.warnings.map(({ variable }) => variable);
      const found = { issues: codesOf(target), warnings, unknown: target.unknown };
      expect(found).to.deep.equal({ issues: [], warnings: [], unknown: [], ...expected });
    });
  });

  it("prints no Secret, not even in a config's own error", () => {
    writeFiles(folder, { 'throws.mjs': 'JSON.parse(process.env.REGION);' });
    const { status, stderr } = envish('check:kubernetes k.json --container c6 --config throws.mjs');
    expect(status).to.equal(2);
    expect(stderr).to.equal('error: throws.mjs did not load. Its error is hidden, since it had read REGION.\n');
    expect(result.stdout + result.stderr).not.to.include('hunter2');
  });

  it('quotes no part of a secret that is set under an alias or a misspelt name', () => {
    const input = 'services: { a: { environment: { PHRASE_EU: a$hunter, PHRSAE: a$hunter, OTHER: a$shown } } }';
    writeFiles(folder, { 'phrase.mjs': configOf('{ PHRASE: { secret: true } }', "{ keyAlias: 'eu' }") });
    const { stderr } = envish('check:compose -f - --config phrase.mjs', { input });
    expect(stderr).to.include('PHRASE_EU has a $').and.include('$shown').and.not.include('hunter');
  });

  it("requires the groups that a Heroku app's own variables choose", () => {
    const { stdout } = envish('check:heroku --json', { input: JSON.stringify({ ...GOOD, ENVISH_GROUPS: 'worker' }) });
    expect(codesOf(JSON.parse(stdout))).to.deep.equal(['QUEUE missing']);
  });
});
