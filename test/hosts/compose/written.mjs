const app = (keys, rest = '') => `services:\n  app: { image: x, ${keys} }\n${rest}`;
const setting = (text) => app(`environment: [A=${text}]`);
const block = (lines) =>
  `services:\n  app:\n    image: x\n    environment:\n      ${lines.replaceAll('\n', '\n      ')}\n`;
const project = (main, files, args = '', more = {}) => ({
  files: { 'compose.yaml': main, ...files },
  args: args.split(' ').filter(Boolean),
  ...more,
});
const overridden = (first, second) => project(first, { 'compose.override.yaml': second });
const withFile = (key, content = 'A=1') => project(app(`env_file: ${key}`), { 'a.env': content, 'sub/a.env': 'A=2' });
const laterBlock = (lines) => overridden(setting('1'), block(lines));
const laterFile = (key) =>
  project('', { ...withFile('[a.env, sub/a.env]').files, 'compose.override.yaml': app(`env_file: ${key}`) });
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

const NAMED = app('environment: [A=$COMPOSE_PROJECT_NAME, COMPOSE_PROJECT_NAME]');
const PROFILED = app('environment: [A=$P]', '  debug: { image: x, profiles: [debug] }\n');
const OTHER = { 'sub/other.yaml': app('environment: [B=$P $Q]'), 'sub/.env': 'P=sub\nQ=sub' };

const ENVIRONMENTS = [
  ...[
    'A: |\n  x\n  $S',
    'A: >-\n  x\n  y\n\n  z',
    'A: |+\n  x\n',
    'A: x\n  y',
    'A: "x\\\n  y"',
    "A: 'it''s'",
    'A: x #c',
  ],
  ...[
    'A: "\\e\\x41\\u00e9\\_\\\\/"',
    'A: "\\/"',
    'A: .inf',
    'A: -0',
    'A: ! 010',
    'A: !!int -0',
    'A: <<',
    'A: "\\q"',
    'A: "\\\'"',
    'A: a: b',
    'A: @x',
    'A: `x',
    'A: %x',
    'A: *x',
    'A: !x',
    'A: &x',
  ],
  ...['A:\tx', 'A:1', 'A: x\x85y', 'A: x\u2028y', 'A: x\x01', 'A: "\\0"', 'A: "\\ud83d\\ude00"'],
  ...[
    'A: [1]',
    'A: {b: 1}',
    'A: []',
    'A: {{ x }}',
    'A: 1\nA: 2',
    'A: !!binary aGk=',
    'A: !!timestamp 2024-01-02',
    'A: !!int "1"',
  ],
  ...['1: x', 'true: x', '~: x', '1.5: x', '"1": x', 'on: x', '"": x', '$S: x', 'x-a: x', 'a.b: x'],
  ...[
    '- 1',
    '- true',
    '- ~',
    '- A: 1',
    '- [A]',
    '- ""',
    '- =x',
    '- A =x',
    '- " A=x"',
    '- "A "',
    '- A= x',
    '- A=1\n- A=1',
  ],
  ...[
    '- A=1\n- A',
    '- S\n- S=1',
    '- $S=1',
    '- ${U:-A=1}',
    '- ${U}',
    '- ${U:-S}',
    '- !reset A=1',
    '- A="x"',
    '- A=a: b',
    '- 2024-01-02',
  ],
  ...[
    'A=1',
    '',
    '$S',
    '<<: { A: 1 }\n<<: { B: 1 }',
    '<<: x',
    '"<<": x',
    '<<: []',
    '<<: ~',
    '? A',
    'A: !reset',
    'A: !override',
  ],
];

const ENV_FILES = [
  ...[
    'a.env',
    '[a.env, a.env]',
    '[a.env, sub/a.env, a.env]',
    '[a.env, sub/a.env, ./a.env]',
    'sub',
    'no.env',
    '~/home.env',
    '""',
  ],
  ...[
    '[]',
    '~',
    '1',
    '[1]',
    '[~]',
    '{ path: a.env }',
    '[{ required: false }]',
    '[{ path: a.env, other: 1 }]',
    '/dev/null',
    '"${U:-a.env}"',
  ],
  ...[
    '[{ path: a.env, format: json }]',
    '[{ path: a.env, format: "" }]',
    '[{ path: a.env, format: .env }]',
    '[{ path: no.env, format: json, required: false }]',
  ],
  ...['false', '"false"', 'no', '"${U:-false}"', 'FALSE', 'nO', '0', '"0"', 'maybe', '~'].flatMap((flag) => [
    `[{ path: no.env, required: ${flag} }]`,
    `[{ path: a.env, required: ${flag} }]`,
  ]),
  ...[
    '[{ path: sub, required: false }]',
    '[no.env, { path: no.env, required: false }]',
    '[{ path: a.env/x, required: false }]',
  ],
];

const CONTENTS = {
  'the lines in the manual': 'A="a b"\nB=a#b\nC=a # note\nD=${S}\nE: a\nF="x" # c\nG="x\\ny"\nexport H=1',
  'UTF-16': utf16('A=1'),
  'Windows-1252 in a comment': Buffer.from('B=1\n# é\n', 'latin1'),
  'two marks': '\ufeff\ufeffA=1',
  'a mark on a later line': 'A=1\n\ufeffB=2',
  'Windows-1252 in a name': Buffer.from('é=1\n', 'latin1'),
  'CR alone': 'A=1\rB=2\r',
  'a long line': `A=${'x'.repeat(70_000)}`,
  nothing: '',
  'a last bare name': 'A=1\nS',
};

const BUILD_FILES = {
  ...Object.fromEntries(
    ['', 'sub/', 'sub/sub/']
      .flatMap((folder) => [`${folder}Dockerfile`, `${folder}other`])
      .map((file) => [file, `FROM x\nENV WHICH=${file}`]),
  ),
  '.env': 'P=project',
};
const BUILDS = [
  ...['.', 'sub', '{}', '{ dockerfile: sub/other }', '{ context: sub, dockerfile: other }', '{ context: !reset null }'],
  ...['[A=1, S, P, U]', '{ A: 1.10, B: true, C: "", S: ~, U: ~ }', '{ A: "$S ${U:-x}" }', '[A: 1]', '["A=${U:?}"]'].map(
    (args) => `{ args: ${args} }`,
  ),
  ...['!reset null', '!override { context: . }', '{ args: !reset [] }', '{ args: !override [C=3] }'],
  '{ args: { A: !reset null } }',
];
const FIRST_BUILD = app('build: { context: sub, dockerfile: other, args: { A: a, B: b } }');

const each = (texts, title, make) =>
  Object.fromEntries(texts.map((text) => [`${title} ${JSON.stringify(text)}`, make(text)]));

/** Edge cases, by their titles. */
export const WRITTEN = {
  ...each(ENVIRONMENTS, 'environment', (text) => project(block(text))),
  ...each(
    ['', 'A:', 'A: !override', 'A: !reset', 'x-a: x', '- A', '- A=2\n- A=1', '- "A "'],
    'later environment',
    laterBlock,
  ),
  ...each(BUILDS, 'build', (text) => project(app(`build: ${text}`), BUILD_FILES)),
  ...each(BUILDS, 'later build', (text) =>
    project(FIRST_BUILD, { ...BUILD_FILES, 'compose.override.yaml': app(`build: ${text}`) }),
  ),
  ...each(BUILDS, 'build of a base file', (text) =>
    project(app('extends: { file: sub/base.yaml, service: app }'), {
      ...BUILD_FILES,
      'sub/base.yaml': app(`build: ${text}`),
    }),
  ),
  ...each(BUILDS.slice(0, 5), 'build of an included file', (text) =>
    project('include: [sub/base.yaml]', { ...BUILD_FILES, 'sub/base.yaml': app(`build: ${text}`) }),
  ),
  PWD: project(app('environment: [A=$PWD, PWD]'), { '.env': 'PWD=other' }),
  ...each(ENV_FILES, 'env_file', withFile),
  ...each(['~', '[]', 'a.env', './a.env', '[!reset a.env]'], 'later env_file', laterFile),
  ...each(Object.keys(CONTENTS), 'an env_file with', (title) => withFile('a.env', CONTENTS[title])),
  ...each(Object.keys(CONTENTS), 'a raw env_file with', (title) =>
    withFile('[{ path: a.env, format: raw }]', CONTENTS[title]),
  ),

  'a file with a mark and CRLF': project(`\ufeff${block('A: |\n  x\n  y').replaceAll('\n', '\r\n')}`),
  'a file in UTF-16': project(utf16(setting('é'))),
  'a file in UTF-16 with no mark': project(utf16(setting('1')).subarray(2)),
  'a file in Windows-1252': project(Buffer.from(setting('é'), 'latin1')),
  'a file in JSON': project('{\n\t"services": {"app":{"image":"x","environment":{"A":1.0}}}\n}'),
  'two documents': project(`${setting('1')}---\n${app('environment: [B=2]')}`),
  'an empty last document': project(`${setting('1')}---\n`),
  'an anchor from an earlier document': project(`x-a: &a [A=1]\n---\n${app('environment: *a')}`),
  'an anchor with !reset': overridden(
    app('environment: { A: 1, B: 2 }'),
    `x-a: &a { A: !reset ~ }\n${app('environment: { <<: *a }')}`,
  ),
  'anchors with !reset': overridden(
    app('environment: { A: 1, B: 2 }'),
    `x-a: &a { A: !reset ~ }\n${app('environment: { <<: [*a] }')}`,
  ),
  '!reset in an anchor that is beaten': overridden(
    app('environment: { A: 1 }'),
    `x-a: &a { environment: { A: !reset ~ } }\n${app('<<: *a, environment: [B=2]')}`,
  ),
  '!reset over an anchor': project(`x-a: &a { A: 1 }\n${app('environment: { <<: *a, A: !reset ~ }')}`),
  '!reset of all services': overridden(setting('1'), 'services: !override { b: { image: x } }'),
  '!reset inside !override': overridden(setting('1'), app('environment: !override { A: !reset null, B: !reset x }')),
  '!reset of a name with a dot': overridden(app('environment: { a.b: 1 }'), app('environment: { a.b: !reset ~ }')),
  '!reset of *': overridden(app('environment: { A: 1 }'), app('environment: { "*": !reset ~ }')),
  ...each(
    [
      '',
      '# c',
      '{}',
      'services:',
      'services: {}',
      'services: { app: }',
      'services: { app: {} }',
      'services: []',
      'services: { app: x }',
      '[]',
    ],
    'an override of',
    (text) => overridden(setting('1'), text),
  ),
  ...each(
    [
      'enviroment: [A=1]',
      'env: [A=1]',
      'env-file: a.env',
      'x-env: [A=1]',
      'labels: ["a=${U:?}"]',
      'x-a: "${"',
      'profiles: a',
      'profiles: []',
      'profiles: [""]',
      'profiles: ["$U"]',
      'profiles: ["*"]',
    ],
    'a service with',
    (text) => project(app(text)),
  ),
  'a failure that is overridden': overridden(block('A: ${U:?}'), setting('1')),
  'a value that is set back': project(
    `${setting('1')}  b: { extends: app, environment: [A=2] }\n  c: { extends: b, environment: [A=1] }`,
  ),
  'a missing env_file in another service': project(app('', '  b: { image: x, env_file: no.env }')),
  'a missing env_file in a service that is off': project(app('', '  b: { image: x, env_file: no.env, profiles: [b] }')),
  'a failure in a service that is off': project(app('', '  b: { image: "${U:?}", profiles: [b] }')),
  'a service called x-a': project(app('', '  x-a: { image: x, environment: [A=1] }')),

  ...each(
    [
      'b',
      '{ service: b }',
      '{ file: compose.yaml, service: b }',
      '{ file: sub/other.yaml, service: app }',
      '{ file: sub/other.yaml }',
      '{ file: no.yaml, service: b }',
      'app',
      'none',
      '~',
      '"${U:-b}"',
      '{ file: "", service: b }',
      '{ file: ~, service: b }',
      '{ file: sub/two.yaml, service: app }',
      '{ file: sub/two.yaml, service: first }',
      '{ file: sub/chain.yaml, service: app }',
      '{ file: sub/chain.yaml, service: bare }',
    ],
    'extends',
    (text) =>
      project(app(`extends: ${text}`, '  b: { image: x, environment: [B=1] }'), {
        ...OTHER,
        'sub/two.yaml': `${app('environment: [A=1]', '  first: { environment: [A=1] }\n')}---\n${app('environment: [B=2]')}`,
        'sub/chain.yaml': app('extends: { file: deep/base.yaml, service: app }', '  bare:'),
        'sub/deep/base.yaml': app('env_file: a.env'),
        'sub/deep/a.env': 'A=deep',
      }),
  ),
  'extends of a service in an earlier file': overridden(setting('1'), 'services: { b: { extends: app } }'),
  'extends of an included service': project('include: [sub/other.yaml]\nservices: { b: { extends: app } }', OTHER),
  ...each(
    [
      '[sub/other.yaml]',
      'sub/other.yaml',
      '[no.yaml]',
      '[sub]',
      '[compose.yaml]',
      '[sub/other.yaml, sub/other.yaml]',
      '[{ path: sub/other.yaml, env_file: no.env }]',
      '[{ path: sub/other.yaml, env_file: /dev/null }]',
      '[{ path: sub/other.yaml, env_file: [] }]',
      '[{ path: sub/other.yaml, project_directory: . }]',
      '[{ path: sub/other.yaml, project_directory: none }]',
      '["${U:-sub}/other.yaml"]',
      '[]',
      '~',
      '[sub/outer.yaml]',
      '[sub/nested.yaml]',
      '[sub/bare.yaml]',
    ],
    'include',
    (text) =>
      project(`include: ${text}\n${app('env_file: top.env')}`, {
        ...OTHER,
        '.env': 'P=top',
        'top.env': 'T=$Q',
        'sub/outer.yaml': 'include: [other.yaml]',
        'sub/nested.yaml': 'include: [{ path: other.yaml, env_file: .env }]',
        'sub/bare.yaml':
          'services: { b: { image: x, environment: { Q: }, }, c: { image: x, environment: [Q] }, d: { image: x, env_file: ../top.env } }',
      }),
  ),

  ...each(['', '--profile debug', '--profile *', '--profile other'], 'COMPOSE_PROFILES and', (args) =>
    project(PROFILED, { '.env': 'COMPOSE_PROFILES=a, debug' }, args),
  ),
  ...each(['', '-p given', '-p Not.Valid', '--project-directory My.Dir'], 'a project name from', (args) =>
    project(NAMED, { 'My.Dir/compose.yaml': NAMED }, args),
  ),
  ...each(
    ['name: My.Shop', 'name: $S', 'name: $U', 'name: _-a', 'name: "..."', 'name: a$COMPOSE_PROJECT_NAME'],
    'a project with',
    (text) => project(`${text}\n${NAMED}`),
  ),
  ...each(['shop', 'My.Shop', ''], 'COMPOSE_PROJECT_NAME', (text) =>
    project(`name: own\n${NAMED}`, { '.env': `COMPOSE_PROJECT_NAME=${text}` }),
  ),
  ...each(
    [
      'compose.yaml:sub/other.yaml',
      'sub/other.yaml',
      'sub/other.yaml:compose.yaml',
      'no.yaml',
      '',
      'compose.yaml:',
      'compose.yaml: sub/other.yaml',
      'compose.yaml,sub/other.yaml\nCOMPOSE_PATH_SEPARATOR=,',
    ],
    'COMPOSE_FILE',
    (text) => project(PROFILED, { ...OTHER, '.env': `P=top\nCOMPOSE_FILE=${text}` }),
  ),
  ...each(
    [
      '-f sub/other.yaml',
      '-f sub/other.yaml --project-directory .',
      '--project-directory sub',
      '--env-file sub/.env',
      '--env-file no.env',
      '--env-file sub',
      '--env-file /dev/null',
      '--env-file .env --env-file sub/.env',
      '-f compose.yaml -f compose.yaml',
      '-f sub',
      '--project-directory none',
    ],
    'the flags',
    (args) => project(PROFILED, { ...OTHER, '.env': 'P=top' }, args),
  ),
  ...each(
    [
      'COMPOSE_FILE=sub/other.yaml',
      'COMPOSE_ENV_FILES=.env,sub/.env',
      'COMPOSE_ENV_FILES=no.env',
      'COMPOSE_DISABLE_ENV_FILE=1',
      'COMPOSE_DISABLE_ENV_FILE=false',
      'COMPOSE_DISABLE_ENV_FILE=yes',
      'COMPOSE_DISABLE_ENV_FILE=',
      'P=',
      'p=lower',
    ],
    'a shell with',
    (text) => project(PROFILED, { ...OTHER, '.env': 'P=top' }, '', { env: Object.fromEntries([text.split('=')]) }),
  ),
  'a folder below the project': project(PROFILED, { ...OTHER, '.env': 'P=top' }, '', { cwd: 'sub' }),
  'COMPOSE_FILE above': project(PROFILED, { ...OTHER, '.env': 'COMPOSE_FILE=sub/other.yaml', 'deep/.keep': '' }, '', {
    cwd: 'deep',
  }),
  'a folder called .env': project(PROFILED, { '.env/a': '' }),
  ...Object.fromEntries(
    [
      ['compose.yaml', 'compose.yml'],
      ['compose.yml', 'docker-compose.yml'],
      ['docker-compose.yaml', 'docker-compose.yml'],
      ['docker-compose.yml', 'compose.override.yaml'],
      ['compose.yaml', 'docker-compose.override.yml', 'docker-compose.override.yaml'],
      ['compose.yaml', 'compose.override.yml', 'compose.override.yaml'],
    ].map((names) => [
      names.join(' beside '),
      { files: Object.fromEntries(names.map((name) => [name, setting(name)])) },
    ]),
  ),
};

/** Compose takes these, mostly to garble them, and envish reports them. */
export const STRICTER = {
  ...each(['A: x\xa0', 'A=B: x', '"A ": x'], 'environment', (text) => project(block(text))),
  ...each(['A: [1]', 'A: { b: 1 }', 'A: .inf', 'A=1', '"": x'], 'later environment', laterBlock),
  'a number for a later env_file': laterFile('1'),
  'a NUL in an env_file': withFile('a.env', 'A=a\0b'),
  'a bad item that is overridden': overridden(block('- A =1'), app('environment: !override [A=1]')),
  'an include with no path': project(`include: [{}]\n${setting('1')}`),
};

/** Compose refuses these for reasons that have nothing to do with variables. */
export const UNCHECKED = {
  'no image': project('services: { app: {} }'),
  'an unknown key': project(app('colour: red')),
  'an unknown dependency': project(app('depends_on: [db]')),
  'extensions that do not merge': overridden(`x-a: [1]\n${setting('1')}`, 'x-a: { b: 1 }'),
};
