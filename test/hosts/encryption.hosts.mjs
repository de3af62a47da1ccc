import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import dotenv from 'dotenv';
import { CLI, dotenvx, envish, outline, schemaFile, textOf, valuesOf, withoutKeys } from '../encryption/tools.mjs';
import { folderWith, ROOT, savedForms, writeFiles } from '../support/files.mjs';
import { link } from '../support/packed.mjs';
import { run, succeed } from '../support/run.mjs';
import { NODE_VERSIONS, nodeOf, tool } from './setup.mjs';

function edit(cwd, command, options) {
  const result = envish(cwd, command, options);
  expect(result.status, result.stderr).to.equal(0);
  return result;
}

function encryptedFolder(text = 'API_TOKEN=old\n', files = {}) {
  const folder = folderWith({ '.env': text, ...files });
  edit(folder, 'encrypt');
  return folder;
}

const contentsOf = (folder) => Object.fromEntries(readdirSync(folder).map((name) => [name, textOf(folder, name)]));
const readByDotenvx = (cwd, ...args) => withoutKeys(JSON.parse(dotenvx(cwd, 'get', ...args)));

describe('envish encrypt', () => {
  const plain = 'NAME=café €5 # é\nA_TOKEN="é€\nb" # é\n\nB_TOKEN=é\nLAST=1\n';
  const encrypted = 'DOTENV_PUBLIC_KEY="<key>"\nNAME=café €5 # é\nA_TOKEN="<a>" # é\n\nB_TOKEN=<b>\nLAST=1\n';

  for (const [form, content] of Object.entries(savedForms(plain))) {
    it(`keeps every other byte of a file saved as ${form}`, () => {
      const folder = encryptedFolder(content);
      const bytes = readFileSync(join(folder, '.env'));
      const ascii = bytes.toString('latin1').replaceAll('\0', '');
      const [key, a, b] = ascii.match(/\b[\da-f]{66}\b|encrypted:[\w+/=]+/g);
      const wanted = savedForms(encrypted.replace('<key>', key).replace('<a>', a).replace('<b>', b))[form];
      expect(bytes.toString('hex')).to.equal(Buffer.from(wanted).toString('hex'));
      expect(valuesOf(folder)).to.deep.equal(dotenv.parse(plain));
    });
  }

  it('shares a file with dotenvx, whichever made its key', () => {
    const name = '.env.production.local';
    for (const startWithDotenvx of [true, false]) {
      const folder = folderWith({ [name]: "#!/bin/sh\nA='$1'\nB=b\nC=${B}c\nD=d\n" });
      if (startWithDotenvx) dotenvx(folder, 'encrypt', '-f', name, '-k', 'D');
      edit(folder, `encrypt -e ${name} A C`);
      dotenvx(folder, 'set', 'E', 'e #"', '-f', name);
      const wanted = { A: '$1', B: 'b', C: 'bc', D: 'd', E: 'e #"' };
      expect(valuesOf(folder, name, { expand: true })).to.deep.equal(wanted);
      expect(readByDotenvx(folder, '-f', name)).to.deep.equal(wanted);
      expect(textOf(folder, name)).to.match(/^#!\/bin\/sh\n[^]*\nB=b\nC=encrypted:/);
      expect(Object.keys(dotenv.parse(textOf(folder, '.env.keys')))).to.deep.equal([
        'DOTENV_PRIVATE_KEY_PRODUCTION_LOCAL',
      ]);
    }
  });

  it("adds a second file's key after the first, and makes .env.keys private", () => {
    const folder = encryptedFolder('A_TOKEN=a', { '.env.ci': 'A_TOKEN=b' });
    const keys = textOf(folder, '.env.keys');
    chmodSync(join(folder, '.env.keys'), 0o644);
    edit(folder, 'encrypt -e .env.ci');
    expect(outline(textOf(folder, '.env.keys').replace(keys, ''))).to.equal(
      '\n# .env.ci\nDOTENV_PRIVATE_KEY_CI=<key>\n',
    );
    expect(statSync(join(folder, '.env.keys')).mode & 0o777).to.equal(0o600);
    expect(textOf(folder, '.gitignore')).to.equal('.env.keys\n');
    expect(valuesOf(folder).A_TOKEN + valuesOf(folder, '.env.ci').A_TOKEN).to.equal('ab');
  });

  it("keeps a link and the file's mode", () => {
    const folder = folderWith({ 'shared/values': 'A_TOKEN=a' });
    chmodSync(join(folder, 'shared/values'), 0o640);
    symlinkSync('shared/values', join(folder, '.env'));
    edit(folder, 'encrypt');
    expect(lstatSync(join(folder, '.env')).isSymbolicLink()).to.equal(true);
    expect(statSync(join(folder, '.env')).mode & 0o777).to.equal(0o640);
    expect(textOf(folder, 'shared/values')).to.include('A_TOKEN=encrypted:');
  });

  it('encrypts for others with the public key alone, and warns', () => {
    const owner = encryptedFolder();
    const guest = folderWith({ '.env': `${textOf(owner)}NEW_TOKEN=new\n` });
    expect(edit(guest, 'encrypt').stderr).to.include('You cannot decrypt this file here');
    expect(readdirSync(guest)).to.deep.equal(['.env']);
    expect(valuesOf(writeFiles(owner, { '.env': textOf(guest) }))).to.deep.equal({
      API_TOKEN: 'old',
      NEW_TOKEN: 'new',
    });
  });

  it('puts back a public key that was deleted', () => {
    const folder = encryptedFolder();
    const [keyLine, rest] = textOf(folder).split(/(?<=")\n/);
    edit(writeFiles(folder, { '.env': `${rest}NEW_TOKEN=new` }), 'encrypt');
    expect(textOf(folder)).to.include(keyLine);
  });

  const refusals = [
    ['encrypt PORTT', 'PORT=1', 'PORTT is not in this file. Did you mean "PORT"?'],
    ['encrypt A=hunter22', 'A=1', 'A value is never an argument'],
    ['encrypt -e absent', '', 'absent: The file does not exist'],
    ['encrypt -e .', '', 'is not a regular file'],
    ['encrypt -e .env -e .env.ci', '', 'Give one file'],
    ['encrypt DOTENV_PUBLIC_KEY', 'DOTENV_PUBLIC_KEY=02', 'is a key'],
    ['encrypt', `DOTENV_PUBLIC_KEY=02${'0'.repeat(64)}\nA_TOKEN=a`, 'DOTENV_PUBLIC_KEY is not a public key'],
    ['encrypt', `B=encrypted:${'A'.repeat(140)}\nA_TOKEN=a`, 'the file has no DOTENV_PUBLIC_KEY'],
    ['encrypt', 'B=ENC[AES256_GCM,data:aGk=]\nA_TOKEN=a', 'B is encrypted with SOPS'],
    ['encrypt', 'A_TOKEN="hunter22', 'has a quote that does not close'],
    ['encrypt', 'TLS_KEY=-----BEGIN KEY-----\nhunter22\n-----END KEY-----', 'TLS_KEY seems to go on in the next line'],
    ['encrypt A', 'A={\n"key": "hunter22"\n}', 'A is JSON over several lines'],
    ['encrypt H', 'G:\nH=1', 'H is not set by this line'],
    ['set A', '', 'No value was given', ''],
    ['set A', '', 'is not UTF-8', Buffer.of(0xe9, 0x41)],
    ['set A', '', 'is larger than the limit of 1 MiB', 'a'.repeat(2 ** 20 + 1)],
    ['set A', '', 'A cannot be written so that it reads back the same', `'"\`#`],
    ['set A_TOKEN=hunter22', '', 'A value is never an argument'],
    ['set DOTENV_PRIVATE_KEY', '', 'is a key'],
  ];
  for (const [command, text, message, input = 'hunter22'] of refusals) {
    it(`${command} refuses and writes nothing: ${message}`, () => {
      const folder = folderWith({ '.env': text });
      const { status, stderr } = envish(folder, command, { input });
      expect(stderr).to.include(message).and.not.include('hunter22');
      expect(status).to.be.oneOf([1, 2]);
      expect(contentsOf(folder)).to.deep.equal({ '.env': text });
    });
  }

  describe('in a git repository', () => {
    const git = (cwd, ...args) => run('git', args, { cwd });
    function repositoryWith(files) {
      const folder = folderWith({ 'app/.env': 'A_TOKEN=a', ...files });
      git(folder, 'init');
      return folder;
    }

    it('adds .env.keys to .gitignore only if git would take it', () => {
      const cases = [
        [{ '.gitignore': '.env*\n' }, undefined],
        [{ 'app/.gitignore': 'dist\r\nlogs' }, 'dist\r\nlogs\r\n.env.keys\r\n'],
        [{ 'app/.gitignore': '.env.keys\n!.env.*\n' }, '.env.keys\n!.env.*\n.env.keys\n'],
      ];
      for (const [files, wanted] of cases) {
        const folder = repositoryWith(files);
        edit(folder, 'encrypt -e app/.env');
        expect(existsSync(join(folder, 'app/.gitignore')) ? textOf(folder, 'app/.gitignore') : undefined).to.equal(
          wanted,
        );
        expect(git(folder, 'check-ignore', 'app/.env.keys').status).to.equal(0);
      }
    });

    it('puts no key into a .env.keys that git tracks', () => {
      const folder = repositoryWith({ 'app/.env.keys': '' });
      git(folder, 'add', '.');
      expect(envish(folder, 'encrypt -e app/.env').stderr).to.include('Git tracks this file');
      expect(contentsOf(join(folder, 'app'))).to.deep.equal({ '.env': 'A_TOKEN=a', '.env.keys': '' });
    });
  });
});

describe('a command that is killed', () => {
  const cases = [
    ['encrypt', () => folderWith({ '.env': 'API_TOKEN=old\n' }), 'old'],
    ['set API_TOKEN', () => encryptedFolder(), 'new'],
  ];
  for (const [command, prepare, wanted] of cases) {
    it(`${command} leaves a file that reads, at each write, and a second run finishes the job`, () => {
      const NODE_OPTIONS = `--require ${JSON.stringify(join(ROOT, 'test/encryption/kill-at.cjs'))}`;
      let kills = 0;
      for (;;) {
        const folder = prepare();
        const { signal } = envish(folder, command, { input: 'new', env: { NODE_OPTIONS, KILL_AT: kills + 1 } });
        if (signal !== 'SIGKILL') break;
        expect(valuesOf(folder).API_TOKEN, `kill ${++kills}`).to.be.oneOf(['old', wanted]);
        edit(folder, command, { input: 'new' });
        expect(textOf(folder)).to.match(/API_TOKEN="?encrypted:/);
        expect(valuesOf(folder)).to.deep.equal({ API_TOKEN: wanted });
        expect(textOf(folder, '.env.keys').match(/^DOTENV_PRIVATE_KEY=/gm)).to.have.length(1);
      }
      expect(kills).to.be.above(4);
    });
  }
});

describe('envish set', () => {
  const TEXTS = [
    ...['a b', ' a ', 'a#b', '#a', "it's", '"a"', `'a' "b"`, '`a`', "it's $HOME", '${HOME} \\$ $(echo a) $&'],
    ...['C:\\new\\temp\\', "a\\'b\\t", 'a\nb', 'a\r\nb', 'a\nB=$b', '{"a":"b\\n#"}', 'é€😀', 'a\n'],
  ];

  for (const [kind, suffix] of [
    ['plain', ''],
    ['encrypted', '_TOKEN'],
  ]) {
    it(`writes ${kind} values that envish and dotenvx both read back`, () => {
      const folder = encryptedFolder();
      const wanted = Object.fromEntries(TEXTS.map((text, index) => [`V${index}${suffix}`, text]));
      for (const [name, text] of Object.entries(wanted)) edit(folder, `set ${name}`, { input: `${text}\n` });
      wanted.API_TOKEN = 'old';
      expect(textOf(folder).match(/encrypted:/g)).to.have.length(suffix ? TEXTS.length + 1 : 1);
      expect(valuesOf(folder)).to.deep.equal(wanted);
      expect(valuesOf(folder, '.env', { expand: true })).to.deep.equal(wanted);
      expect(readByDotenvx(folder)).to.deep.equal(wanted);
    });
  }

  it('replaces the value alone', () => {
    const folder = folderWith({ '.env': 'A=0\r\nexport A = "1\r\n2" # a\r\nB= # b\r\nC=#put yours here' });
    for (const name of 'ABCD') edit(folder, `set ${name}`, { input: 'x' });
    expect(textOf(folder)).to.equal("A=0\r\nexport A = x # a\r\nB=x # b\r\nC='x'#put yours here\r\nD=x\r\n");
  });

  it('creates a private file, and warns that a secret in it is plain text', () => {
    const folder = folderWith();
    expect(edit(folder, 'set A_TOKEN -e .env.local', { input: 'a' }).stderr).to.include('written as plain text');
    expect(contentsOf(folder)).to.deep.equal({ '.env.local': 'A_TOKEN=a\n' });
    expect(statSync(join(folder, '.env.local')).mode & 0o777).to.equal(0o600);
  });

  it('keeps a value encrypted that was encrypted', () => {
    const folder = folderWith({ '.env': 'PORT=1' });
    edit(folder, 'encrypt PORT');
    edit(folder, 'set PORT', { input: '2' });
    expect(outline(textOf(folder))).to.include('PORT="<ciphertext>"');
  });

  it('checks a variable of any group and under any of its names, and refuses a likely typo', () => {
    const folder = folderWith(
      schemaFile({ WORKERS: { as: 'integer', formerly: 'THREADS', groups: ['ci'] }, HOST: 'string' }),
    );
    for (const name of ['WORKERS', 'THREADS'])
      expect(envish(folder, `set ${name}`, { input: 'x' }).status, name).to.equal(1);
    expect(envish(folder, 'set WORKER', { input: '1' }).stderr).to.include('Did you mean "WORKERS"?');
    expect(edit(folder, 'set OTHER', { input: '1' }).stderr).to.include('OTHER is not in the schema');
    edit(folder, 'set WORKERS', { input: '2' });
    expect(textOf(folder)).to.equal('OTHER=1\nWORKERS=2\n');
  });

  it('follows a keyAlias that reads another variable of the file', () => {
    const config = schemaFile({ PORT: 'port', SIGNER: { secret: true } }, "{ keyAlias: (env) => env.fetch('REGION') }");
    const folder = encryptedFolder('REGION=eu\nPORT_EU=1\nSIGNER_US=a\n', config);
    expect(textOf(folder)).to.include('SIGNER_US=encrypted:');
    for (const name of ['PORT', 'PORT_EU']) {
      expect(envish(folder, `set ${name}`, { input: 'x' }).stderr, name).to.include('a port');
    }
  });

  describe('in a terminal', () => {
    /** Runs `envish set API_TOKEN` in tmux, lets `type` answer the prompt, and gives the screen and the new value. */
    async function answer(type) {
      const folder = encryptedFolder();
      const socket = join(folderWith(), 'tmux');
      const tmux = (...args) => succeed('tmux', ['-f', '/dev/null', '-S', socket, ...args], { cwd: folder });
      async function screenWith(text) {
        for (let tries = 0; tries < 600 && !tmux('capture-pane', '-p').includes(text); tries++) await sleep(50);
        const screen = tmux('capture-pane', '-p');
        expect(screen).to.include(text);
        return screen;
      }
      const script = '"$0" "$1" set API_TOKEN; echo "exit $?"; stty -a | grep -o -- ".echo "; echo ended; exec cat';
      tmux('new-session', '-d', 'sh', '-c', script, process.execPath, CLI);
      try {
        await screenWith('Value of API_TOKEN (hidden):');
        type(tmux);
        return { screen: await screenWith('ended'), value: valuesOf(folder).API_TOKEN };
      } finally {
        tmux('kill-server');
      }
    }

    it('hides what is typed, and takes corrections', async () => {
      const { screen, value } = await answer((tmux) => tmux('send-keys', 'hunter2x', 'BSpace', '2', 'Enter'));
      expect(value).to.equal('hunter22');
      expect(screen).to.include('exit 0\n echo').and.not.include('hunter');
    });

    it('takes all the lines of a paste', async () => {
      const { screen, value } = await answer((tmux) => {
        tmux('set-buffer', 'hunter1\n\thunter2\nhunter3');
        tmux('paste-buffer');
      });
      expect(value).to.equal('hunter1\n\thunter2\nhunter3');
      expect(screen).not.to.include('hunter');
    });

    it('changes nothing after Ctrl-C, and gives the terminal its echo back', async () => {
      const { screen, value } = await answer((tmux) => tmux('send-keys', 'hunter', 'C-c'));
      expect(value).to.equal('old');
      expect(screen).to.include('exit 130\n echo');
    });
  });
});

describe('decryption on other runtimes', () => {
  const runtimes = {
    // Bun has no secp256k1, and copies .env into the environment by itself.
    Bun: () => [tool('bun/bin/bun')],
    Deno: () => [tool('deno/deno'), 'run', '--allow-env', '--allow-read'],
    'the newest Node': () => [nodeOf(NODE_VERSIONS.at(-1))],
  };
  for (const [name, commandOf] of Object.entries(runtimes)) {
    it(`works on ${name}`, () => {
      const load = "defineSchema({ API_TOKEN: 'string', LINK: 'string' }).load({ envFiles: '.env', expand: true })";
      const main = `const { defineSchema } = require('envish');\nconsole.log(Object.values(${load}).join());`;
      const cwd = encryptedFolder('API_TOKEN=old\nLINK=a/${API_TOKEN}', { 'main.cjs': main, 'package.json': '{}' });
      link(tool('envish'), join(cwd, 'node_modules/envish'));
      const [program, ...flags] = commandOf();
      const env = { HOME: cwd, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', ENVISH_READER: 'js' };
      expect(succeed(program, [...flags, 'main.cjs'], { cwd, env })).to.equal('old,a/old\n');
    });
  }
});
