import { inspect } from 'node:util';
import { expect } from 'chai';
import dotenv from 'dotenv';
import dotenvExpand from 'dotenv-expand';
import { createEnv, defineSchema, SourceError } from 'envish';
import fc from 'fast-check';
import { fileWith, savedForms } from '../support/files.mjs';
import { thrownBy } from '../support/outcomes.mjs';

/** `contents` is the text of one file, or of several. */
function expand(contents, from = {}) {
  const warnings = [];
  const envFiles = [contents].flat().map((content) => fileWith(content));
  const onWarning = ({ line, variable, problem }) => warnings.push([line, variable, problem].filter(Boolean).join(' '));
  return { values: createEnv(from, { envFiles, expand: true, onWarning }).toObject(), warnings };
}

function refusalOf(contents, from) {
  const error = thrownBy(() => expand(contents, from));
  expect(error).to.be.instanceOf(SourceError);
  return error.issues[0];
}

function linesOf(count, lineAt) {
  return Array.from({ length: count }, (_, index) => lineAt(index + 1));
}

describe('expand', () => {
  const outer = { SET: 'v', EMPTY: '', DOLLARS: '${SET} $SET \\$ $&', _: '/bin/node', 'a.b': 'dotted' };

  it('reads each form of reference, with no warning', () => {
    const cases = [
      ['${SET}/$SET/${a.b}', 'v/v/dotted'],
      ['"${SET} $SET"', 'v v'],
      ['`${SET}`', 'v'],
      ['${SET:-x},${EMPTY:-x},${UNSET:-x},${UNSET:-}', 'v,x,x,'],
      ['${SET-x},${EMPTY-x},${UNSET-x}', 'v,,x'],
      ['${SET:+x},${EMPTY:+x},${UNSET:+x}', 'x,,'],
      ['${SET+x},${EMPTY+x},${UNSET+x}', 'x,x,'],
      ['${SET:?why},${EMPTY?why}', 'v,'],
      ['${UNSET:-${EMPTY:-a-${SET:+b+$SET}}}', 'a-b+v'],
      ['${SET:-${UNSET:?not looked at}${UNSET}}', 'v'],
      ['${UNSET:-{"a":{"b":1}}}|${SET:-{"a":1}}|{$SET}}', '{"a":{"b":1}}|v|{v}}'],
      ['\\$SET \\${SET} ${UNSET:-\\$SET}', '$SET ${SET} $SET'],
      ["'${SET} $SET ${'", '${SET} $SET ${'],
      ["  '$SET' # note", '$SET'],
      ["'it's $SET'", "it's $SET"],
      ['"\'$SET\'"', "'v'"],
      ["'a\n$SET'", 'a\n$SET'],
      ['red$fox', 'red$fox'],
      ['$2b$10$abc$$1$_!$', '$2b$10$abc$$1$_!$'],
      ['$(echo $SET) `id`', '$(echo v) `id`'],
      ['${DOLLARS}', outer.DOLLARS],
      ['$constructor${toString:-x}', '$constructorx'],
    ];
    const { values, warnings } = expand(cases.map(([text], index) => `V${index}=${text}`).join('\n'), outer);
    expect(cases.map(([text], index) => [text, values[`V${index}`]])).to.deep.equal(cases);
    expect(warnings).to.deep.equal([]);
  });

  it('is off by default', () => {
    const env = createEnv(outer, { envFiles: fileWith('A=${SET} \\$ ${') });
    expect(env.get('A')).to.equal('${SET} \\$ ${');
  });

  for (const [form, content] of Object.entries(savedForms('A=${B}é\nB=\'$C\'\nC="${UNSET:-a\nb}"\nD=$C\n'))) {
    it(`expands a file saved as ${form}`, () => {
      expect(expand(content).values).to.deep.equal({ A: '$Cé', B: '$C', C: 'a\nb', D: 'a\nb' });
    });
  }

  it('expands to the value in effect, and does not check an overridden line', () => {
    const files = ['URL=${HOST}:${PORT}\nHOST=a\nPORT=${NONE:?}\nREAL=${', 'PORT=2\nHOST=b'];
    expect(expand(files, { HOST: 'c', REAL: '$PORT' })).to.deep.equal({
      values: { URL: 'c:2', HOST: 'c', PORT: '2', REAL: '$PORT' },
      warnings: [],
    });
  });

  it('follows the environment as it changes', () => {
    const from = {};
    const env = createEnv(from, { envFiles: fileWith('URL=//${HOST}\nHOST=${NAME:-a}'), expand: true });
    const seen = [{}, { NAME: 'b' }, { HOST: 'c' }].map((change) => Object.assign(from, change) && env.string('URL'));
    expect(seen).to.deep.equal(['//a', '//b', '//c']);
  });

  it('gives a name that refers to itself the value that it overrides', () => {
    expect(expand(['P=/a', 'P=${P}:/b', 'P=$P:/c']).values.P).to.equal('/a:/b:/c');
    expect(expand('P=${P}:/b', { P: '/real' }).values.P).to.equal('/real');
    expect(expand('PORT=${PORT:-3000}\nP=${P:+$P:}/b').values).to.deep.equal({ PORT: '3000', P: '/b' });
  });

  it('warns of an unset name and a misread \\$, and shows no piece of a secret', () => {
    const lines = [
      'A=<${HOST}${HOST}>',
      'B=http://$HOST/',
      'DB_PASSWORD=x${hunter2}$HUNTER',
      'API_TOKEN=${CI_TOKEN}',
      "C='pa\\$word'",
      'D=C:\\Users\\${A}',
      "E='C:\\$Recycle.Bin'",
      'F="pa\\\\$word"',
    ];
    const { values, warnings } = expand(lines.join('\n'));
    expect(values).to.include({ A: '<>', B: 'http://$HOST/', C: 'pa\\$word', F: 'pa\\$word' });
    expect(warnings).to.deep.equal([
      '1 A refers to HOST, which is not set',
      '2 B has a $NAME that is not set, and so stays as text',
      '3 DB_PASSWORD refers to a variable, which is not set',
      '4 API_TOKEN refers to CI_TOKEN, which is not set',
      '5 C has \\$ in single quotes, which keep the backslash',
      '6 D is a path that loses the backslash of \\$',
    ]);
    expect(expand(`A=${linesOf(500, (n) => `\${N${n}}`).join('')}`).warnings).to.have.length(101);
  });

  it('refuses with the file, the line and the cause, and quotes no value', () => {
    const cases = [
      ['A=hunter2${B}\nB=${C}\nC=$A', 'file-malformed', 'A is in a cycle of references: A → B → C → A.'],
      ['P=${P}:hunter2', 'file-malformed', 'P is in a cycle of references: P → P. Neither the environment'],
      ['A=hunter2${HOST:?ask ${OK}}', 'missing', 'A needs HOST, which is not set. ask ${OK}.'],
      ['A=${EMPTY:?}', 'missing', 'A needs EMPTY, which is empty.'],
      ['DB_PASSWORD=${hunter2?hunter2}', 'missing', 'DB_PASSWORD needs a variable, which is not set.'],
      ['A=${B:-hunter2', 'file-malformed', 'A has a ${ that is not closed. To keep a $ as text'],
      ...['${hunter2', '${}', '${ B }', '${B:=hunter2}', '${{ hunter2 }}'].map((text) => [
        `A=${text}`,
        'file-malformed',
        'A has a ${ that starts no reference',
      ]),
    ];
    for (const [content, code, message] of cases) {
      const issue = refusalOf(`OK=hunter2\n${content}`, outer);
      expect(issue, content).to.include({ code, line: 2 });
      expect(issue.message).to.include(`${issue.file}:2: ${message}`).and.not.include('hunter2');
    }
    const { issues } = defineSchema({}).check({ from: {}, envFiles: fileWith('A=${A}'), expand: true });
    expect(issues.map(({ variable }) => variable)).to.deep.equal(['A']);
  });

  it('refuses what grows past a limit', () => {
    const doubling = (count, seed) => [`A0=${seed}`, ...linesOf(count, (n) => `A${n}=\${A${n - 1}}\${A${n - 1}}`)];
    const problemOf = (lines) => refusalOf(lines.join('\n')).message;
    expect(problemOf(doubling(30, 'x'))).to.include(':22: A21 expands past the limit of 1 MiB');
    expect(problemOf(doubling(30, 'é'))).to.include(':21: A20 expands past the limit of 1 MiB');
    expect(problemOf([...doubling(18, 'x'), ...linesOf(9999, (n) => `B${n}=$A18`)])).to.include('limit of 16 MiB');
    expect(problemOf([`A=${'${B:-'.repeat(50_000)}`])).to.include('the limit of 100 levels');
    expect(expand(doubling(200, '').join('\n')).values.A200).to.equal('');
  });

  it('follows a long chain, and reports a long cycle briefly', () => {
    const chain = linesOf(10_000, (n) => `A${n}=$A${n + 1}`).join('\n');
    expect(expand(`${chain}\nA10001=end`).values.A1).to.equal('end');
    expect(refusalOf(`${chain}\nA10001=$A1`).problem).to.match(/: A1 → A2 .* A10 → … → A1$/);
  });

  it('treats a value that is built from a secret as secret', () => {
    const lines = [
      'DB_PASSWORD=hunter2',
      'DSN=app/${DB_PASSWORD}',
      'COPY=<$DSN>',
      'FALLBACK=${API_TOKEN:-hunter2}',
      'LINK=postgres://app:hunter2@db',
      'CUT=app $LINK',
      'FLAG=${DB_PASSWORD:+on}',
    ];
    const options = { from: {}, envFiles: fileWith(lines.join('\n')), expand: true };
    const specs = { DSN: 'string', COPY: 'string', FALLBACK: 'string', CUT: 'string', FLAG: 'string' };
    const config = defineSchema(specs).load(options);
    expect(config.COPY).to.equal('<app/hunter2>');
    const shown = Object.values(JSON.parse(JSON.stringify(config)));
    expect(shown).to.deep.equal([...Array(4).fill('[redacted]'), 'on']);
    const { from, ...fileOptions } = options;
    const error = thrownBy(() => createEnv(from, fileOptions).parse('COPY', 'port'));
    expect(inspect(error)).to.include('COPY').and.not.include('hunter2');
  });

  describe('on generated files', () => {
    const text = fc.string({ unit: fc.constantFrom(...'ab/:.@ -+'), minLength: 1, maxLength: 4 }).map((t) => `~${t}~`);
    const templateOf = (names) =>
      fc.letrec((tie) => ({
        template: fc.array(fc.oneof({ maxDepth: 3 }, text, tie('reference')), { maxLength: 3 }).map((p) => p.join('')),
        reference: fc.oneof(
          fc.constantFrom(...names, 'UNSET').map((name) => `\${${name}}`),
          fc.constantFrom(...names).map((name) => `$${name}/`),
          fc
            .tuple(fc.constantFrom(...names, 'UNSET'), fc.constantFrom(':-', '-', ':+', '+'), tie('template'))
            .map(([name, sign, word]) => `\${${name}${sign}${word}}`),
        ),
      })).template;
    // Each line refers to those above it, and none is empty: there the two libraries are meant to agree.
    const lines = fc.tuple(
      ...linesOf(4, (n) => templateOf(['SET', ...linesOf(n - 1, (m) => `V${m}`)]).map((t) => `V${n}="${n}${t}"`)),
    );

    it('agrees with dotenv-expand, whatever the order of the lines', () => {
      const property = fc.property(lines, (given) => {
        const { parsed } = dotenvExpand.expand({ parsed: dotenv.parse(given.join('\n')), processEnv: { SET: 'v' } });
        expect(expand(given.toReversed().join('\n'), { SET: 'v' }).values).to.deep.equal({ ...parsed, SET: 'v' });
      });
      fc.assert(property, { numRuns: 300 });
    });
  });
});
