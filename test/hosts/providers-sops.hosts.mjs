import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { sops } from 'envish/providers';
import { contextOf, plain, resolveOne } from '../providers/support.mjs';
import { folderWith, writeFiles } from '../support/files.mjs';
import { succeed } from '../support/run.mjs';
import { program, programsFolder, useVariables } from './providers-setup.mjs';

describe('sops() and the real sops with age', () => {
  const folder = folderWith();
  const at = (name) => join(folder, name);
  const fetchFrom = async (file, names) => plain(await sops({ file }).fetch(names, contextOf()));

  /** Writes `text` to a file, and has sops encrypt it there. */
  function encrypted(name, text, flags = [], key = 'age.key') {
    const recipient = succeed(program('age-keygen'), ['-y', at(key)]).trim();
    writeFiles(folder, { [name]: text });
    succeed(program('sops'), ['encrypt', '--in-place', '--age', recipient, ...flags, at(name)], { cwd: folder });
    return at(name);
  }

  useVariables(() => ({
    PATH: `${programsFolder()}:${process.env.PATH}`,
    HOME: folder,
    SOPS_AGE_KEY_FILE: at('age.key'),
  }));
  before(() => ['age.key', 'other.key'].forEach((name) => succeed(program('age-keygen'), ['-o', at(name)])));

  it('resolves references into YAML, JSON, INI and binary files', async () => {
    const yaml = encrypted('my secrets.yaml', 'db:\n  key: "a#b"\n  id: 1234567890123456789\npem: |\n  one\n  two\n');
    const expected = {
      [`ref+sops://${yaml}#/db/key`]: 'a#b',
      [`ref+sops://${yaml}#/db/id`]: '1234567890123456789',
      [`ref+sops://${yaml}#/pem`]: 'one\ntwo\n',
      [`ref+sops://${encrypted('s.json', '{"hosts":["a","é"]}')}#/hosts`]: '["a","é"]',
      [`ref+sops://${encrypted('s.ini', '[db]\nkey = hunter2\n')}#/db/key`]: 'hunter2',
      [`ref+sops://${encrypted('key.pem', 'whole\nfile\n')}`]: 'whole\nfile\n',
    };
    const references = [...Object.keys(expected), `ref+sops://${yaml}#/absent`];
    expect(await sops().resolve(references, contextOf())).to.deep.equal(expected);
  });

  it('supplies names from a dotenv file, whatever its extension', async () => {
    const text = 'API_KEY=a#b\nPORT=80\n';
    const asDotenv = ['--input-type', 'dotenv', '--output-type', 'dotenv'];
    for (const file of [pathToFileURL(encrypted('prod.env', text)), encrypted('.env.production', text, asDotenv)]) {
      expect(await fetchFrom(file, ['API_KEY', 'HOST']), String(file)).to.deep.equal({ API_KEY: 'a#b' });
    }
  });

  const failures = {
    'was encrypted as one block, so it has no keys': () => encrypted('.env.staging', 'API_KEY=hunter2\n'),
    'cannot be decrypted with any key that sops has': () => encrypted('o.yaml', 'API_KEY: hunter2\n', [], 'other.key'),
    'does not exist': () => at('absent.yaml'),
    'cannot be read': () => folder,
    'is not a file that sops encrypted': () => join(writeFiles(folder, { 'plain.env': 'hunter2\n' }), 'plain.env'),
    'was changed after it was encrypted': () => {
      const text = readFileSync(encrypted('changed.yaml', 'OTHER: a\nAPI_KEY: hunter2\n'), 'utf8');
      return join(writeFiles(folder, { 'changed.yaml': text.replace(/^OTHER.*\n/, '') }), 'changed.yaml');
    },
  };
  for (const [cause, makeFile] of Object.entries(failures)) {
    it(`says that a file ${cause}`, async () => {
      const file = makeFile();
      const { API_KEY } = await fetchFrom(file, ['API_KEY']);
      expect(API_KEY.error).to.include(`"${file}" ${cause}`).and.not.include('hunter2');
    });
  }

  it('takes a file named like a flag as a file', async () => {
    expect((await resolveOne(sops(), 'ref+sops://--version')).error).to.match(/\/--version" does not exist/);
  });
});
