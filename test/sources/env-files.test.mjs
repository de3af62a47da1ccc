import { join, normalize } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import dotenv from 'dotenv';
import { createEnv, defineSchema, DefinitionError, envFilesFor, SourceError } from 'envish';
import fc from 'fast-check';
import { fileWith, folderWith, savedForms } from '../support/files.mjs';
import { captureWarnings, thrownBy } from '../support/outcomes.mjs';
import { inProcess } from '../support/run.mjs';

function read(content, from = {}) {
  const warnings = [];
  const envFiles = [content].flat().map((each) => fileWith(each));
  const values = createEnv(from, { envFiles, onWarning: (issue) => warnings.push(issue) }).toObject();
  return {
    values,
    warnings: warnings.map(({ line, variable, problem }) => [line, variable, problem].filter(Boolean).join(' ')),
  };
}

describe('.env files', () => {
  const sample = 'NAME=café €5\n# comment\nexport PORT = 80 # web\nDATA=\'{"a":"#1"}\'\nPEM="a\nb=="\nLAST=1\n';
  const values = { NAME: 'café €5', PORT: '80', DATA: '{"a":"#1"}', PEM: 'a\nb==', LAST: '1' };

  for (const [form, content] of Object.entries(savedForms(sample))) {
    it(`reads a file saved as ${form}`, () => {
      const warnings = form === 'Windows-1252' ? ['1 This line is not UTF-8, and was read as Windows-1252'] : [];
      expect(read(content)).to.deep.equal({ values, warnings });
    });
  }

  it('reads a file that two editors saved in two encodings', () => {
    expect(read(Buffer.concat([Buffer.from('A=é\n'), Buffer.from('B=é\n', 'latin1')])).values).to.deep.equal({
      A: 'é',
      B: 'é',
    });
  });

  it('refuses a mix of UTF-8 and UTF-16, as appending in a shell makes', () => {
    const wide = Buffer.from('\ufeffB=2\r\n', 'utf16le');
    for (const parts of [
      [Buffer.from('A=1\n'), wide],
      [wide, Buffer.from('A=1\n')],
      [wide, Buffer.from('AA=1\n')],
      [wide, Buffer.from('A=12\r\n')],
    ]) {
      expect(() => read(Buffer.concat(parts))).to.throw(SourceError, 'save it as UTF-8');
    }
  });

  it("gives dotenv's values for any text", () => {
    const pieces = fc.constantFrom(
      'A',
      'B',
      '=',
      '=',
      '\n',
      '\n',
      ' ',
      '"',
      "'",
      '`',
      '#',
      ':',
      '\\',
      '\\n',
      'export ',
      'x',
    );
    const property = fc.property(fc.string({ unit: pieces, maxLength: 30, size: 'max' }), (text) => {
      expect(read(text).values).to.deep.equal(dotenv.parse(text));
    });
    fc.assert(property, { numRuns: 1000 });
  });

  it('warns of likely mistakes by line, and never quotes the file', () => {
    const lines = [
      'A=1',
      'hunter2',
      'A=2',
      'B=hunter2#rest',
      'C=“hunter2”',
      "D='hunter2",
      'E="hunter2',
      'F=x"',
      'G:',
      'H=1',
    ];
    expect(read(lines.join('\n')).warnings).to.deep.equal([
      '2 This line sets nothing',
      '3 A is already set on line 1',
      '4 B is cut short by a #, which starts a comment',
      '5 C starts with a typographic quote, which is read as part of the value',
      '6 D has a quote that does not close at the end of its value',
      '7 E has a quoted value that takes in a later line of the form NAME=value',
      '10 H is not set by this line',
    ]);
    const warnings = captureWarnings();
    const file = fileWith(lines.join('\n'));
    createEnv({}, { envFiles: file });
    expect(warnings[0]).to.include(`${file}:2: `);
    expect(warnings.join()).not.to.include('hunter2');
  });

  it('warns where double quotes turn a backslash that is meant into a line break', () => {
    const misread = String.raw`C:\new\reports c:\\new .\node \\server\nas %TEMP%\new /a;D:\new db\reports a\new\data`;
    const meant = String.raw`a\nb a\r\nb \r C:\data Q:\tx A\tb\n\"c\"\n\u00e9 -----BEGIN\nMII/a+b\nrx==\n`;
    const warns = (text) => read(`DIR=${text}`).warnings.join();
    for (const text of misread.split(' ')) {
      expect(warns(`"${text}"`), text).to.equal(
        '1 DIR has \\n or \\r in double quotes, which turn them into line breaks',
      );
      expect(warns(`'${text}'`) + warns(text), text).to.equal('');
    }
    for (const text of meant.split(' ')) expect(warns(`"${text}"`), text).to.equal('');
  });

  it('tells a value that starts with # from a note after an empty value', () => {
    for (const value of ['#198754', ' #198754', '#198754 green', '#general', '#fff # white', 'a#b c']) {
      expect(read(`A=${value}`).warnings, value).to.deep.equal(['1 A is cut short by a #, which starts a comment']);
    }
    for (const value of ['#put yours here', '#add your key', '# required', ' #required', '#', 'a #198754']) {
      expect(read(`A=${value}`).warnings, value).to.deep.equal([]);
    }
  });

  it("keeps the # of a secret manager's reference, which dotenv would cut", () => {
    const text = 'A=ref+awssecrets://shop/db#/key\nB=ref+vault://shop#/key # note\nC=ref+awsssm://shop/db # note';
    expect(read(text)).to.deep.equal({
      values: { A: 'ref+awssecrets://shop/db#/key', B: 'ref+vault://shop#/key', C: 'ref+awsssm://shop/db' },
      warnings: [],
    });
  });

  it('names the cause when double quotes or a line end spoil JSON', () => {
    const lineBreak =
      '1 SA is JSON in double quotes, which turn its \\n or \\r into a line break that JSON does not allow';
    const firstLine = '1 SA is JSON over several lines, and only its first line is read';
    const cases = [
      ['SA="{"key":"a\\nb"}"', [lineBreak]],
      ['SA="["a\\r"]" # note', [lineBreak]],
      ['SA={\n  "key": "a",\n  "list": [1]\n}\nB=1\nstray', [firstLine, '6 This line sets nothing']],
      ['SA=[{"a": 1},\n\n  {"a": 2}]', [firstLine]],
      ['SA={\n  key: "a"\n}', [firstLine]],
      ['SA="{\n  "key": "a"\n}"', [firstLine]],
      ['SA="{"key":"a"}"', []],
      ['SA={"key":"a\\nb"}', []],
      ['SA=\'{\n  "key": "a\\nb"\n}\'', []],
      ['SA=[draft\nB=1', []],
    ];
    for (const [text, warnings] of cases) expect(read(text).warnings, text).to.deep.equal(warnings);
  });

  it('passes over a folder named .env if the file is optional', () => {
    const dir = folderWith({ '.env/pyvenv.cfg': '', '.env.local': 'A=1' });
    expect(createEnv({}, { envFiles: envFilesFor('qa', { dir }) }).toObject()).to.deep.equal({ A: '1' });
    expect(() => createEnv({}, { envFiles: join(dir, '.env') })).to.throw(SourceError, 'is a directory');
  });

  it("warns when a NODE_ENV in .env leaves that mode's file unread", () => {
    function warningsOf(files, { mode, chosen, from = {} } = {}) {
      const warnings = [];
      const envFiles = envFilesFor(mode, { dir: folderWith(files) });
      defineSchema({}).load({ from, envFiles, mode: chosen, onWarning: ({ problem }) => warnings.push(problem) });
      return warnings;
    }
    const files = { '.env': 'NODE_ENV=production', '.env.production': 'A=1' };
    const warning = 'is set only in this file, so .env.production is not read';
    expect(warningsOf(files), 'no mode').to.deep.equal([warning]);
    expect(warningsOf(files, { mode: 'development' }), 'a fallback mode').to.deep.equal([warning]);
    expect(warningsOf(files, { mode: 'production' }), 'the file is read').to.deep.equal([]);
    expect(warningsOf(files, { from: { NODE_ENV: 'test' } }), 'overridden').to.deep.equal([]);
    expect(warningsOf(files, { mode: 'qa', chosen: 'qa' }), 'the mode option').to.deep.equal([]);
    expect(warningsOf({ '.env': 'NODE_ENV=production' }), 'no such file').to.deep.equal([]);
    expect(warningsOf({ '.env.qa': 'NODE_ENV=production', '.env.production': '' }, { mode: 'qa' })).to.deep.equal([]);
  });

  it('names the line that an invalid value overrides, in an earlier file or in a list of envs', () => {
    const [first, blank, invalid] = [fileWith('\nPORT=1'), fileWith('PORT='), fileWith('PORT=x')];
    const cases = {
      environment: { from: { PORT: 'x' }, envFiles: [first, blank] },
      'later file': { from: {}, envFiles: [first, blank, invalid] },
      list: { from: [createEnv({}, { envFiles: first }), { PORT: 'x' }] },
    };
    for (const [title, options] of Object.entries(cases)) {
      expect(defineSchema({ PORT: 'port' }).check(options).issues[0].message, title).to.include(`${first}:2`);
    }
  });

  it("warns of dotenvx's ciphertext unless another value overrides it", () => {
    const ciphertext = `encrypted:${'BD3q+/'.repeat(22)}`;
    const file = `A="${ciphertext}"\nB='${ciphertext}'\nC=encrypted:aes\nD='encrypted:aes'\nE=${ciphertext}`;
    const problem = "starts with encrypted:, so it is dotenvx's ciphertext, not the secret";
    expect(read(file).warnings).to.deep.equal(['1 A', '2 B', '3 C', '5 E'].map((place) => `${place} ${problem}`));
    expect(read([file, 'C=plain\nE=plain'], { A: 'plain', B: 'plain' }).warnings).to.deep.equal([]);
  });

  it('lets the environment win, then later files, and changes no variable', () => {
    const envFiles = [fileWith('A=1\nB=1\nC=1'), { path: '/absent/.env', optional: true }, fileWith('B=2\nC=2')];
    process.env.C = '3';
    expect(defineSchema({ A: 'int', B: 'int', C: 'int' }).load({ envFiles })).to.include({ A: 1, B: 2, C: 3 });
    const env = createEnv(undefined, { envFiles });
    expect(env.integer('B')).to.equal(2);
    expect(process.env.B).to.equal(undefined);
    process.env.B = '4';
    expect(env.integer('B')).to.equal(4);
  });

  it('names the file and line of a bad value', () => {
    const file = fileWith('# first\nPEM="a\nb"\nPORT=http');
    expect(defineSchema({ PORT: 'port' }).check({ from: {}, envFiles: [file] }).issues[0]).to.include({
      file,
      line: 4,
    });
  });

  it('refuses a missing file, and an optional one that exists but cannot be read', () => {
    const schema = defineSchema({});
    expect(thrownBy(() => schema.load({ envFiles: ['/absent/.env'] })).issues[0]).to.include({
      code: 'file-missing',
      file: '/absent/.env',
    });
    expect(schema.check({ envFiles: ['/absent/.env'] }).ok).to.equal(false);
    expect(() => schema.load({ envFiles: [{ path: folderWith(), optional: true }] })).to.throw(
      SourceError,
      'directory',
    );
    expect(() => schema.load({ envFiles: [{ file: '.env' }] })).to.throw(DefinitionError);
  });

  it('refuses a file past the limit, and reads a large malformed one in little memory [POSIX]', () => {
    const odd = ['\n', ' ', 'A="\n', 'A="\\"\n', 'export ', 'a', 'A={\n', 'A=#', 'G:\n'].map((unit) =>
      fileWith(`${unit.repeat(1e6 / unit.length)}!`),
    );
    const outcomes = inProcess(
      ({ defineSchema }, files) =>
        files.map((file) => defineSchema({}).check({ envFiles: file, onWarning() {} }).issues[0]?.code ?? 'read'),
      { argument: [fileWith(Buffer.alloc(2 ** 24 + 1, 'a')), '/dev/zero', ...odd], flags: ['--max-old-space-size=64'] },
    );
    expect(outcomes).to.deep.equal(['file-too-large', 'file-too-large', ...odd.map(() => 'read')]);
  });
});

describe('envFilesFor', () => {
  const namesOf = (...args) => envFilesFor(...args).map(({ path }) => path);

  it('lists the files of each convention, weakest first', () => {
    const vite = { convention: 'vite' };
    expect(namesOf('qa')).to.deep.equal(['.env', '.env.qa', '.env.local', '.env.qa.local']);
    expect(namesOf('qa', vite)).to.deep.equal(['.env', '.env.local', '.env.qa', '.env.qa.local']);
    expect(namesOf('test ')).to.deep.equal(['.env', '.env.test', '.env.test.local']);
    expect(namesOf('test', vite)).to.deep.equal(['.env', '.env.local', '.env.test', '.env.test.local']);
    expect(namesOf('local')).to.deep.equal(['.env', '.env.local', '.env.local.local']);
    for (const mode of [undefined, '']) expect(namesOf(mode)).to.deep.equal(['.env', '.env.local']);
  });

  it('reads those that exist, from a folder given as a path or a URL', () => {
    const folder = `${folderWith({ 'a #1/.env': 'A=1\nB=1', 'a #1/.env.qa.local': '\nB=2' })}/a #1`;
    for (const dir of [folder, `${folder}/`, pathToFileURL(folder)]) {
      const rows = defineSchema({ A: 'int', B: 'int' }).explain({ from: {}, envFiles: envFilesFor('qa', { dir }) });
      const places = rows.map(({ file, line }) => normalize(`${file}:${line}`));
      expect(places).to.deep.equal([join(folder, '.env:1'), join(folder, '.env.qa.local:2')]);
    }
  });

  it('can be passed to map', () => {
    expect(['qa', 'test'].map(envFilesFor)).to.deep.equal([envFilesFor('qa'), envFilesFor('test')]);
  });

  it('refuses a mode that is not a plain name, and a wrong option', () => {
    for (const args of [['../x'], [{ dir: '.' }], ['qa', { convention: 'nuxt' }], ['qa', { cwd: '.' }]]) {
      expect(() => envFilesFor(...args)).to.throw(DefinitionError, 'envFilesFor()');
    }
  });
});
