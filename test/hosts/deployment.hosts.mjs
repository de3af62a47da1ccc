// Real helm, kustomize and kubectl. They only render or read files, and need no cluster.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect } from 'chai';
import { observed, probeProject, targetsOf } from '../deployment/probe.mjs';
import { cliProject, configOf } from '../support/cli.mjs';
import { folderWith } from '../support/files.mjs';
import { codesOf } from '../support/outcomes.mjs';
import { run, succeed } from '../support/run.mjs';
import { installPrograms } from './programs.mjs';

const deployment = (variables) => `apiVersion: apps/v1
kind: Deployment
metadata:
  name: shop
spec:
  template:
    spec:
      containers:
        - name: api
          image: acme/api:1
${variables}
`;
const SERVICE = 'apiVersion: v1\nkind: Service\nmetadata: { name: redis }\nspec: { ports: [{ port: 6379 }] }\n';

const FILES = {
  'env.config.mjs': configOf("{ PORT: 'port', REDIS_PORT: { as: 'port', default: 6379 }, API_KEY: { secret: true } }"),
  'chart/Chart.yaml': 'apiVersion: v2\nname: shop\nversion: 1.0.0\n',
  'chart/values.yaml': 'port: 8080\nredis: true\nkey: "hunter2\\n"\n',
  'chart/templates/deployment.yaml': deployment(`          envFrom: [{ secretRef: { name: {{ .Release.Name }} } }]
          env:
            - name: PORT
              value: {{ .Values.port | toJson }}`),
  'chart/templates/secret.yaml': `apiVersion: v1
kind: Secret
metadata: { name: {{ .Release.Name }} }
data: { API_KEY: {{ .Values.key | b64enc }} }
`,
  'chart/templates/redis.yaml': `{{- if .Values.redis }}\n${SERVICE}{{- end }}\n`,
  'base/kustomization.yaml': `resources: [app.yaml]
configMapGenerator: [{ name: settings, literals: [PORT=8080] }]
secretGenerator: [{ name: keys, literals: [API_KEY=hunter2] }]
`,
  'base/app.yaml': deployment('          envFrom: [configMapRef: { name: settings }, secretRef: { name: keys }]'),
  'prod/kustomization.yaml': `resources: [../base]
namespace: prod
namePrefix: prod-
configMapGenerator: [{ name: settings, behavior: merge, literals: [PORT=http] }]
`,
};

const VALUES = [
  ...'80 "80" 1.10 08 1e3 1_000 0x1F 1:30 y Off tRue ~ 2024-01-02 .inf 1e999 1.2.3 [a]'.split(' '),
  ...['!!str 80', '! 80', '!!int "1"', '!!binary aGk=', '"\\\'"', '"\\/"', '"\\ud83d\\ude00"', 'x\x01', 'x\u2028y'],
];

describe('check:kubernetes, after real tools', () => {
  let bin, folder, envish;
  before(() => {
    bin = installPrograms('kubernetes-helm=4.2.0', 'kustomize=5.8.1', 'kubernetes-client=1.34.3');
    ({ folder, envish } = cliProject(FILES));
  });

  function checkOutput(tool, args) {
    const input = succeed(join(bin, tool), args.split(' '), { cwd: folder, env: { HOME: folderWith() } });
    const { stdout } = envish('check:kubernetes - --container api --json', { input });
    expect(stdout).not.to.include('hunter2');
    return JSON.parse(stdout).targets[0];
  }

  it('finds what is wrong with a chart, and passes it once it is mended', () => {
    const target = checkOutput('helm', 'template shop chart');
    expect(codesOf(target)).to.deep.equal(['PORT invalid', 'REDIS_PORT invalid']);
    expect(target.issues[0].hint).to.include('shop/templates/deployment.yaml');
    expect(target.warnings.map(({ variable }) => variable)).to.deep.equal(['API_KEY']);
    const mended = checkOutput('helm', 'template shop chart --set-string port=8080,key=hunter2 --set redis=false');
    expect(mended).to.deep.include({ ok: true, warnings: [], unknown: [] });
  });

  it('follows the names that kustomize generates', () => {
    expect(checkOutput('kustomize', 'build base')).to.deep.include({ ok: true, warnings: [], unknown: [] });
    const target = checkOutput('kustomize', 'build prod');
    expect(target.name).to.equal('prod/Deployment/prod-shop/api');
    expect(codesOf(target)).to.deep.equal(['PORT invalid']);
  });

  it('takes and refuses the values that kubectl does', async () => {
    // With --local kubectl calls no server. It gets one of ours, so that it has no default to fall back on.
    const server = createServer().listen(0, '127.0.0.1').unref();
    await once(server, 'listening');
    const args = `--server http://127.0.0.1:${server.address().port} set env --local -f - B=1 -o json`.split(' ');
    const [probe, env] = [probeProject(['A']), { HOME: folderWith() }];
    for (const value of VALUES) {
      const input = deployment(`          env:\n            - name: A\n              value: ${value}`);
      const { status, stdout } = run(join(bin, 'kubectl'), args, { input, env });
      const real = status === 0 ? (JSON.parse(stdout).spec.template.spec.containers[0].env[0].value ?? '') : undefined;
      const [target] = Object.values(targetsOf(probe.envish('check:kubernetes - --json', { input })));
      const { values, messages } = observed(target);
      expect(values.A, value).to.deep.equal(real);
      expect(messages.length > 0, value).to.deep.equal(real === undefined);
    }
    server.close();
  });

  it('refuses a chart or a Kustomization, and names the tool that renders it', () => {
    for (const [path, words] of Object.entries({ chart: 'helm', 'chart/templates': 'helm', prod: 'kustomize' })) {
      expect(envish(['check:kubernetes', path]))
        .to.include({ status: 2 })
        .and.property('stderr')
        .to.include(words);
    }
  });
});
