import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import dotenv from 'dotenv';
import { createEnv, defineSchema } from 'envish';
import { folderWith, savedForms } from '../support/files.mjs';
import { inProcess } from '../support/run.mjs';
import { dotenvx, textOf, valuesOf } from './tools.mjs';

const PLAIN = `HOST=db.example
PHRASE="héllo #1 €"
PEM="a\nb"
PRICE='$HOST'
LINK=https://\${HOST}/
BROKEN=hunter2\${HUNTER:?hunter2}
EMPTY=
`;
const OTHER_KEY = '11'.repeat(32);
const KEY_NAME = 'DOTENV_PRIVATE_KEY_PRODUCTION';

describe('a file that dotenvx encrypted [POSIX]', () => {
  let encrypted, keys, key, ciphertexts;

  before(() => {
    const folder = folderWith({ '.env.production': PLAIN });
    dotenvx(folder, 'encrypt', '-f', '.env.production');
    [encrypted, keys] = [textOf(folder, '.env.production'), textOf(folder, '.env.keys')];
    key = dotenv.parse(keys)[KEY_NAME];
    ciphertexts = dotenv.parse(encrypted);
  });

  /** The options that read the encrypted file, with `files` in its folder. */
  function optionsWith(from, files) {
    return { from, envFiles: join(folderWith({ '.env.production': encrypted, ...files }), '.env.production') };
  }

  function issueOf(options, name = 'HOST') {
    const { issues } = defineSchema({ [name]: 'string' }).check(options);
    expect(issues.map(({ code }) => code)).to.deep.equal(['encrypted']);
    expect(inspect(issues)).not.to.include(key).and.not.include(OTHER_KEY);
    return issues[0];
  }

  const hostFrom = (options) => defineSchema({ HOST: 'string' }).load(options).HOST;

  it('gives the plain values, however the file and .env.keys are saved', () => {
    expect(encrypted).not.to.include('db.example');
    const keyForms = savedForms(keys);
    for (const [form, content] of Object.entries(savedForms(encrypted))) {
      const folder = folderWith({ '.env': content, '.env.keys': keyForms[form] });
      expect(valuesOf(folder), form).to.deep.equal(dotenv.parse(PLAIN));
    }
  });

  it('finds the key under any DOTENV_PRIVATE_KEY name, in a list, in quotes, or behind a wrong one', () => {
    const many = Array.from({ length: 40 }, (_, index) => String(index + 10).repeat(32));
    const cases = [
      [{ [KEY_NAME]: key }],
      [{ DOTENV_PRIVATE_KEY: key.toUpperCase() }],
      [{ DOTENV_PRIVATE_KEY_CI: `nonsense,${many}, ${key}` }],
      [{ [KEY_NAME]: `"${key}"\n` }],
      [{ [KEY_NAME]: OTHER_KEY }, { '.env.keys': keys }],
      [{}, { '.env.keys': `${keys}\n${KEY_NAME}=${OTHER_KEY}` }],
      [{ [KEY_NAME]: key }, { '.env.keys/unreadable': '' }],
      [{ [KEY_NAME]: key }, { '.env.production': `HOST=${ciphertexts.HOST}` }],
    ];
    for (const [index, given] of cases.entries()) {
      expect(hostFrom(optionsWith(...given)), `case ${index}`).to.equal('db.example');
    }
  });

  it('names the key that is missing or wrong, and never takes the default', () => {
    const cases = [
      [{}, {}, `${KEY_NAME} is not set. Set it in the environment, or in `],
      [{ [KEY_NAME]: '' }, {}, `${KEY_NAME} is not set.`],
      [{ DOTENV_PRIVATE_KEY: OTHER_KEY }, {}, `${KEY_NAME} is not set, and DOTENV_PRIVATE_KEY is not the key`],
      [{ [KEY_NAME]: OTHER_KEY }, {}, 'the environment is the wrong key: it does not match DOTENV_PUBLIC_KEY_PROD'],
      [{}, { '.env.keys': `${KEY_NAME}=${OTHER_KEY}` }, '.env.keys is the wrong key'],
      [{ [KEY_NAME]: key.slice(1) }, {}, 'is not a private key'],
      [{ [KEY_NAME]: '0'.repeat(64) }, {}, 'is not a private key'],
      [{}, { '.env.keys': 'A=1\0' }, '.env.keys:1: The file has a NUL character'],
    ];
    for (const [from, files, hint] of cases) expect(issueOf(optionsWith(from, files)).hint).to.include(hint);
    const { issues } = defineSchema({ HOST: { default: 'localhost' } }).check(optionsWith({}));
    expect(issues[0]).to.include({ code: 'encrypted', variable: 'HOST', line: 8 });
  });

  it('refuses a value that was changed, cut or joined to another line', () => {
    const { HOST } = ciphertexts;
    const changedAt = (at) => HOST.slice(0, at) + (HOST[at] === 'A' ? 'B' : 'A') + HOST.slice(at + 1);
    for (const text of [...[20, 105, 125, 145].map(changedAt), HOST.slice(0, -8), HOST.slice(0, 14), `${HOST}B=1`]) {
      const options = optionsWith({ [KEY_NAME]: key }, { '.env.production': encrypted.replace(HOST, text) });
      expect(issueOf(options).hint, text).to.include('this value is damaged');
    }
  });

  it('needs no key for a value that is overridden or not read', () => {
    const warnings = [];
    expect(hostFrom({ ...optionsWith({ HOST: 'local' }), onWarning: (each) => warnings.push(each) })).to.equal('local');
    expect(warnings).to.deep.equal([]);
  });

  it('keeps decrypted text secret, and what is built from it', () => {
    const files = { '.env.keys': keys, '.env.production': `${encrypted}\nCOPY=<\${HOST}>` };
    const options = { ...optionsWith({}, files), expand: true };
    const config = defineSchema({ HOST: 'string', COPY: 'string' }).load(options);
    expect(config.COPY).to.equal('<db.example>');
    expect(JSON.parse(JSON.stringify(config))).to.deep.equal({ HOST: '[redacted]', COPY: '[redacted]' });
    expect(inspect(defineSchema({ HOST: 'port' }).check(options).issues)).not.to.include('db.example');
    const { issues } = defineSchema({ BROKEN: 'string' }).check(options);
    expect(issues[0].message)
      .to.include('BROKEN needs a variable')
      .and.not.match(/hunter/i);
  });

  it('expands a value after decrypting it, unless it is in single quotes', () => {
    const config = defineSchema({ LINK: 'string', PRICE: 'string' }).load({
      ...optionsWith({ [KEY_NAME]: key }),
      expand: true,
    });
    expect({ ...config }).to.deep.equal({ LINK: 'https://db.example/', PRICE: '$HOST' });
  });

  it('refuses a value that is built from ciphertext', () => {
    const lines = 'A=a-${B}\nB=b-${HOST:-localhost}\nC=c-${SOPS}\nD=${HOST:+on}';
    const from = { SOPS: 'ENC[AES256_GCM,data:aGk=,type:str]' };
    const options = { ...optionsWith(from, { '.env.production': `${encrypted}\n${lines}` }), expand: true };
    expect(issueOf(options, 'A').hint).to.include(`It is built from HOST, which is encrypted. ${KEY_NAME} is not set`);
    expect(issueOf(options, 'C').hint).to.include("It is built from SOPS, which is encrypted. It is SOPS's");
    expect(defineSchema({ D: 'string' }).load(options).D).to.equal('on');
  });

  it('reads the file where Bun or a framework has copied its ciphertext into the environment', () => {
    const copies = { HOST: ciphertexts.HOST, URL: `https://${ciphertexts.HOST}/` };
    const options = optionsWith(
      { ...copies, [KEY_NAME]: key },
      { '.env.production': `${encrypted}\nURL=https://\${HOST}/` },
    );
    const config = defineSchema({ HOST: 'string', URL: 'string' }).load({ ...options, expand: true });
    expect({ ...config }).to.deep.equal({ HOST: 'db.example', URL: 'https://db.example/' });
    for (const name of ['HOST', 'URL']) expect(issueOf({ from: copies }, name).hint).to.include('DOTENV_PRIVATE_KEY');
  });

  it('warns when toObject() has to give ciphertext', () => {
    const warnings = [];
    const { envFiles } = optionsWith({}, { '.env.production': `HOST=${ciphertexts.HOST}` });
    createEnv({}, { envFiles, onWarning: ({ message }) => warnings.push(message) }).toObject();
    expect(warnings.join()).to.include('HOST starts with encrypted:').and.include(`${KEY_NAME} is not set`);
  });

  it('loads the code for files and for decryption only when it is needed', () => {
    const chunks = inProcess(
      ({ defineSchema }, loads) =>
        loads.map((options) => {
          defineSchema({ HOST: 'string' }).load(options);
          return Object.keys(require.cache).flatMap((path) => /env-files|ecies|secp256k1/.exec(path) ?? []);
        }),
      {
        argument: [
          { from: { HOST: 'a' } },
          optionsWith({ HOST: 'a', [KEY_NAME]: key }),
          optionsWith({ [KEY_NAME]: key }),
        ],
      },
    );
    expect(chunks).to.deep.equal([[], ['env-files'], ['env-files', 'ecies']]);
  });
});
