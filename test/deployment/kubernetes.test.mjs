import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { savedForms, writeFiles } from '../support/files.mjs';
import { expectObserved, HIDDEN, observed, probeProject, targetsOf, UNKNOWN } from './probe.mjs';

const NAMES = ['A', 'B', 'P_A', 'REDIS_PORT', 'JOB_COMPLETION_INDEX'];
const from = (kind, name, key, more = '') => `valueFrom: { ${kind}KeyRef: { name: ${name}, key: ${key}${more} } }`;
const env = (...entries) => `env: [${entries.map((entry) => `{ ${entry} }`).join(', ')}]`;
const MAP = 'envFrom: [configMapRef: { name: map }]';

// Each row has a container's YAML, the variables that it should get, and a pattern for each expected message.
const CONTAINERS = {
  'envFrom, then env': [
    `envFrom: [configMapRef: { name: map }, { prefix: P_, configMapRef: { name: map } }], ${env('name: B')}`,
    { A: 'map $(B)', B: '', P_A: 'map $(B)' },
  ],
  references: [
    `${MAP}, ${env('name: B, value: "$(A) $$(A) $A ${A} $(date) $(REDIS_SERVICE_PORT) $("')}`,
    { A: 'map $(B)', B: 'map $(B) $(A) $A ${A} $(date) $(REDIS_SERVICE_PORT) $(' },
    /B has \$\(REDIS_SERVICE_PORT\), which is not set/,
  ],
  'a reference to a later name': [env('name: A, value: $(B)', 'name: B, value: b'), { A: '$(B)', B: 'b' }, /Move that/],
  'two dollars': [env('name: A, value: pa$$word'), { A: 'pa$word' }, /turns into \$/],
  'a name set twice': [env('name: A, value: a', 'name: A, value: b'), { A: 'b' }, /twice/],
  'a number': [env('name: A, value: 8080'), {}, /A has no quotes, so it is a number/],
  'a YAML 1.1 boolean': [env('name: A, value: off', 'name: B, value: 1:30'), { B: '1:30' }, /so it is a boolean/],
  'a number in a ConfigMap': [
    'envFrom: [configMapRef: { name: bad }]',
    { B: 'b' },
    /A has no quotes in ConfigMap "bad"/,
  ],
  'value with valueFrom': [env(`name: A, value: a, ${from('configMap', 'map', 'A')}`), {}, /both/],
  'a misplaced key': [env('name: A, secretKeyRef: { name: s, key: k }'), {}, /a key other than/],
  'a wrong source': [env('name: A, valueFrom: { secretRef: { name: s } }'), {}, /needs one of/],
  'a map for env': ['env: { A: a }', {}, /not a list/],
  'a key that the ConfigMap lacks': [
    env(`name: A, ${from('configMap', 'map', 'lveel')}`),
    {},
    /lacks.*Did you mean "level"/,
  ],
  'an optional key': [
    `${MAP}, ${env(`name: A, ${from('configMap', 'map', 'none', ', optional: true')}`)}`,
    { A: 'map $(B)', B: 'map' },
  ],
  'an object that is not in the files': [
    env(`name: A, ${from('secret', 'other', 'k')}`, 'name: B, value: x$(A)'),
    { A: UNKNOWN, B: UNKNOWN },
  ],
  'an envFrom of a Secret that is not in the files': [
    'envFrom: [{ prefix: P_, secretRef: { name: other } }]',
    { P_A: UNKNOWN },
  ],
  'another namespace': [env(`name: A, ${from('configMap', 'elsewhere', 'k')}`), { A: UNKNOWN }],
  'a field': [env('name: A, valueFrom: { fieldRef: { fieldPath: status.podIP } }'), { A: UNKNOWN }],
  'a Secret': [
    env(
      `name: A, ${from('secret', 'vault', 'echoed')}`,
      `name: X, ${from('secret', 'vault', 'over')}`,
      'name: B, value: $(X)',
    ),
    { A: HIDDEN, B: HIDDEN },
    /A ends in a newline/,
  ],
  'bad base64': [env(`name: A, ${from('secret', 'plain', 'k')}`), {}, /A is not base64/],
  'an ExternalSecret': ['envFrom: [secretRef: { name: fetched }]', { A: UNKNOWN }],
  'a SealedSecret': [
    env(`name: A, ${from('secret', 'sealed', 'k')}`, `name: B, ${from('secret', 'sealed', 'none')}`),
    { A: UNKNOWN },
    /B needs the key "none"/,
  ],
  'a Secret under SOPS': ['envFrom: [secretRef: { name: sops }]', { A: UNKNOWN, B: UNKNOWN }],
  'base64 of UTF-16': [env(`name: X, ${from('secret', 'vault', 'wide')}`), {}, /X holds a NUL byte/],
  'two keys called env': [`${env('name: A, value: a')}, ${env('name: B, value: b')}`, { B: 'b' }, /has env again/],
  'a key twice in data': [
    'envFrom: [configMapRef: { name: twice }]',
    { A: 'b' },
    /A is set in ConfigMap "twice" again/,
  ],
  'unindented lines in brackets, which Go accepts': [
    'args: [\n"a\nb"\n], env: [{ name: A, value: a, value: later }]',
    { A: 'later' },
    /has value again/,
  ],
  'a forgotten dash in env': [env('name: A, value: a, name: B, value: b'), { B: 'b' }, /has name again/],
  'a forgotten dash in envFrom': [
    'envFrom: [{ secretRef: { name: vault }, secretRef: { name: fetched } }]',
    { A: UNKNOWN },
    /has secretRef again/,
  ],
  'references with no name': [
    'envFrom: [configMapRef: { name: }, configMapRef: map, secretRef: { secretName: vault }]',
    {},
    /configMapRef with no name/,
    /secretRef with no name/,
  ],
  'two references in one item': ['envFrom: [{ configMapRef: { name: map }, secretRef: { name: vault } }]', {}, /both/],
  'a misplaced prefix': ['envFrom: [configMapRef: { name: map, prefix: P_ }]', {}, /other than name or optional/],
  'a misspelt envFrom': [MAP.toLowerCase(), {}, /has envfrom on the container/],
  'bad names': [env('name: A=hunter2', 'name: 1', 'name: N'), {}, /= in a name/, /a number/, /a boolean/],
  'a quoted optional': [env(`name: A, ${from('configMap', 'map', 'A', ', optional: "true"')}`), {}, /not a boolean/],
  'optional beside secretKeyRef': [
    env('name: A, valueFrom: { secretKeyRef: { name: s, key: k }, optional: true }'),
    {},
    /A has a key other than .* in its valueFrom/,
  ],
  'a wrong fieldRef and resourceFieldRef': [
    env(
      'name: A, valueFrom: { fieldRef: { fieldPath: status.podIp } }',
      'name: B, valueFrom: { resourceFieldRef: { resource: cpu } }',
    ),
    {},
    /A has a fieldPath that Kubernetes refuses/,
    /B has a resource that Kubernetes refuses/,
  ],
  'a no-break space in a name': [env('name: A\u00a0B, value: a'), {}, /has a name that Kubernetes refuses/],
  'references to a name and a key that no object can have': [
    env(`name: A, ${from('secret', 'My_Secret', 'k')}`, `name: B, ${from('secret', 's', 'a/b')}`),
    {},
    /A has a name that .*lower-case/,
    /B has a key that/,
  ],
  'stringData in a ConfigMap': ['envFrom: [configMapRef: { name: string-data }]', {}, /has stringData in ConfigMap/],
  'a null value and an unquoted ON in a ConfigMap': [
    'envFrom: [configMapRef: { name: changed }]',
    { B: '' },
    /A has no value in ConfigMap "changed", so kubectl apply drops it/,
    /turns into "true". Write "ON", in quotes/,
  ],
  'a name that the command sets': ['command: [sh, -c, "export A=1 && node . --B=2"]', { A: UNKNOWN }],
  'plain text that passes for base64': [
    env(`name: X, ${from('secret', 'vault', 'word')}`),
    {},
    /X is not UTF-8.*stringData/,
  ],
};

const pod = (name, spec) =>
  `{ kind: Pod, metadata: { name: p, namespace: shop }, spec: { ${spec}containers: [name: ${name}] } }`;
const ONE = 'kind: Pod\nspec:\n  containers:\n  - name: one\n    env:\n    - name: A\n      value: café\n';
const FILES = {
  'k8s/pod.yaml': `%YAML 1.1
---
kind: Pod
metadata: { name: p, namespace: shop }
spec:
  enableServiceLinks: false
  containers:
${Object.values(CONTAINERS)
  .map(([text], index) => `  - { name: c${index}, ${text} }`)
  .join('\n')}
`,
  'k8s/stores/all.yml': `
{ kind: ConfigMap, metadata: { name: map }, data: { A: map $(B), B: map, level: x }, binaryData: { P_A: eA== } }
---
{ kind: ConfigMap, metadata: { name: bad }, data: { A: 1, B: b } }
---
{ kind: ConfigMap, metadata: { name: elsewhere, namespace: other }, data: { k: v } }
---
{ kind: Secret, metadata: { name: vault }, data: { echoed: aHVudGVyMgo=, over: eAo=, wide: eAA=, word: changeme }, stringData: { over: hunter2 } }
---
{ kind: Secret, metadata: { name: plain }, data: { k: hunter2 } }
---
{ kind: ExternalSecret, metadata: { name: e }, spec: { target: { name: fetched }, data: [secretKey: A] } }
---
{ kind: SealedSecret, metadata: { name: sealed }, spec: { encryptedData: { k: AgB } } }
---
{ kind: Secret, metadata: { name: sops }, data: { A: 'ENC[AES256_GCM,data:x]' }, stringData: { B: 'ENC[AES256_GCM,data:y]' } }
---
{ kind: ConfigMap, metadata: { name: twice }, data: { A: a, A: b } }
---
# Nothing
---
{ kind: Service, metadata: { name: redis, namespace: shop }, spec: { ports: [port: 6379] } }
---
{ kind: Service, metadata: { name: redis, namespace: headless }, spec: { clusterIP: None, ports: [port: 6379] } }
---
kind: List
items:
- ${pod('linked', '')}
- ${pod('unlinked', '').replace('shop', 'headless')}
- { kind: CronJob, metadata: { name: j }, spec: { jobTemplate: { spec: { template: { spec: { initContainers: [name: init] } } } } } }
- { kind: ScaledJob, spec: { jobTargetRef: { template: { spec: { containers: [name: scaled] } } } } }
- { kind: PodTemplate, template: { spec: { containers: [name: template] } } }
- ${pod('misplaced', 'env: [], enableServiceLinks: "false", ')}
`,
  'k8s/stores/more.yml': `{ kind: ConfigMap, metadata: { name: string-data }, stringData: { A: a } }
---
{ kind: ConfigMap, metadata: { name: changed }, data: { A: ~, B: '', ON: x } }
---
{ kind: Job, spec: { completionMode: Indexed, template: { spec: { containers: [name: indexed] } } } }
---
{ kind: CronJob, spec: { jobTemplate: { spec: { completionMode: Indexed, template: { spec: { containers: [name: cron] } } } } } }
`,
  'outside.yaml': pod('symlinked', ''),
  'k8s/two.json': ['first', 'second']
    .map((name) =>
      JSON.stringify({ kind: 'Job', spec: { template: { spec: { containers: [{ name }] } } } }, null, '\t'),
    )
    .join('\n'),
};

describe('envish check:kubernetes', () => {
  let folder, envish, result, targets;
  before(() => {
    ({ folder, envish } = probeProject(NAMES, FILES));
    symlinkSync('../outside.yaml', join(folder, 'k8s/link.yaml'));
    result = envish('check:kubernetes k8s ./k8s/stores/all.yml --json --container *', {
      env: { A: 'local', B: 'local' },
    });
    targets = targetsOf(result);
  });

  Object.entries(CONTAINERS).forEach(([title, [, expected, ...patterns]], index) => {
    it(`works out ${title}`, () => expectObserved(targets[`c${index}`], expected, patterns));
  });

  it('prints no secret', () => expect(result.stdout + result.stderr).not.to.match(/hunter2|aHVudGVy/));

  it('finds containers in lists, CronJobs and JSON', () => {
    expect(targets.init.name).to.equal('CronJob/j/init');
    expect(targets.second).to.include({ file: 'k8s/two.json', line: 21 });
    expect(targets).to.include.keys('scaled', 'template', 'symlinked');
  });

  it('counts JOB_COMPLETION_INDEX as set in an Indexed Job, and in no other', () => {
    expect(targets.indexed.unknown).to.deep.equal(['JOB_COMPLETION_INDEX']);
    expect(targets.cron.unknown).to.deep.equal(['JOB_COMPLETION_INDEX']);
    expect(targets.first.unknown).to.deep.equal([]);
  });

  it("refuses a pod's misplaced and mistyped settings", () => {
    expect(observed(targets.misplaced).messages.join()).to.match(
      /has env on the pod.*enableServiceLinks that is not a/,
    );
  });

  it("sets a link for a Service of the pod's namespace that has an address", () => {
    expect(observed(targets.linked).values).to.deep.equal({ REDIS_PORT: 'tcp://0.0.0.0:6379' });
    expect(targets.linked.issues[0]).to.include({ file: 'k8s/stores/all.yml', line: 22 });
    expect(targets.unlinked.ok).to.equal(true);
  });

  it('suggests a similar name or namespace for an object that is not in the files', () => {
    const input = `{ kind: Pod, metadata: { namespace: shop }, spec: { enableServiceLinks: false, containers: [{ name: typo, ${env(`name: A, ${from('secret', 'valut', 'k')}`, `name: B, ${from('configMap', 'elsewhere', 'k')}`)} }] } }`;
    const { stdout } = envish('check:kubernetes k8s/stores - --container typo --strict', { input });
    expect(stdout).to.include('A is unknown: Secret "valut" is not in the files, but "vault" is');
    expect(stdout).to.include('ConfigMap "elsewhere" in the namespace "other", but not in "shop"');
  });

  it('reads a file however it was saved', () => {
    const forms = Object.values(savedForms(ONE)).map((content, index) => [`saved/${index}.yaml`, content]);
    writeFiles(folder, Object.fromEntries(forms));
    const all = JSON.parse(envish('check:kubernetes saved --json --container one').stdout).targets;
    expect(all.map(({ issues: [{ received, line }] }) => [received, line])).to.deep.equal(
      forms.map(() => ['"café"', 7]),
    );
  });

  const bomb = Array.from({ length: 30 }, (_, index) => `a${index + 1}: &a${index + 1} [*a${index}, *a${index}]`);
  const REFUSED = [
    [2, '<stdin>:2 is a template', 'kind: Pod\n{{- if .Values.on }}\nspec: {}\n{{- end }}'],
    [2, '<stdin>:7 is a template', ONE.replace('café', 'x-{{ .Values.a }}')],
    [2, 'kustomize build', 'apiVersion: kustomize.config.k8s.io/v1beta1\nkind: Kustomization'],
    [1, '<stdin>:4: The file is not valid YAML', 'a: "{{ data }}"\nstringData:\n  k: v\n  j: @hunter2'],
    [1, '<stdin>:2: The file has the escape', 'a: b\nk: "hunter2\\/"'],
    [1, '<stdin>:8: The file has a second object', ONE + ONE],
    [1, 'has an alias', 'k: *hunter2'],
    [1, '<stdin>:3: The file has an alias', 'a: &a x\n---\nb: *a'],
    [1, 'a million values', ['a0: &a0 x', ...bomb].join('\n')],
    [1, 'nests deeper', '['.repeat(100_000)],
    [1, 'Did the command before the pipe fail?', '\n'],
  ];
  for (const [status, words, input] of REFUSED) {
    it(`refuses input: ${words}`, () => {
      expect(envish('check:kubernetes -', { input }))
        .to.include({ status })
        .and.property('stderr')
        .to.include(words)
        .and.not.include('hunter2');
    });
  }
});
