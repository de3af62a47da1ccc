import { expect } from 'chai';
import { cliProject, configOf } from '../support/cli.mjs';
import { codesOf } from '../support/outcomes.mjs';
import { targetsOf } from './probe.mjs';

const CONFIG = configOf(
  `{
    PORT: { as: 'port', required: process.env.STAGE !== 'local' },
    DB_URL: 'url',
    LOG_LEVEL: { default: 'info' },
    BANNER: { required: false, trim: true },
    API_KEY: { secret: true, groups: ['production'] },
  }`,
  '{ keyAlias: () => process.env.REGION, secretsDir: process.env.KEYS }',
);
const GOOD = '{ name: PORT, value: "80" }, { name: DB_URL, value: "pg://db" }';
const ECHOED = '{ name: keys, key: api_key }';
const MANIFESTS = `kind: Deployment
metadata: { name: shop }
spec:
  template:
    spec:
      volumes: [{ name: keys, secret: { secretName: keys } }]
      containers:
      - name: api
        image: ghcr.io/acme/api:1.2
        env:
        - { name: DB_ULR, value: "pg://db" }
        - { name: LOG_LEVLE, value: debug }
      - name: mounted
        env: [${GOOD}, { name: KEYS, value: /etc/keys }, { name: BANNER, valueFrom: { secretKeyRef: ${ECHOED} } }]
        volumeMounts: [{ name: keys, mountPath: /etc/keys }]
      - name: aliased
        env: [${GOOD}, { name: REGION, value: eu }, { name: API_KEY_EU, value: "k\\n" }, { name: STAGE, value: x }]
      - name: "odd,a:b%\\n::error::"
        env: [${GOOD}, { name: API_KEY, value: k }, { name: PORT, value: "8%0A\\n::warning::" }]
---
{ kind: Secret, metadata: { name: keys }, data: { api_key: eAo=, LOG_LEVEL: eA== } }
`;

describe('the report on a deployment', () => {
  let kubernetes;
  before(() => {
    const { envish } = cliProject({ 'env.config.mjs': CONFIG, 'k.yaml': MANIFESTS });
    kubernetes = (args, input) =>
      envish(`check:kubernetes k.yaml ${args}`.trim(), { input, env: { STAGE: 'local', REGION: 'us' } });
  });

  it('gives the line of each issue, and ignores the local environment', () => {
    const result = kubernetes('--json --container shop/a[lp]*');
    const { api, aliased } = targetsOf(result);
    expect(JSON.parse(result.stdout)).to.have.keys('ok', 'targets');
    expect(api).to.have.keys('name', 'file', 'line', 'ok', 'issues', 'warnings', 'unknown');
    expect(api).to.include({ name: 'Deployment/shop/api', file: 'k.yaml', line: 8, ok: false });
    expect(codesOf(api)).to.deep.equal(['PORT missing', 'DB_URL missing', 'API_KEY missing']);
    expect(api.issues.map(({ line }) => line)).to.deep.equal([8, 11, 8]);
    expect(api.issues[1].hint).to.include('DB_ULR');
    expect(api.warnings).to.have.lengthOf(1);
    expect(api.warnings[0]).to.include({ variable: 'LOG_LEVLE', line: 12, hint: 'Did you mean "LOG_LEVEL"?' });
    expect(aliased.ok).to.equal(true);
    expect(aliased.warnings.map(({ variable }) => variable)).to.have.members(['STAGE', 'API_KEY']);
  });

  it('lists the unknown variables of a container that passes', () => {
    expect(kubernetes('--container mounted --strict')).to.include({
      status: 0,
      stdout: `ok: Deployment/shop/mounted (k.yaml:13): 3 variables checked, 2 unknown and not checked
  LOG_LEVEL is unknown: it may be a file in /etc/keys
  API_KEY is unknown: it may be a file in /etc/keys\n`,
    });
  });

  it('follows --assume and --groups, and fails on warnings under --strict', () => {
    const args = '--image api --assume PORT=80 --assume DB_URL --groups default';
    expect(kubernetes(`${args} --quiet`)).to.include({ status: 0, stdout: '', stderr: '' });
    expect(kubernetes(`${args} --strict`))
      .to.include({ status: 1 })
      .and.property('stderr')
      .to.include('2 warnings');
  });

  it('gives no line for an invalid value from --assume', () => {
    const [issue] = targetsOf(kubernetes('--json --image api --assume PORT=abc')).api.issues;
    expect(issue).to.include({ variable: 'PORT', hint: 'It came from --assume' }).and.not.have.property('file');
  });

  it('lists the targets when none is chosen', () => {
    for (const [args, words] of [
      ['', 'The files hold 4 containers. Choose with --container or --image'],
      ['--container api --container monted', 'Did you mean "mounted"?'],
    ]) {
      const { status, stderr } = kubernetes(args);
      expect(status).to.equal(2);
      expect(stderr).to.include(words).and.include('\n  Deployment/shop/api (ghcr.io/acme/api:1.2)\n');
    }
  });

  it("escapes users' text in GitHub annotations", () => {
    const lines = kubernetes('--container odd* --format github').stdout.trimEnd().split('\n');
    const properties = 'file=k.yaml,line=19,title=Deployment/shop/odd%2Ca%3Ab%25\\n%3A%3Aerror%3A%3A';
    expect(lines.map((line) => line.split('::', 2)[1])).to.deep.equal([`warning ${properties}`, `error ${properties}`]);
    expect(lines[1]).to.include('"8%250A\\n::warning::"');
  });

  it('quotes a listed name that a CI runner would take for a command', () => {
    const input = "{ kind: '::error::', spec: { template: { spec: { containers: [name: a] } } } }";
    expect(kubernetes('- --format github', input).stderr).to.include('\n  "::error:://a"');
  });
});
