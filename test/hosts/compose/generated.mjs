import fc from 'fast-check';

export const SHELL = { S: 'shell', E: '' };

const oneOf = (...choices) => fc.constantFrom(...choices);
const joined = (part, maxLength, separator = '') =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator));
const inRow = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));
const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 9 }, { arbitrary: rare, weight: 1 });
const some = (parts) => fc.record(parts, { requiredKeys: [], noNullPrototype: true });
const flow = (entries) =>
  `{ ${Object.entries(entries)
    .map(([key, text]) => `${key}: ${text}`)
    .join(', ')} }`;
const serviceWith = (text) => `services:\n  app:\n    image: x\n    ${text}\n`;

const name = oneOf('A', 'B', 'C');
const reference = oneOf('S', 'E', 'U', 'A', 'B', 'P');
const { template } = fc.letrec((tie) => ({
  template: joined(tie('piece'), 3),
  piece: fc.oneof(
    { maxDepth: 3 },
    oneOf('x', ' ', '-', ':', '?', '+', '{', '}', '{}', '$', '$$', '$1', '\n', 'é', '#', '\\'),
    inRow('$', reference),
    inRow('${', reference, mostly(oneOf('}'), oneOf('', ':}', ' }', '=x}', '/x}'))),
    inRow('${', reference, mostly(oneOf('-', ':-', '+', ':+'), oneOf('?', ':?')), tie('template'), '}'),
  ),
}));

const escape = inRow('\\', oneOf(...'abcfnrtvx0$"\'\\ \n', '0101', '012', '0377', '0400', '08', 'u00e9'));
const text = joined(
  fc.oneof(template, escape, oneOf('a b', ' #', '\t#', '=', '"', "'", '`', '\r', '\xa0', '\u2003')),
  3,
);
const envLine = mostly(
  inRow(
    mostly(oneOf('', '', 'export ', '  '), oneOf('export\t', 'export', '\ufeff', '\xa0', '\x85', 'export\n', '\f')),
    mostly(name, oneOf('a.b', 'a-b', 'a[0]', '1A', 'É', 'A B', 'A\tB', '', 'A$', '"A"')),
    oneOf('=', '=', '=', ' = ', ': ', ':', '=\t'),
    fc.oneof(
      text.map((each) => each.replaceAll('\n', '')),
      inRow('"', text, '"'),
      inRow("'", text, "'"),
    ),
    mostly(oneOf('', '', ' ', ' # c'), oneOf('#c', ' B=2', 'x', '\x85', '\ufeff')),
  ),
  oneOf('', '# c', ' # c="', 'S', 'U', 'A', 'S ', 'export S', 'export', 'S # c', ';c'),
);
const envFile = oneOf('\n', '\n', '\r\n').chain((end) =>
  inRow(mostly(oneOf(''), oneOf('\ufeff')), joined(envLine, 3, end), oneOf('', end)),
);

const rawLine = mostly(
  inRow(
    oneOf('', ' ', '\x85'),
    name,
    '=',
    text.map((each) => each.replaceAll('\n', '')),
  ),
  envLine,
);

const digits = oneOf(
  '0',
  '1',
  '7',
  '8',
  '00',
  '10',
  '755',
  '1_0',
  '_',
  '123456',
  '1234567',
  '9'.repeat(19),
  '9'.repeat(21),
);
const two = oneOf('1', '01', '02', '12', '13', '30', '00');
const scalar = fc.oneof(
  inRow(oneOf('', '', '-', '+'), oneOf('', '', '0', '0x', '0o', '0b', '0X', '.'), digits),
  inRow(
    oneOf('', '-', '+'),
    digits,
    oneOf('.', ''),
    oneOf('', '0', '10', '0001', '0_1'),
    oneOf('', 'e3', 'E-7', 'e+21', 'e999'),
  ),
  inRow(
    inRow(oneOf('2024', '0001', '1999'), '-', two, '-', two),
    fc.oneof(
      oneOf(''),
      inRow(
        oneOf('T', 't', ' '),
        two,
        ':',
        two,
        ':',
        two,
        oneOf('', '.5', '.120'),
        oneOf('', 'Z', '+02:00', '-00:00', ' Z'),
      ),
    ),
  ),
  oneOf(...'true True TRUE tRue false yes No on OFF y ~ null Null nULL .Nan 1:30 1.2.3 << = 1,000'.split(' ')),
);
const tagged = inRow(
  mostly(oneOf(''), oneOf('!!str ', '!!int ', '!!float ', '!!bool ', '!!null ', '! ', '!other ', '!override ')),
  scalar,
);

/** Each file's values carry its mark, so that the result shows which one won. */
function serviceOf(mark, bases) {
  const tag = mostly(oneOf(''), oneOf('!override ', '!reset '));
  const value = oneOf(mark, mark, `"${mark} $P"`, '"$S"', 'null', '""', '1.10', '!reset null', `!override ${mark}`);
  const map = some({ A: value, B: value, P: value, '<<': oneOf('*one', '[*two, *one]') }).map(flow);
  const item = inRow(oneOf('A', 'B', 'C', 'P'), oneOf('', `=${mark}`, `=${mark}`, '=$P', '='));
  const file = oneOf(
    'one.env',
    './one.env',
    'two.env',
    '{ path: raw.env, format: raw }',
    '{ path: no.env, required: false }',
  );
  const keys = some({
    environment: inRow(tag, mostly(fc.oneof(map, inRow('[', joined(item, 3, ', '), ']')), oneOf('[]', '{}'))),
    env_file: inRow(tag, fc.oneof(oneOf('one.env', 'two.env'), inRow('[', joined(file, 3, ', '), ']'))),
    ...(bases.length > 0 && { extends: oneOf(...bases) }),
  });
  const rare = mostly(fc.constant({}), some({ profiles: inRow(tag, oneOf('[on]', '[off]')), '<<': oneOf('*service') }));
  return fc.tuple(keys, rare).map(([usual, others]) => flow({ image: 'x', ...usual, ...others }));
}

function composeFile(mark, bases = [], head = oneOf('')) {
  const tag = mostly(oneOf(''), oneOf('', '!override ', '!reset '));
  return inRow(
    head,
    `x-one: &one { A: ${mark}1, C: ${mark}1 }\nx-two: &two { B: ${mark}2, C: ${mark}2 }\n`,
    inRow(`x-${mark}: &service `, serviceOf(`${mark}3`, []), '\nservices:\n'),
    inRow('  a: ', serviceOf(`${mark}a`, bases), '\n'),
    inRow('  b: ', serviceOf(`${mark}b`, [...bases, 'a']), '\n'),
    fc.oneof(oneOf(''), inRow('  c: ', tag, serviceOf(`${mark}c`, [...bases, 'a', 'b']), '\n')),
  );
}

const envFilesIn = (folder, mark) => ({
  [`${folder}.env`]: oneOf('', `P=${mark}`, `P=${mark}\nB=${mark}`),
  [`${folder}one.env`]: oneOf(`A=${mark}1\nC=${mark}1`, `C=${mark}1 $A\nP\n`),
  [`${folder}raw.env`]: oneOf(`A="${mark} $P"\nP`),
  [`${folder}two.env`]: oneOf(`C="${mark}2 $C"\nB=$P`, `A=${mark}2`),
});
const bases = ['{ file: lib/base.yaml, service: base-a }', '{ file: lib/base.yaml, service: base-b }'];
const include = oneOf(
  '',
  '',
  'include: [team/compose.yaml]\n',
  'include: [{ path: team/compose.yaml, project_directory: lib }]\n',
  'include: [{ path: [team/compose.yaml, lib/more.yaml], env_file: lib/.env }]\n',
  'include: [team/compose.yaml, lib/more.yaml]\n',
);
const caseOf = (files, args = fc.constant([])) => fc.record({ files: fc.record(files), args, env: fc.constant(SHELL) });

/** Arbitrary cases, by their subject. */
export const GENERATED = {
  interpolation: caseOf({
    'compose.yaml': template.map((each) => serviceWith(`environment: { A: ${JSON.stringify(each)} }`)),
    '.env': oneOf("P='$S}'"),
  }),
  env_file: caseOf({ 'compose.yaml': oneOf(serviceWith('env_file: app.env')), 'app.env': envFile }),
  'raw env_file': caseOf({
    'compose.yaml': oneOf(serviceWith('env_file: [{ path: app.env, format: raw }]')),
    'app.env': joined(rawLine, 3, '\n'),
  }),
  '.env': caseOf({ 'compose.yaml': oneOf(serviceWith('environment: [A, B, C]')), '.env': envFile }),
  'unquoted values': caseOf({
    'compose.yaml': tagged.map((each) => serviceWith(`environment:\n      A: ${each}`)),
    'compose.override.yaml': oneOf('services: {}', serviceWith('environment: [B=b]')),
  }),
  merging: caseOf(
    {
      'compose.yaml': composeFile('main', bases, include),
      'compose.override.yaml': composeFile('over', bases),
      'lib/more.yaml': composeFile('more'),
      'lib/base.yaml': composeFile('base').map((text) => text.replace(/(?<=^ {2}|extends: )[abc]\b/gm, 'base-$&')),
      'team/compose.yaml': composeFile('team'),
      ...envFilesIn('', 'top'),
      ...envFilesIn('lib/', 'lib'),
      ...envFilesIn('team/', 'team'),
    },
    oneOf(
      '--profile on',
      '-f compose.yaml',
      '-f compose.yaml -f lib/more.yaml -f compose.override.yaml',
      '-f lib/more.yaml -f team/compose.yaml --profile *',
      '--env-file lib/.env --env-file team/.env',
    ).map((line) => line.split(' ')),
  ),
};
