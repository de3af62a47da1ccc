import { join } from 'node:path';
import { expect } from 'chai';
import { writeFiles } from '../support/files.mjs';
import { expectObserved, HIDDEN, observed, probeProject, targetsOf, UNKNOWN } from './probe.mjs';

const SHELL = { S: 'shell', E: '', DB_PASSWORD: 'hunter2', B: 'only for a bare name' };

const INTERPOLATED = {
  '$S ${S} $P': 'shell shell project',
  '${U-x} ${E-x} ${E:-x} ${S:-x}': 'x  x shell',
  '${U+x} ${E+x} ${E:+x} ${S:+x}': ' x  x',
  '${U:-${V:-$S}}${S:-${U:?unused}}': 'shellshell',
  '$$S $1 $(x) $': '$S $1 $(x) $',
  '${U:-{"a":1}}': '{"a":1}',
  $RAW: '$S',
  $COMPOSE_PROJECT_NAME: 'myshop',
  'x${DB_PASSWORD}': HIDDEN,
};

const UNQUOTED = {
  True: 'true',
  '1.0': '1',
  '1.10': '1.1',
  '1e6': '1e+06',
  '010': '8',
  '08': '8',
  '0x1F': '31',
  '1_000': '1000',
  '12345678901234567890123': '1.2345678901234568e+22',
  '2024-01-02': '2024-01-02 00:00:00 +0000 UTC',
};

// Each row has a service's YAML, the variables that it should get, and a pattern for each expected message.
const SERVICES = {
  ...Object.fromEntries([
    ...Object.entries(INTERPOLATED).map(([text, A]) => [text, [`{ environment: { A: '${text}' } }`, { A }]]),
    ...Object.entries(UNQUOTED).map(([text, A]) => [text, [`{ environment: { A: ${text} } }`, { A }, /no quotes/]]),
  ]),
  'plain text': ['{ environment: { A: yes, B: 1:30, C: !!str 010 } }', { A: 'yes', B: '1:30', C: '010' }],
  'more plain text': ['{ environment: { A: -0, B: ! 010 } }', { A: '-0', B: '010' }],
  'tags and escapes': [
    `{ environment: { A: !override 010, B: "\\'", C: !!binary aGk= } }`,
    { A: '010', B: "'", C: 'hi' },
  ],
  'a tag inside !override': ['{ environment: !override { A: !reset null } }', { A: 'null' }],
  '!reset over a merged key': ['{ environment: { <<: *first, A: !reset null } }', { A: 'first', B: 'first' }],
  'a name that starts with x-': ['{ environment: { x-a: x } }', {}, /x-a starts with x-/],
  'a value that extends changes and then restores': [
    '{ extends: changed, environment: [A=a] }',
    { A: 'changed' },
    /A is not set back/,
  ],
  'an env_file that is named again by another path': [
    '{ env_file: [one.env, lib/one.env, ./one.env] }',
    { A: 'one', B: 'one' },
  ],
  'an env_file that is named again by the same path': [
    '{ env_file: [one.env, lib/one.env, one.env] }',
    { A: 'lib', B: 'one' },
  ],
  'an absent file in any format': ['{ env_file: [{ path: no.env, format: json, required: nO }] }', {}],
  'an empty profile': ["{ profiles: [''] }", {}],
  'an unset name': ["{ environment: ['A=x${U}'] }", { A: 'x' }, /A uses \$\{U\}, which is not set/],
  'a dollar in a password': ['{ environment: { MY_TOKEN: pa$sword } }', {}, /^(?!.*sword).*MY_TOKEN has a \$/],
  'a list': [`{ environment: ['A=a=b', 'C="q"', B] }`, { A: 'a=b', B: SHELL.B, C: '"q"' }, /C is in quotes/],
  'a bare name over a file': ['{ env_file: one.env, environment: { A: ~, C: own } }', { B: 'one', C: 'own' }],
  'files in order': [
    '{ env_file: [one.env, two.env, { path: no.env, required: false }], environment: { X: x } }',
    { A: 'one', B: 'two one shell x' },
  ],
  'a shared env_file that refers to environment': [
    '{ env_file: [one.env, two.env], environment: [X=y] }',
    { A: 'one', B: 'two one shell y' },
  ],
  'a shared env_file that refers to another earlier file': [
    '{ env_file: [lib/one.env, two.env] }',
    { A: 'lib', B: 'two lib shell ' },
    /B uses \$X/,
  ],
  'a shared env_file that refers to an unset name': [
    '{ env_file: [one.env, two.env] }',
    { A: 'one', B: 'two one shell ' },
    /B uses \$X/,
  ],
  'a file in the home folder': ['{ env_file: ~/one.env }', { C: 'team' }],
  'a raw file': ['{ env_file: [{ path: two.env, format: raw }] }', { B: 'two $A $S $X' }],
  'merge keys': ['{ environment: { A: own, <<: [*first, *second] } }', { A: 'own', B: 'first', C: 'second' }],
  extends: ['{ extends: { file: lib/base.yaml, service: base }, environment: [B=own] }', { A: 'lib', B: 'own' }],
  'a remote base': [
    '{ extends: { file: "oci://x/y", service: a }, environment: [A=1, B=2] }',
    { A: '1', B: '2', C: UNKNOWN },
  ],
  'a name that the command sets': ['{ command: A=1 node . }', { A: UNKNOWN }],
  'a model': ['{ models: { llm: { endpoint_var: A } } }', { A: UNKNOWN }],
  'a mounted secret': ['{ secrets: [db], environment: [X_FILE=/run/secrets/db] }', {}],
  'an unmounted secret': ['{ environment: [X_FILE=/run/secrets/db] }', {}, /X_FILE names a file .* does not mount/],
};

const FILES = {
  'compose.yaml': `name: My.Shop
x-first: &first { A: first, B: first }
x-second: &second { B: second, C: second }
include: [team/compose.yaml, lib/second.yaml]
services:
${Object.values(SERVICES)
  .map(([text], index) => `  s${index}: ${text}`)
  .join('\n')}
  merged: { environment: { A: a, B: b, C: c }, env_file: one.env }
  listed: { environment: [A=a] }
  changed: { extends: listed, environment: [A=changed] }
  replaced: { environment: [A=a] }
  gone: {}
  pwd: { environment: [A=$PWD] }
  shadowed: { environment: { A: a } }
  included: { environment: [B=parent] }
  debug: { profiles: [debug], image: 'ghcr.io/acme/debug:1' }
`,
  'compose.override.yml': `services:
  merged: { environment: { A: later, B: !reset null }, env_file: !reset [] }
  listed: { environment: { A: !reset null } }
  replaced: { environment: !override [B=b] }
  gone: !reset null
  shadowed: { <<: { environment: { A: !reset null } }, environment: [B=b] }
  changed: { environment: null }
`,
  '.env': "S=file\nP=project\nRAW='$S'",
  'one.env': 'A=one\nB=one',
  'two.env': 'B=two $A $S $X',
  'lib/base.yaml':
    'services: { root: { env_file: one.env } }\n---\nservices: { base: { extends: root, environment: [B=base] } }',
  'lib/second.yaml': 'services: { included: { environment: [A=second] } }',
  'lib/one.env': 'A=lib',
  'team/compose.yaml': 'services: { included: { environment: ["A=$P $T", B=child], env_file: one.env } }',
  'team/.env': 'P=team\nT=team',
  'team/one.env': 'C=team',
  'deep/.keep': '',
};

describe('envish check:compose', () => {
  let folder, envish, targets;
  before(() => {
    ({ folder, envish } = probeProject(['A', 'B', 'C'], FILES));
    targets = targetsOf(envish('check:compose --json --service *', { env: { ...SHELL, HOME: join(folder, 'team') } }));
  });
  const valuesOf = (target) => observed(target).values;

  Object.entries(SERVICES).forEach(([title, [, expected, ...patterns]], index) => {
    it(`works out ${title}`, () => expectObserved(targets[`s${index}`], expected, patterns));
  });

  it('merges the override file and included projects', () => {
    expect(valuesOf(targets.merged)).to.deep.equal({ A: 'later', C: 'c' });
    expect(targets.merged.issues[0]).to.include({ file: 'compose.override.yml', line: 2 });
    expect(valuesOf(targets.replaced)).to.deep.equal({ B: 'b' });
    expect(valuesOf(targets.shadowed)).to.deep.equal({ B: 'b' });
    expect(valuesOf(targets.listed)).to.deep.equal({ A: 'a' });
    expect(targets.listed.warnings[0].problem).to.include('is still set');
    expect(valuesOf(targets.included)).to.deep.equal({ A: 'project team', B: 'parent', C: 'team' });
    expect(targets).to.not.have.any.keys('gone', 'debug');
  });

  it('sets PWD where the shell has not', () => {
    expect(valuesOf(targets.pwd)).to.deep.equal({ A: folder });
  });

  it('ignores the case of a ${name} where the platform is Windows, and prefers an exact match', () => {
    const project = probeProject(['A', 'B', 'C', 'D'], {
      'windows.cjs': "Object.defineProperty(process, 'platform', { value: 'win32' });",
      '.env': 'FROM_FILE=file\nboth=exact',
      'compose.yaml': 'services: { app: { environment: [A=$In_Shell, B=$from_file, C=$both, D] } }',
    });
    const env = { NODE_OPTIONS: '--require ./windows.cjs', IN_SHELL: 'shell', BOTH: 'other', d: 'bare' };
    const { app } = targetsOf(project.envish('check:compose --json', { env }));
    expect(valuesOf(app)).to.deep.equal({ A: 'shell', B: 'file', C: 'exact' });
  });

  it('finds its files upward, or by COMPOSE_FILE, and follows profiles', () => {
    const upward = targetsOf(
      envish('check:compose --json --service debug --service s0', { cwd: join(folder, 'deep') }),
    );
    expect(upward).to.have.keys('debug', 's0');
    expect(upward.s0.issues[0]).to.include({ file: '../compose.yaml', received: '"file file project"' });
    writeFiles(folder, { 'ci.env': 'COMPOSE_FILE=compose.yaml\nCOMPOSE_PROFILES=debug\nS=ci' });
    const named = targetsOf(envish('check:compose --json -e ci.env --service *'));
    expect(named).to.include.keys('gone', 'debug');
    expect(valuesOf(named.s0)).to.deep.equal({ A: 'ci ci ' });
  });

  it('reports all that Compose refuses, in any service, and quotes no secret', () => {
    const input = `services:
  api:
    environment:
      - A=\${U:?ask ops}
      - B: hunter2
      - C =hunter2
      - MY_TOKEN:hunter2\${
  db: { image: '\${E:?}', environment: { A: [hunter2] } }
  web: { enviroment: [A=hunter2], env_file: null, profiles: web }
  lost: { env_file: no.env }`;
    const result = envish('check:compose --json -f - --service api --service lost', { input, env: SHELL });
    const { issues, warnings, unknown } = targetsOf(result).api;
    for (const { message } of [...warnings, ...targetsOf(result).lost.issues]) {
      expect(message).to.match(/:10: .* names "no.env", which does not exist/);
    }
    expect(warnings).to.have.lengthOf(1);
    expect(targetsOf(result).lost.issues).to.have.lengthOf(1);
    expect(issues.map(({ line }) => line).sort()).to.deep.equal([4, 5, 6, 7, 8, 8, 9, 9, 9]);
    expect(issues[0]).to.include({ variable: 'A', code: 'missing', hint: 'ask ops' });
    expect(result.status).to.equal(1);
    expect(unknown).to.deep.equal([]);
    expect(result.stdout).not.to.include('hunter2');
  });

  const doubling = (line) => Array.from({ length: 30 }, (_, index) => line(index));
  const BROKEN = {
    'extends itself, in a cycle': { 'c.yaml': 'services: { a: { extends: b }, b: { extends: a } }' },
    'includes "bad/c.yaml", in a cycle': { 'c.yaml': 'include: [d.yaml]', 'd.yaml': 'include: [c.yaml]' },
    'repeats a key': { 'c.yaml': 'services: { a: { environment: { A: 1, A: 2 } } }' },
    'has a key that is not text': { 'c.yaml': 'services: { a: { environment: { 80: x } } }' },
    'has an empty document': { 'c.yaml': 'services: { a: {} }\n---\n' },
    'is not UTF-8': { 'c.yaml': Buffer.from('services: { a: {} } # é', 'latin1') },
    'five million values': Object.fromEntries([
      ['c.yaml', 'include: [0.yaml]'],
      ...doubling((index) => [`${index}.yaml`, `include: [${index + 1}.yaml, ${index + 1}.yaml]`]),
      ['30.yaml', '{}'],
    ]),
    'five million values through its references': {
      'c.yaml': 'services: { a: {} }',
      '.env': [`A=${'x'.repeat(500_000)}`, ...Array.from({ length: 1000 }, (_, index) => `A${index}=$A`)].join('\n'),
    },
    'grows past the limit': { '.env': ['A=x', ...doubling(() => 'A=$A$A')].join('\n') },
  };
  for (const [words, files] of Object.entries(BROKEN)) {
    it(`refuses a project: ${words}`, () => {
      writeFiles(join(folder, 'bad'), files);
      expect(envish('check:compose -f bad/c.yaml')).to.include({ status: 1 }).and.property('stderr').to.include(words);
    });
  }
});
