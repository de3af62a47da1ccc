import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { DefinitionError, redact, SourceError, ValidationError } from 'envish';
import { addTag, configFor, loadConfig, parseConfig, setConfigDir } from 'envish/yaml';
import { fileWith, folderWith, savedForms } from '../support/files.mjs';
import { thrownBy } from '../support/outcomes.mjs';
import { inProcess } from '../support/run.mjs';

const from = { HOST: 'db', N: '5', PW: 'hunter2', DB_PASSWORD: 'hunter2', DATA: '{"a":[7]}', TRICK: '!env PW\nb: *x' };
const valueOf = (text) => parseConfig(`a: ${text}\nb: { c: [1, !env/int N] }\ndata: !env/json DATA`, { from }).a;

describe('YAML tags', () => {
  const cases = {
    '!env HOST': 'db',
    '!env TRICK': from.TRICK,
    '!env [HOST, !env UNSET]': 'db',
    '!env [UNSET, !env [UNSET, { x: 1 }]]': { x: 1 },
    '!env? UNSET': null,
    '!env/integer N': 5,
    '!env/integer? UNSET': null,
    '!env/bool? UNSET': false,
    '!env/duration [UNSET, 30s]': 30_000,
    '!env/duration { key: UNSET, unit: s, default: 30 }': 30_000,
    '!env/string [UNSET, 01234]': '01234',
    '!env/boolean [UNSET, yes]': true,
    '!env/string_unless_falsey N': '5',
    '!env/array { key: N, of: integer, from_set: [5] }': [5],
    '!path [/srv, !env HOST, ../logs]': join('/srv', 'logs'),
    "!str/format ['%s:%03d %-4s|%5.1f%% %x %.2s', !env HOST, !env N, a, 2.25, 255, abc]": 'db:005 a   |  2.2% ff ab',
    "!str/format { fmt: '%<host>s %<n>+04d %{n}', host: !env HOST, n: 5 }": 'db +005 5',
    '!ref [b, c, 1]': 5,
    '!ref [data, a, 0]': 7,
    '!ref b': { c: [1, 5] },
    '!!str 5': '5',
    '!!float 1': 1,
    '!!omap [x: 1, y: !env N]': { x: 1, y: '5' },
    '12345678901234567890': 12345678901234567890n,
  };
  for (const [text, value] of Object.entries(cases))
    it(`resolves ${text}`, () => expect(valueOf(text)).to.deep.equal(value));

  it('joins the parts of !uri into a URL', () => {
    expect(valueOf("!uri ['https://', !env HOST, ':', 81]"))
      .to.be.instanceOf(URL)
      .and.include({ href: 'https://db:81/' });
  });

  it('applies a tag from addTag to a scalar, a list or a map', () => {
    addTag('show', (value) => JSON.stringify(value));
    expect(valueOf('!show 5')).to.equal('"5"');
    expect(valueOf('!show [!env N]')).to.equal('["5"]');
    expect(valueOf('!show { x: !ref [b, c] }')).to.equal('{"x":[1,5]}');
    for (const name of ['ref', '!env/int']) expect(() => addTag(name, String)).to.throw(DefinitionError, 'taken');
  });

  const mistakes = {
    '!envv A': 'unknown tag "!envv". Did you mean "!env"?',
    '!env/interger A': 'Did you mean "!env/integer"?',
    '!env?/int A': 'Did you mean "!env/int?"?',
    '!!omap [1]': 'single pairs',
    '!!int x': 'unknown tag',
    '!env [A, b, c]': 'wrong !env',
    '!env/port [N, http]': 'wrong default',
    '!ref a': 'cycle',
    '!ref b.c': 'as a list',
    '[!ref a]': 'cycle',
    '!ref [b, cc]': 'Did you mean "c"?',
    '!ref [data, constructor]': 'not under the root',
    '!uri [localhost]': 'scheme',
    "!str/format ['%d', x]": 'whole number',
    "!str/format ['%s']": 'too few',
    "!str/format ['%999999999s', x]": '1 MiB',
    '*nothing': 'before any such anchor',
    '&x [*x]': 'inside its own anchor',
    "<%= ENV['A'] %>": 'ERB',
    '{ x: 1, x: 2 }': 'repeats the key',
    'x: y': 'not valid YAML',
  };
  for (const [text, words] of Object.entries(mistakes)) {
    it(`names the line of ${text}`, () => {
      const { issues } = thrownBy(() => valueOf(text));
      expect(issues[0]).to.include({ file: '<text>', line: 1 });
      expect(issues[0].message).to.include(words);
    });
  }
});

describe('a YAML config', () => {
  const rails = [
    'default: &default',
    '  name: café €',
    '  pool: !env/integer [POOL, 5]',
    '  note: |',
    '    two',
    '    lines',
    'development:',
    '  pool: 1',
    '  <<: [*default, { name: later, extra: true }]',
    'production:',
    '  <<: *default',
    '  url: !env/url DATABASE_URL',
    '  port: !env/port PORT',
    '',
  ].join('\n');

  it('is found in the folder of setConfigDir, unless the call gives dir', () => {
    const [dir, other] = [1, 2].map((a) => folderWith({ 'app.yml': `shared: { a: ${a} }` }));
    try {
      setConfigDir(dir);
      expect(configFor('app').a, 'configFor').to.equal(1);
      expect(loadConfig('app').shared.a, 'loadConfig').to.equal(1);
      expect(configFor('app', { dir: other }).a, 'with dir').to.equal(2);
    } finally {
      setConfigDir(undefined);
    }
    expect(() => configFor('app')).to.throw(SourceError);
  });

  it('lets redact mask a secret that is written in the file', () => {
    parseConfig('db: { user: shopkeeper, password: plum-tart-9 }');
    expect(redact('shopkeeper sent plum-tart-9')).to.equal('shopkeeper sent [redacted]');
  });

  for (const [form, content] of Object.entries(savedForms(rails))) {
    it(`loads only its root, from a file saved as ${form}`, () => {
      const config = loadConfig(fileWith(content, 'app.yml'), { root: 'development', from: {}, onWarning() {} });
      expect(config).to.deep.equal({ name: 'café €', pool: 1, note: 'two\nlines\n', extra: true });
    });
  }

  it('refuses a no-break space in the syntax, and keeps one inside a value', () => {
    const pasted = [
      'a:\n~~b: 1',
      'a:\n  b:~1',
      'a:\n  -~1',
      '\nb~: 1',
      '\na: 1~',
      '\na: !env~HOST',
      '\na: 1~# c',
      'a: x\n ~y',
    ];
    for (const space of ['\u00a0', '\u3000']) {
      for (const text of pasted)
        expect(() => parseConfig(text.replaceAll('~', space)), text).to.throw(
          SourceError,
          ':2: The file has a no-break',
        );
    }
    expect(parseConfig('a: 5\u00a0km #\u00a0c\nb: "\u00a0"\nc: |\n  \u00a0x:\u00a0')).to.deep.equal({
      a: '5\u00a0km',
      b: '\u00a0',
      c: '\u00a0x:\u00a0\n',
    });
  });

  it('reports every variable at once, with file and line', () => {
    const dir = folderWith({ 'app.yaml': rails });
    const error = thrownBy(() => loadConfig('app', { dir, root: 'production', from: { POOL: 'many', PORT: 'x' } }));
    expect(error).to.be.instanceOf(ValidationError);
    expect(error.issues.map(({ variable, line }) => `${variable}:${line}`)).to.deep.equal([
      'POOL:3',
      'DATABASE_URL:12',
      'PORT:13',
    ]);
    expect(error.message).to.include(`${join(dir, 'app.yaml')}:12`);
    expect(() => loadConfig('app', { dir, root: 'prodution' })).to.throw(SourceError, 'Did you mean "production"?');
    expect(thrownBy(() => loadConfig('other', { dir })).issues[0].code).to.equal('file-missing');
    expect(() => parseConfig('a: 1\n---\na: 2')).to.throw(SourceError, 'more than one');
  });

  it('merges the section that NODE_ENV names over shared', () => {
    const dir = folderWith({
      'app.yml': 'shared: { db: { host: !env HOST, pool: 1 } }\ndevelopment:\ntest: { db: { host: local } }',
    });
    expect(configFor('app', { dir, from: { NODE_ENV: 'test' } })).to.deep.equal({ db: { host: 'local', pool: 1 } });
    expect(configFor('app', { dir, from })).to.deep.equal({ db: { host: 'db', pool: 1 } });
    expect(() => configFor('app', { dir, from: { NODE_ENV: 'prod' } })).to.throw(SourceError, 'no root "prod"');
  });

  it('is frozen, and keeps __proto__ as data', () => {
    const config = parseConfig('a: [{ __proto__: { polluted: 1 } }]');
    for (const part of [config, config.a, config.a[0]]) expect(part).to.be.frozen;
    expect(Object.keys(config.a[0])).to.deep.equal(['__proto__']);
    expect(config.a[0].polluted).to.equal(undefined);
  });

  it('masks secrets at every level, and the values that tags compute from them', () => {
    const text =
      "db:\n  a: &a !env DB_PASSWORD\n  password: hunter2\n  list: [*a, open]\n  b: !str/format ['<%s>', *a]\n  c: !ref [db, password]\n  tokens: { d: hunter2 }";
    const config = parseConfig(text, { from });
    for (const part of [config, config.db, config.db.list, config.db.tokens])
      expect(inspect(part, { depth: null }) + JSON.stringify(part)).not.to.include('hunter2');
    expect(config.db.b).to.equal('<hunter2>');
    expect(JSON.stringify(config.db.list)).to.equal('["[redacted]","open"]');
  });

  it('shows no secret of the file in an error', () => {
    addTag('picky', (value) => expect.fail(`bad ${value}`));
    const values = [
      '"hunter2',
      '"\\hunter2"',
      '!hunter2',
      '*hunter2',
      '@hunter2',
      'hunter2: x',
      '|hunter2',
      "'a'hunter2",
      '!picky hunter2',
      '!env hunter2!',
      '{ hunter2',
    ];
    for (const value of values)
      expect(
        inspect(
          thrownBy(() => parseConfig(`password: ${value}\nb: 1`)),
          { showHidden: true },
        ),
        value,
      ).not.to.include('hunter2');
  });

  it('refuses size, nesting and expansion past the limits, under a memory cap', () => {
    const levels = (line) =>
      [
        'k0: &k0 text',
        ...Array.from({ length: 40 }, (_, index) => `k${index + 1}: &k${index + 1} ${line(`k${index}`)}`),
      ].join('\n');
    const files = [
      Buffer.alloc(2 ** 24 + 1, 'a'),
      '['.repeat(5e6),
      `${'- '.repeat(2e6)}a`,
      `${'['.repeat(101)}${']'.repeat(101)}`,
      levels((key) => `[*${key}, *${key}]`),
      levels((key) => `[!ref ${key}, !ref ${key}]`),
      levels((key) => `[[[[!ref ${key}]]]]`),
      Array.from({ length: 5000 }, (_, index) => `k${index}: !ref k${index + 1}`).join('\n'),
      Array.from({ length: 1000 }, (_, index) => `k${index}: !str/format ['%1000000s', a]`).join('\n'),
    ].map((content) => fileWith(content, 'big.yml'));
    const load = (_, paths) =>
      paths.map((path) => {
        try {
          return void require('envish/yaml').loadConfig(path);
        } catch (error) {
          return `${error.name} ${error.issues?.[0].code}`;
        }
      });
    expect(inProcess(load, { argument: files, flags: ['--max-old-space-size=128'] })).to.deep.equal(
      files.map(() => 'SourceError file-too-large'),
    );
    expect(parseConfig(`${'['.repeat(100)}${']'.repeat(100)}`).flat(100)).to.deep.equal([]);
  });
});
