// The main paths of `envish encrypt` and `envish set`. test/hosts/encryption.hosts.mjs has the slower ones.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import dotenv from 'dotenv';
import { folderWith } from '../support/files.mjs';
import { dotenvx, envish, outline, schemaFile, textOf, valuesOf, withoutKeys } from './tools.mjs';

const PLAIN = `# The shop
PORT=8080
export DB_PASSWORD = 'pa$$ #1' # rotated in May
DATABASE_URL=postgres://app:hunter22@db/shop
SIGNER="a\nb"
SITE_TOKEN=shown
EXTRA_TOKEN=first
EXTRA_TOKEN=second
BLANK_TOKEN=`;

const SCHEMA = schemaFile({
  PORT: 'port',
  DB_PASSWORD: 'string',
  DATABASE_URL: 'url',
  SIGNER: { secret: true },
  SITE_TOKEN: { secret: false },
});

describe('envish encrypt and envish set', () => {
  let folder, first, encrypted;

  before(() => {
    folder = folderWith({ ...SCHEMA, '.env': PLAIN });
    first = envish(folder, 'encrypt -e .env');
    encrypted = textOf(folder);
  });

  const copy = (files) =>
    folderWith({ ...SCHEMA, '.env': encrypted, '.env.keys': textOf(folder, '.env.keys'), ...files });

  it('encrypts the secret values, overridden ones too, and keeps every other byte', () => {
    expect(first.stdout).to.include('Encrypted 4 values in .env').and.include('Still plain text: PORT, SITE_TOKEN');
    expect(outline(encrypted).split('\n')).to.deep.equal([
      'DOTENV_PUBLIC_KEY="<key>"',
      '# The shop',
      'PORT=8080',
      "export DB_PASSWORD = '<ciphertext>' # rotated in May",
      'DATABASE_URL=<ciphertext>',
      'SIGNER="<ciphertext>"',
      'SITE_TOKEN=shown',
      'EXTRA_TOKEN=<ciphertext>',
      'EXTRA_TOKEN=<ciphertext>',
      'BLANK_TOKEN=',
    ]);
    expect(valuesOf(folder)).to.deep.equal(dotenv.parse(PLAIN));
  });

  it('saves the key for its owner alone, out of git and out of the output [POSIX]', () => {
    expect(statSync(join(folder, '.env.keys')).mode & 0o777).to.equal(0o600);
    expect(textOf(folder, '.gitignore')).to.equal('.env.keys\n');
    expect(first.stdout + first.stderr).not.to.include(dotenv.parse(textOf(folder, '.env.keys')).DOTENV_PRIVATE_KEY);
    expect(readdirSync(folder)).to.have.members(['.env', '.env.keys', '.gitignore', 'env.config.cjs']);
  });

  it('changes nothing on a second run', () => {
    expect(envish(folder, 'encrypt -e .env').stdout).to.include('Nothing to encrypt');
    expect(textOf(folder)).to.equal(encrypted);
  });

  it('sets a secret encrypted and another value plain, and dotenvx reads them all [POSIX]', () => {
    const cwd = copy();
    const password = `it's "$HOME" # \\n\r\n€`;
    expect(envish(cwd, 'set DB_PASSWORD -e .env', { input: `${password}\n` }).stdout).to.include('encrypted');
    expect(envish(cwd, 'set PORT -e .env', { input: '9000\r\n' }).status).to.equal(0);
    expect(outline(textOf(cwd))).to.equal(outline(encrypted).replace('8080', '9000'));
    const wanted = { ...dotenv.parse(PLAIN), DB_PASSWORD: password, PORT: '9000' };
    expect(valuesOf(cwd, '.env', { expand: true })).to.deep.equal(wanted);
    expect(withoutKeys(JSON.parse(dotenvx(cwd, 'get')))).to.deep.equal(wanted);
  });

  const WRONG_KEY = { '.env.keys': `DOTENV_PRIVATE_KEY=${'11'.repeat(32)}` };
  const refusals = {
    'a value that the schema refuses': ['set PORT', {}, 1, 'a port'],
    'a wrong key, in encrypt': ['encrypt PORT', WRONG_KEY, 1, 'DOTENV_PRIVATE_KEY in .env.keys is the wrong key'],
    'a wrong key, in set': ['set SIGNER', WRONG_KEY, 1, 'DOTENV_PRIVATE_KEY in .env.keys is the wrong key'],
    'a value as an argument': ['set SIGNER hunter22', {}, 2, 'takes no value as an argument'],
    'a secret that a # cuts short': ['encrypt', { '.env': 'A_TOKEN=ab#hunter22' }, 1, '.env:1: A_TOKEN is cut short'],
  };
  for (const [title, [command, files, status, message]] of Object.entries(refusals)) {
    it(`refuses ${title}, and leaves the file alone`, () => {
      const cwd = copy(files);
      const before = textOf(cwd);
      const result = envish(cwd, command, { input: 'hunter22' });
      expect(result.stderr).to.include(message);
      expect(result.status).to.equal(status);
      expect(textOf(cwd)).to.equal(before);
      if (command !== 'set PORT') expect(result.stderr).not.to.include('hunter22');
    });
  }
});
