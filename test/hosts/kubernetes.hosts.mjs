// `check:kubernetes` compared with a real API server, which judges each manifest in a dry run. No container starts.
import { generateKeyPairSync } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { observed, probeProject, targetsOf, UNKNOWN } from '../deployment/probe.mjs';
import { folderWith, writeFiles } from '../support/files.mjs';
import { run } from '../support/run.mjs';
import { installPrograms } from './programs.mjs';
import { LOOPBACK, withServer } from './servers.mjs';

const NAMES = ['A', 'ON', 'N', '8', '010'];
const REFUSED = 'refused';

const words = (text) => text.trim().split(/\s+/);
const item = (text) => ({ container: `env: [{ ${text} }]` });
const valueFrom = (text) => item(`name: A, valueFrom: { ${text} }`);
const envFrom = (text) => ({ container: `envFrom: [{ ${text} }]` });
const data = (kind, fields) => ({
  kind,
  fields,
  ...envFrom(`${kind === 'Secret' ? 'secret' : 'configMap'}Ref: { name: @ }`),
});

const OBJECT_NAMES = [
  ...words('a a.b-c 1a My_Secret Shop a_b -a a- a..b a.-b é 1'),
  '"a b"',
  'a'.repeat(253),
  'a'.repeat(254),
];
const KEYS = [...words('k K_1.a-b .env a/b .. ..a "." a..b é "a:b"'), '"a b"', 'k'.repeat(253), 'k'.repeat(254)];
const FIELD_PATHS = words(`
  metadata.name metadata.namespace metadata.uid spec.nodeName spec.host spec.serviceAccountName status.hostIP
  status.hostIPs status.podIP status.podIPs status.podIp status.phase spec.restartPolicy metadata.labels .metadata.name
  metadata.labels.app metadata.labels['app'] metadata.labels[app] metadata.labels[''] metadata.labels['-a']
  metadata.labels['app.kubernetes.io/name'] metadata.labels['Acme.io/a'] metadata.annotations['Acme.io/A_b']
  metadata.annotations['a/b/c'] metadata.annotations spec.nodeName['a'] metadata.labels['${'a'.repeat(64)}']`);
const RESOURCES = words(`
  limits.cpu requests.cpu limits.memory requests.memory limits.ephemeral-storage requests.hugepages-2Mi cpu limit.cpu
  limits.storage limits.nvidia.com/gpu limits.Memory`);
const DIVISORS = words('1 "1" 0 1m 1000m 0.001 100m 1k 1000 1K 1M 1Mi 1024Ki 1024 2Mi 1MB 1Ei 1e3 "1e3" abc ~');

const CASES = {
  'the names of variables': [
    ...words('A a.b a-b 1A a:b "" ~ 1 on A=b é "A\\u00a0" "A\\t" "A\\u200b" "A\\x7f"').map((name) =>
      item(`name: ${name}, value: x`),
    ),
    item('name: "A B", value: x'),
    ...words('P_ "" 1_ "P=" é "P\\u00a0" 1').map((prefix) => envFrom(`prefix: ${prefix}, secretRef: { name: s }`)),
  ],
  'the fields of an item': [
    ...[
      'value: x',
      'value: ~',
      'value: 1',
      'value: yes',
      'Value: x',
      'value: x, optional: true',
      'valueFrom: {}',
      'valueFrom: ~',
    ].map((text) => item(`name: A, ${text}`)),
    item('name: A, value: "", valueFrom: { secretKeyRef: { name: s, key: k } }'),
    item('name: A, value: x, valueFrom: { secretKeyRef: { name: s, key: k } }'),
    valueFrom('secretKeyRef: { name: s, key: k, optional: true }'),
    valueFrom('secretKeyRef: { name: s, key: k }, optional: true'),
    valueFrom('secretKeyRef: { name: s, key: k }, key: k'),
    valueFrom('secretKeyRef: { name: s, key: k }, fieldRef: ~'),
    valueFrom('secretKeyRef: { name: s, key: k, namespace: other }'),
    valueFrom('secretKeyRef: { name: s }'),
    envFrom('secretRef: { name: s }, optional: true'),
  ],
  references: [
    ...OBJECT_NAMES.map((name) => valueFrom(`secretKeyRef: { name: ${name}, key: k }`)),
    ...OBJECT_NAMES.map((name) => envFrom(`configMapRef: { name: ${name} }`)),
    ...KEYS.map((key) => valueFrom(`configMapKeyRef: { name: s, key: ${key} }`)),
  ],
  fieldRef: [
    ...FIELD_PATHS.map((path) => valueFrom(`fieldRef: { fieldPath: "${path}" }`)),
    ...words('v1 "" apps/v1').map((version) =>
      valueFrom(`fieldRef: { apiVersion: ${version}, fieldPath: metadata.name }`),
    ),
    ...['{}', 'metadata.name', '{ path: metadata.name }', '{ fieldPath: metadata.name, optional: true }'].map((text) =>
      valueFrom(`fieldRef: ${text}`),
    ),
  ],
  resourceFieldRef: [
    ...RESOURCES.map((resource) => valueFrom(`resourceFieldRef: { resource: ${resource} }`)),
    ...words('cpu memory').flatMap((resource) =>
      DIVISORS.map((divisor) => valueFrom(`resourceFieldRef: { resource: limits.${resource}, divisor: ${divisor} }`)),
    ),
    ...['{}', '{ resource: limits.cpu, containerName: api }', '{ resource: limits.cpu, container: api }'].map((text) =>
      valueFrom(`resourceFieldRef: ${text}`),
    ),
  ],
  'ConfigMaps and Secrets': [
    ...words('~ "" x 1 on [x]').map((value) => data('ConfigMap', `data: { A: ${value} }`)),
    ...[...KEYS, ...words('ON "ON" N Off 010 "010" 1.10 ~')].map((key) => data('ConfigMap', `data: { ${key}: x }`)),
    ...words('stringData binaryData Data spec').map((field) => data('ConfigMap', `${field}: { A: eA== }`)),
    ...words('data stringData binaryData stringdata').flatMap((field) =>
      words('eA== ~').map((value) => data('Secret', `${field}: { A: ${value} }`)),
    ),
    data('ConfigMap', 'data: { A: x }, binaryData: { A: eA== }'),
    data('Secret', 'data: { A: eA== }, stringData: { A: ~ }'),
    data('Secret', 'data: { A: eA }'),
  ],
};

function manifestsOf(name, { container, kind, fields }) {
  const head = (own) => `apiVersion: v1, kind: ${own}, metadata: { name: ${name} }`;
  const pod = `{ ${head('Pod')}, spec: { containers: [{ name: ${name}, image: app, ${container.replace('@', name)} }] } }`;
  return `---\n${pod}\n${kind ? `---\n{ ${head(kind)}, ${fields} }\n` : ''}`;
}

/** Starts etcd and an API server on loopback, and gives `visit` a function that runs kubectl against them. */
function withApiServer(bin, visit) {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const cwd = folderWith({
    'key.pem': privateKey.export({ type: 'sec1', format: 'pem' }),
    'tokens.csv': 'test-token,tester,1,system:masters\n',
  });
  const etcd = (port) =>
    words(`--data-dir=etcd --unsafe-no-fsync --listen-peer-urls=http://${LOOPBACK}:0
      --initial-advertise-peer-urls=http://${LOOPBACK}:0 --initial-cluster=default=http://${LOOPBACK}:0
      --listen-client-urls=http://${LOOPBACK}:${port} --advertise-client-urls=http://${LOOPBACK}:${port}`);
  const apiServer = (store, port) =>
    words(`--etcd-servers=${store} --bind-address=${LOOPBACK} --advertise-address=${LOOPBACK} --secure-port=${port}
      --endpoint-reconciler-type=none --cert-dir=certs --token-auth-file=tokens.csv --service-cluster-ip-range=10.0.0.0/24
      --service-account-key-file=key.pem --service-account-signing-key-file=key.pem --service-account-issuer=test
      --disable-admission-plugins=ServiceAccount`);
  const start = (program, argsFor, next) => withServer((port) => [join(bin, program), ...argsFor(port)], { cwd }, next);
  return start('etcd', etcd, (store) =>
    start(
      'kube-apiserver',
      (port) => apiServer(store, port),
      async (origin, output) => {
        const flags = [
          `--server=${origin.replace('http', 'https')}`,
          '--token=test-token',
          '--certificate-authority',
          join(cwd, 'certs/apiserver.crt'),
        ];
        const kubectl = (...args) =>
          run(join(bin, 'kubectl'), [...flags, ...args], { env: { HOME: cwd }, maxBuffer: Infinity });
        for (
          const deadline = Date.now() + 180_000;
          kubectl('get', 'namespace', 'default').status !== 0;
          await setTimeout(500)
        ) {
          expect(Date.now(), output()).to.be.below(deadline);
        }
        return visit(kubectl);
      },
    ),
  );
}

/** The variables that the accepted objects give the container. A Secret's text is not compared, as envish hides it. */
function realResult(accepted, { kind }) {
  const [pod, object] = ['Pod', kind].map((wanted) => accepted.find((each) => each.kind === wanted));
  if (!pod || (kind && !object)) return REFUSED;
  const [{ env = [], envFrom: [source] = [] }] = pod.spec.containers;
  if (source && !object) return source.prefix ? {} : Object.fromEntries(NAMES.map((name) => [name, UNKNOWN]));
  const all = [
    ...Object.entries(object?.data ?? {}).map(([name, text]) => [
      name,
      kind === 'Secret' ? Boolean(text) : (text ?? ''),
    ]),
    ...env.map(({ name, value = '', valueFrom }) => [name, valueFrom ? UNKNOWN : value]),
  ];
  return Object.fromEntries(all.filter(([name, text]) => NAMES.includes(name) && text !== false));
}

function ourResult(target, { kind }) {
  const { values, messages } = observed({ ...target, warnings: [] });
  if (messages.length > 0) return REFUSED;
  return kind === 'Secret' ? Object.fromEntries(Object.keys(values).map((name) => [name, true])) : values;
}

describe('check:kubernetes, compared with kube-apiserver 1.34.3', () => {
  const all = Object.values(CASES).flat();
  const nameOf = (each) => `case-${all.indexOf(each)}`;
  let accepted, targets;

  before(async () => {
    const bin = installPrograms('kubernetes-server=1.34.3', 'kubernetes-client=1.34.3', 'etcd=3.4.16');
    const files = all.map((each) => [`cases/${nameOf(each)}.yaml`, manifestsOf(nameOf(each), each)]);
    const { folder, envish } = probeProject(NAMES, Object.fromEntries(files));
    await withApiServer(bin, (kubectl) => {
      const apply = (output, path) => kubectl('apply', '--dry-run=server', '-o', output, '-f', join(folder, path));
      // kubectl prints no JSON if any object is refused, so a first run finds the cases that pass whole.
      const { stdout, stderr } = apply('name', 'cases');
      const countOf = (each) => stdout.split(`/${nameOf(each)}\n`).length - 1;
      const passing = all.filter((each) => countOf(each) === (each.kind ? 2 : 1));
      expect(passing, stderr).to.not.have.lengthOf(0);
      writeFiles(folder, { 'passing.yaml': passing.map((each) => manifestsOf(nameOf(each), each)).join('') });
      accepted = JSON.parse(apply('json', 'passing.yaml').stdout).items;
    });
    targets = targetsOf(envish('check:kubernetes cases --json --container *', { maxBuffer: Infinity }));
  });

  for (const [subject, cases] of Object.entries(CASES)) {
    it(`accepts and refuses the same: ${subject}`, () => {
      const results = (resultOf) =>
        Object.fromEntries(
          cases.map((each) => [`${nameOf(each)} ${each.kind ?? ''} ${each.fields ?? each.container}`, resultOf(each)]),
        );
      const real = results((each) =>
        realResult(
          accepted.filter(({ metadata }) => metadata.name === nameOf(each)),
          each,
        ),
      );
      expect(Object.values(real)).to.include(REFUSED);
      expect(Object.values(real).filter((result) => result !== REFUSED)).to.not.have.lengthOf(0);
      expect(results((each) => ourResult(targets[nameOf(each)], each))).to.deep.equal(real);
    });
  }
});
