import { renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import {
  configAccessor,
  configure,
  createSecrets,
  defineSchema,
  DefinitionError,
  env,
  MissingVariableError,
  nenv,
  register,
  secrets,
  SourceError,
} from 'envish';
import { parseConfig } from 'envish/yaml';
import sinon from 'sinon';
import { fileWith, folderWith } from '../support/files.mjs';
import { captureWarnings, codesOf, thrownBy } from '../support/outcomes.mjs';
import { succeed } from '../support/run.mjs';

describe('secrets.fetch', () => {
  const fetchFile = (path) => createSecrets({ PW_FILE: path }).fetch('PW', 'default');

  it('takes the variable, then the file, then the default', () => {
    expect(secrets.fetch('PW', 'default')).to.equal('default');
    expect(secrets.fetch('PW', (name) => name)).to.equal('PW');
    expect(() => secrets.fetch('PW')).to.throw(MissingVariableError, 'PW_FILE');
    process.env.PW_FILE = fileWith('from file\n');
    expect(secrets.fetch('PW', 'default')).to.equal('from file');
    process.env.PW = 'from variable';
    expect(secrets.fetch('PW')).to.equal('from variable');
  });

  it('strips a byte-order mark and one newline, and nothing else', () => {
    captureWarnings();
    const contents = ['\ufeff a \r\n', ' a \n', ' a \r', ' a ', Buffer.from('\ufeff a \r\n', 'utf16le')];
    for (const content of contents) expect(fetchFile(fileWith(content))).to.equal(' a ');
    expect(fetchFile(fileWith('a\r\nb\n\n'))).to.equal('a\r\nb\n');
  });

  it('never gives the default for a file that it cannot read [POSIX]', () => {
    const pipe = join(folderWith(), 'pipe');
    succeed('mkfifo', [pipe]);
    const causes = {
      '/run/secrets/absent': 'does not exist',
      [folderWith()]: 'is a directory',
      [fileWith('x'.repeat(2 ** 20 + 1))]: '1 MiB',
      '/dev/zero': '1 MiB',
      [pipe]: 'did not end',
      [fileWith('\n')]: 'cannot be read: the file that PW_FILE names is empty',
      [fileWith(Buffer.from([0x61, 0xff, 0x62]))]: 'not UTF-8',
    };
    for (const [path, cause] of Object.entries(causes)) {
      const error = thrownBy(() => fetchFile(path));
      expect(error).to.be.instanceOf(SourceError);
      expect(error.message).to.include('PW_FILE').and.include(path).and.include(cause);
    }
  });

  it('does not repeat a secret that was put where its path belongs', () => {
    for (const text of ['hunter2!', 'hunter2'.repeat(50), 'hunter2XkP/9aQzLm4Rt/bVc7YdEw'])
      expect(thrownBy(() => fetchFile(text)).message)
        .to.include('takes a path')
        .and.not.include('hunter2');
  });

  it('follows a swap of symbolic links, as Kubernetes rotates a secret [POSIX]', () => {
    const folder = folderWith({ 'v1/pw': 'old', 'v2/pw': 'new' });
    symlinkSync('v1', join(folder, '..data'));
    symlinkSync('..data/pw', join(folder, 'pw'));
    process.env.PW_FILE = join(folder, 'pw');
    const read = () => [secrets.fetch('PW'), env.string('PW', { secret: true })];
    expect(read()).to.deep.equal(['old', 'old']);
    symlinkSync('v2', join(folder, '..data_tmp'));
    renameSync(join(folder, '..data_tmp'), join(folder, '..data'));
    expect(read()).to.deep.equal(['new', 'new']);
  });

  it('caches only when asked, by a monotonic clock', () => {
    const clock = sinon.useFakeTimers({ toFake: ['hrtime', 'Date'] });
    const path = fileWith('1');
    const afterWriting = (text) => (writeFileSync(path, text), fetchFile(path));
    configure({ cache: true, cacheTtl: 1000 });
    expect(afterWriting('1')).to.equal('1');
    expect(afterWriting('2')).to.equal('1');
    clock.setSystemTime(1e12);
    clock.tick(999);
    expect(fetchFile(path)).to.equal('1');
    clock.tick(1);
    expect(fetchFile(path)).to.equal('2');
    expect(afterWriting('3')).to.equal('2');
    secrets.clearCache();
    expect(fetchFile(path)).to.equal('3');
  });

  it('keeps a cache of its own, by the options of createSecrets', () => {
    const clock = sinon.useFakeTimers({ toFake: ['hrtime'] });
    const from = { PW_FILE: fileWith('1') };
    configure({ cache: true });
    const all = [{ cacheTtl: 1000 }, { cache: true }, { cache: false }].map((options) => createSecrets(from, options));
    const afterWriting = (text) => (writeFileSync(from.PW_FILE, text), all.map((each) => each.fetch('PW')).join(''));
    expect(afterWriting('1')).to.equal('111');
    expect(afterWriting('2')).to.equal('112');
    clock.tick(1000);
    expect(afterWriting('3')).to.equal('313');
    all[1].clearCache();
    expect(afterWriting('4')).to.equal('344');
    expect(() => createSecrets(from, { ttl: 1 })).to.throw(DefinitionError, 'unknown option');
    expect(() => createSecrets(from, { cacheTtl: -1 })).to.throw(DefinitionError, 'cacheTtl');
  });
});

describe('KEY_FILE', () => {
  it('serves every front end, for a variable that is secret', () => {
    process.env.DB_PIN_FILE = fileWith('42\n');
    const spec = { as: 'integer', secret: true };
    class Holder {}
    configAccessor(Holder, 'pin', 'DB_PIN', spec);
    const values = [
      env.integer('DB_PIN', spec),
      register('DB_PIN', { ...spec, within: {} }),
      nenv('db', { pin: spec }).pin,
      defineSchema({ dbPin: spec }).load().dbPin,
      Holder.pin,
      parseConfig('a: !env/integer { key: DB_PIN, secret: true }').a,
    ];
    expect(values).to.deep.equal(Array(6).fill(42));
  });

  it('is not read for other variables, unless secretFiles is on', () => {
    process.env.LOG_FILE = fileWith('text');
    expect(env.string('LOG')).to.equal(undefined);
    expect(() => env.string('LOG', { required: true })).to.throw('secret: true');
    configure({ secretFiles: true });
    expect(env.string('LOG')).to.equal('text');
    process.env.LOG_FILE = '/absent';
    expect(() => env.string('LOG', { default: 'x' })).to.throw(SourceError);
  });
});

describe('secretsDir', () => {
  it('comes after the variable, the .env file and NAME_FILE, and before the default', () => {
    const secretsDir = folderWith({ A: 'dir', B: 'dir', C: 'dir', D: 'upper\n', e: 'lower\r\n', F_TWO: 'second' });
    const specs = Object.fromEntries([...'ABCDEG'].map((name) => [name, { default: 'default', secret: true }]));
    const schema = defineSchema({ ...specs, F: { key: ['F_ONE', 'F_TWO'] } }, { secretsDir });
    const options = { from: { A: 'variable', C_FILE: fileWith('file'), D: '' }, envFiles: [fileWith('B=.env')] };
    const config = schema.load(options);
    expect([...'ABCDEFG'].map((name) => config[name]).join(' ')).to.equal(
      'variable .env file upper lower second default',
    );
    expect(schema.explain(options).at(-1)).to.include({
      value: '[redacted]',
      origin: 'secret file',
      file: `${secretsDir}/F_TWO`,
    });
  });

  it("loses to a variable that is set, even if the file has an alias's name", () => {
    const secretsDir = pathToFileURL(folderWith({ A_CI: 'dir', b_ci: 'alias', B: 'dir' }));
    const config = defineSchema({ A: 'string', B: 'string' }, { keyAlias: 'CI' }).load({
      from: { A: 'set' },
      secretsDir,
    });
    expect(config).to.include({ A: 'set', B: 'alias' });
  });

  it('may be absent, but must be a folder', () => {
    const fetchIn = (secretsDir) => createSecrets({}, { secretsDir }).fetch('PW', 'default');
    expect(fetchIn(join(folderWith(), 'absent'))).to.equal('default');
    expect(() => fetchIn(fileWith('text'))).to.throw(SourceError, 'secretsDir is not a folder');
  });

  it('never gives the default for a file that it cannot read', () => {
    const secretsDir = folderWith({ EMPTY: '\n', 'FOLDER/a': '', LARGE: 'x'.repeat(2 ** 20 + 1), BINARY: 'a\0\0\0b' });
    const specs = Object.fromEntries(['EMPTY', 'FOLDER', 'LARGE', 'BINARY'].map((name) => [name, { default: 'a' }]));
    const result = defineSchema(specs).check({ from: {}, secretsDir });
    expect(codesOf(result)).to.deep.equal([
      'EMPTY file-malformed',
      'FOLDER file-unreadable',
      'LARGE file-too-large',
      'BINARY file-malformed',
    ]);
    for (const { variable, message } of result.issues) expect(message).to.include(`${secretsDir}/${variable}`);
  });

  it('never opens a file outside the folder', () => {
    const folder = folderWith({ outside: 'text', 'dir/inner/a': 'text', 'dir/..data': 'text' });
    const { fetch } = createSecrets({}, { secretsDir: join(folder, 'dir') });
    const names = ['../outside', 'inner/../../outside', join(folder, 'outside'), '..', '.', '..data', 'inner/a', 'a\0'];
    for (const name of names) expect(fetch(name, 'default')).to.equal('default');
  });

  it('follows a rotation, and the cache', () => {
    const secretsDir = folderWith({ pw: 'old' });
    const live = defineSchema({ PW: 'string' }).live({ from: {}, secretsDir });
    const [fresh, cached] = [false, true].map((cache) => createSecrets({}, { secretsDir, cache }));
    const read = () => [live.current.PW, fresh.fetch('PW'), cached.fetch('PW')];
    expect(read()).to.deep.equal(['old', 'old', 'old']);
    writeFileSync(join(secretsDir, 'pw'), 'new');
    live.reload();
    expect(read()).to.deep.equal(['new', 'new', 'old']);
  });

  it("is not opened for another machine's variables, whose secrets and URLs it may hold", () => {
    const secretsDir = folderWith({ API_KEY: '', DB: '', PORT: '80' });
    const schema = defineSchema({ API_KEY: 'string', DB: 'urlString', PORT: 'port' }, { secretsDir });
    expect(codesOf(schema.check({ from: {}, remote: true }))).to.deep.equal(['PORT missing']);
  });
});
