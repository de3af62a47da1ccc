import { renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import {
  configAccessor,
  configure,
  createSecrets,
  defineSchema,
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
import { thrownBy } from '../support/outcomes.mjs';
import { succeed } from '../support/run.mjs';

describe('secrets.fetch', () => {
  const fetchFile = (path) => createSecrets({ PW_FILE: path }).fetch('PW', 'default');

  it('takes the variable, then the file, then the default', () => {
    expect([secrets.fetch('PW', 'default'), secrets.fetch('PW', (name) => name)]).to.deep.equal(['default', 'PW']);
    expect(() => secrets.fetch('PW')).to.throw(MissingVariableError, 'PW_FILE');
    process.env.PW_FILE = fileWith('from file\n');
    expect(secrets.fetch('PW', 'default')).to.equal('from file');
    process.env.PW = 'from variable';
    expect(secrets.fetch('PW')).to.equal('from variable');
  });

  it('strips a byte-order mark and one newline, and nothing else', () => {
    const contents = ['\ufeff a \r\n', ' a \n', ' a \r', ' a ', Buffer.from('\ufeff a \r\n', 'utf16le')];
    for (const content of contents) expect(fetchFile(fileWith(content))).to.equal(' a ');
    expect(fetchFile(fileWith('a\r\nb\n\n'))).to.equal('a\r\nb\n');
  });

  it('never gives the default for a file that it cannot read', () => {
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
    expect(thrownBy(() => fetchFile('hunter2!')).message)
      .to.include('takes a path')
      .and.not.include('hunter2');
  });

  it('follows a swap of symbolic links, as Kubernetes rotates a secret', () => {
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
    expect([afterWriting('1'), afterWriting('2')]).to.deep.equal(['1', '1']);
    clock.setSystemTime(1e12);
    clock.tick(999);
    expect(fetchFile(path)).to.equal('1');
    clock.tick(1);
    expect([fetchFile(path), afterWriting('3')]).to.deep.equal(['2', '2']);
    secrets.clearCache();
    expect(fetchFile(path)).to.equal('3');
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

  it('is otherwise not the value, unless secretFiles is on', () => {
    process.env.LOG_FILE = fileWith('text');
    expect(env.string('LOG')).to.equal(undefined);
    expect(() => env.string('LOG', { required: true })).to.throw('secret: true');
    configure({ secretFiles: true });
    expect(env.string('LOG')).to.equal('text');
    process.env.LOG_FILE = '/absent';
    expect(() => env.string('LOG', { default: 'x' })).to.throw(SourceError);
  });
});
