import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cliProject, configOf } from '../support/cli.mjs';
import { run } from '../support/run.mjs';

const TOKEN = 'tök-3n+s3cret/99';
const SCHEMA = configOf(
  `{
    PORT: { as: 'port', default: 3000 },
    WAIT: { as: 'duration', default: '5s' },
    DELAY: { as: 'duration', unit: 's', default: 90_000 },
    BODY: { as: 'bytes', default: 2 ** 20 },
    HOSTS: { as: 'array', default: ['a', 'b'] },
    DB_URL: { as: 'url', key: ['DB_URL', 'PG_URL'] },
    SEAL: { secret: true, required: false },
    DSN: { default: ({ SEAL }) => 'app/' + encodeURIComponent(SEAL) },
    PUBLIC_TOKEN: { secret: false, default: 'meant-to-be-seen' },
    CDN: { groups: ['production'] },
  }`,
);

const WITH_PROVIDER = configOf(
  `{ DB_LOGIN: 'string', MAIL_LOGIN: 'string', BLOB: { literal: true, required: false } }`,
  `{ providers: [{
    name: 'safe',
    schemes: ['ref+safe'],
    resolve: async () => ({ 'ref+safe://db': 'by-reference' }),
    fetch: async () => ({ MAIL_LOGIN: 'by-its-name' }),
  }] }`,
);
const CIPHERTEXT = `encrypted:BA${'Ab1+'.repeat(35)}`;

describe('envish run', () => {
  let folder, envish;
  before(() => {
    ({ folder, envish } = cliProject({
      '.env': `A=file\nB=\${A}\nAPI_TOKEN=${TOKEN}\nLINK=pg://app:hunter22@db\nDB_PASSWORD=abc\n`,
      '.env.qa': 'C=qa\nD=qa\n',
      last: 'D=last\n',
      broken: 'not an assignment\n'.repeat(20),
      big: `BIG=${'x'.repeat(2 ** 21)}`,
      'schema.mjs': `${SCHEMA}setInterval(() => {}, 1000);`,
      'providers.mjs': WITH_PROVIDER,
      encrypted: `UNDECLARED=${CIPHERTEXT}\n`,
      seal: 'wax & ribbon\n',
    }));
  });

  const sh = (flags, script, options) => envish(['run', ...flags.split(' '), '--', 'sh', '-c', script], options);

  /** `shows(text)` waits until the output so far ends in that text. */
  function start(command, args) {
    const child = spawn(command, args, { cwd: folder, env: { PATH: process.env.PATH } });
    let output = '';
    child.stdout.setEncoding('utf8').on('data', (chunk) => (output += chunk));
    const shows = async (text) => {
      while (!output.trimEnd().endsWith(text)) await once(child.stdout, 'data');
    };
    return { child, shows, ended: once(child, 'close').then(([code, signal]) => ({ code, signal, output })) };
  }

  const startSh = (flags, script) => start('node_modules/.bin/envish', ['run', ...flags, '--', 'sh', '-c', script]);

  it("gives the files' variables and standard input, and passes the exit code on", () => {
    const script = 'echo "$A $B $C $D $(cat)"; exit 7';
    const result = sh('-e last --mode qa --expand', script, { env: { A: '$C' }, input: 'typed' });
    expect(result).to.include({ status: 7, stdout: '$C $C qa last typed\n', stderr: '' });
  });

  // The plainest forms are parsed without commander. Any other flag, such as --offline, sends the words through it.
  const SHOW = ['sh', '-c', 'echo "$A $B $D $0"'];
  for (const [words, status] of [
    [['-e', '.env.qa', '--expand', '--env-file', '.env', '-e', 'last', '--', ...SHOW, '--'], 0],
    [['-e', '.env', ...SHOW, '--expand'], 0],
    [['--', '--', ...SHOW], 127],
    [['-e', '-v', '--', ...SHOW], 0],
    [['-e', '', '--', ...SHOW], 1],
    [['-e', 'last', '--'], 2],
    [['-e'], 2],
  ]) {
    it(`reads \`run ${words.join(' ')}\` as commander does`, () => {
      const { stdout, stderr } = envish(['run', '--offline', ...words]);
      expect(envish(['run', ...words])).to.include({ status, stdout, stderr });
    });
  }

  it('writes all of its warnings to a reader that is slower than the command', () => {
    const script = `(head -c 65000 /dev/zero; node_modules/.bin/envish run -e broken -- true) 2>&1 | (sleep 0.5; cat)`;
    expect(run('sh', ['-c', script], { cwd: folder }).stdout.match(/warning: /g)).to.have.length(20);
  });

  it("ends well when a schema's own output has no reader", () => {
    const project = cliProject({ 'env.config.mjs': `${configOf('{}')}process.stdout.write('loaded');` });
    for (const command of ['run -- true', 'run --offline -- true', 'check -q']) {
      const script = `(sleep 0.2; node_modules/.bin/envish ${command}; echo $? >&2) | true`;
      expect(run('sh', ['-c', script], { cwd: project.folder }).stderr, command).to.equal('0\n');
    }
  });

  it('hands over every argument as it is, with or without --', () => {
    const args = ['a b', `'"`, '$A', '*', '', '-c', '-e', '-v', '--help', '--groups', 'x', 'y', '--', '--env-file=no'];
    const stdout = args.map((arg) => `${arg}\n`).join('');
    expect(envish(['run', '-e', '.env', 'printf', '%s\\n', ...args])).to.include({ status: 0, stdout });
    expect(envish(['run', '--', 'printf', '%s\\n', '--env-file', 'no', ...args])).to.include({
      stdout: `--env-file\nno\n${stdout}`,
      stderr: 'warning: To read the .env file in this folder, pass -e .env\n',
    });
  });

  it('says why a command did not start', () => {
    const cases = [
      ['-e .env -- no-such-command', 127, '"no-such-command" did not start: it is not found'],
      ['-e .env -- ./last', 126, 'it is not executable'],
      ['-e big -- true', 126, 'Its longest variable is BIG'],
      ['-e absent -- true', 1, 'absent: The file does not exist'],
      ['-e .env', 2, 'Give a command'],
    ];
    for (const [args, status, message] of cases) {
      const result = envish(`run ${args}`);
      expect(result.status, args).to.equal(status);
      expect(result.stderr).to.include(message);
    }
  });

  it('starts nothing when the check fails', () => {
    const { status, stderr } = sh('-c schema.mjs --groups default production', 'touch started', {
      env: { PORT: 'http', ENVISH_ALLOW_MISSING: '1' },
    });
    expect(status).to.equal(1);
    expect(stderr).to.match(/pass -e \.env\n3 problems[^]*\n {2}PORT +is invalid[^]*DB_URL[^]*CDN/);
    expect(existsSync(join(folder, 'started'))).to.equal(false);
  });

  it("adds the defaults as text, and never a secret file's text", () => {
    const env = { PORT: '', PG_URL: 'pg://db', SEAL_FILE: 'seal' };
    const { status, stdout, stderr } = sh('-c schema.mjs --redact', 'env; cat seal', { env });
    const lines = stdout.split('\n');
    expect(status).to.equal(0);
    expect(lines).to.include.members(['PORT=3000', 'WAIT=5s', 'HOSTS=a,b', 'DB_URL=pg://db', 'SEAL_FILE=seal']);
    expect(lines).to.include.members(['DELAY=90', 'BODY=1048576']);
    expect(lines).to.include.members(['PUBLIC_TOKEN=meant-to-be-seen', '[redacted]']);
    expect(stdout).not.to.match(/^(SEAL|DSN|CDN)=/m);
    expect(stderr).to.equal('warning: DSN is not passed on, since its default holds the text of a secret file.\n');
  });

  it('gives what providers resolved, and masks it', () => {
    const env = { DB_LOGIN: 'ref+safe://db', BLOB: CIPHERTEXT };
    const script = 'echo "$DB_LOGIN $MAIL_LOGIN ${#DB_LOGIN} ${#MAIL_LOGIN} ${#BLOB}"';
    expect(sh('-c providers.mjs --redact', script, { env })).to.include({
      status: 0,
      stdout: '[redacted] [redacted] 12 11 152\n',
    });
  });

  it('starts nothing while a variable is encrypted, with or without a schema', () => {
    const env = { DB_LOGIN: 'ref+safe://db', FROM_SHELL: 'ENC[AES256_GCM,data:AAAA,type:str]' };
    for (const flags of ['-e encrypted', '-e encrypted -c providers.mjs']) {
      const { status, stdout, stderr } = sh(flags, 'echo started', { env });
      expect({ status, stdout }, flags).to.deep.equal({ status: 1, stdout: '' });
      expect(stderr).to.match(/^2 problems[^]*UNDECLARED +is encrypted[^]*FROM_SHELL +is encrypted/);
    }
  });

  it('passes signals to the child, and ends as it does', async () => {
    const traps = ['HUP', 'INT', 'USR1'].map((name) => `trap 'echo ${name}' ${name};`).join(' ');
    const { child, shows, ended } = startSh([], `${traps} echo ready; while :; do sleep 0.02; done`);
    await shows('ready');
    for (const name of ['HUP', 'INT', 'USR1']) {
      child.kill(`SIG${name}`);
      await shows(name);
    }
    child.kill('SIGTERM');
    expect(await ended).to.deep.equal({ code: null, signal: 'SIGTERM', output: 'ready\nHUP\nINT\nUSR1\n' });
  });

  it("lets a terminal's Ctrl-C reach the child once", async function () {
    if (process.platform !== 'linux' || run('sh', ['-c', 'command -v script']).status !== 0) this.skip();
    const counter = `let n = 0; setInterval(() => {}, 1000);
      process.on("SIGINT", () => { n++; setTimeout(() => process.exit(40 + n), 250); }); console.log("ready")`;
    const command = `exec node_modules/.bin/envish run -- node -e '${counter}' < /dev/null`;
    const { child, shows, ended } = start('script', ['-qec', command, '/dev/null']);
    await shows('ready');
    child.stdin.write('\x03');
    expect(await ended).to.include({ code: 41 });
  });

  describe('with --redact', () => {
    it('masks a secret that comes in two chunks, and shows a prompt at once', async () => {
      // The first chunk ends inside the two bytes of ö.
      const script = `printf 'Name? t\\303'; read name; printf '\\266${TOKEN.slice(2)} %s t' "$name"; exit 3`;
      const { child, shows, ended } = startSh(['-e', '.env', '--redact'], script);
      await shows('Name?');
      child.stdin.end('me\n');
      expect(await ended).to.include({ code: 3, output: 'Name? [redacted] me t' });
    });

    it('says so when its output cannot be written', function () {
      if (!existsSync('/dev/full')) this.skip();
      const script = 'node_modules/.bin/envish run -e last --redact -- echo a > /dev/full';
      const stderr = 'error: The output cannot be written: ENOSPC.\n';
      expect(run('sh', ['-c', script], { cwd: folder })).to.include({ status: 2, stderr });
    });

    it('masks both streams, leaves other bytes alone, and names a secret that is too short', () => {
      const script = `printf '\\377\\000 %s' "$LINK"; echo "$API_TOKEN $CI_SECRET hunter22" > /dev/stderr`;
      const env = { CI_SECRET: 'from-the-shell', SOME_PIN: '0' };
      expect(sh('-e .env --redact', script, { env, encoding: 'latin1' })).to.include({
        status: 0,
        stdout: '\xff\0 pg://[redacted]@db',
        stderr: 'warning: Secrets under 6 characters are not masked: DB_PASSWORD.\n[redacted] [redacted] [redacted]\n',
      });
    });

    it('masks output in UTF-16, and leaves it readable', () => {
      const env = { CI_SECRET: 'пароль-1', JP_SECRET: '1-ひみつのかぎ' };
      const script = `const bytes = Buffer.from('a ' + [process.env.API_TOKEN, process.env.CI_SECRET].join(' b ') + ' c', 'utf16le');
        fs.writeSync(1, bytes); fs.writeSync(2, Buffer.from('d ' + process.env.API_TOKEN + ' e', 'utf16le').swap16());
        fs.writeSync(1, Buffer.from(process.env.JP_SECRET + '.', 'utf16le'))`;
      const args = ['run', '-e', 'last', '--redact', '--', process.execPath, '-e', script];
      const { stdout, stderr } = envish(args, { env: { ...env, API_TOKEN: TOKEN }, encoding: 'latin1' });
      expect(Buffer.from(stdout, 'latin1').toString('utf16le')).to.equal('a [redacted] b [redacted] c[redacted].');
      expect(Buffer.from(stderr, 'latin1').swap16().toString('utf16le')).to.equal('d [redacted] e');
    });

    it('ends when its reader goes, and when only a process that was left behind holds the output', async () => {
      const unread = startSh(['--redact'], 'exec yes');
      const leaving = startSh(['--redact'], 'exec 3<&0; cat <&3 & echo left');
      await unread.shows('y');
      unread.child.stdout.destroy();
      expect(await unread.ended).to.include({ code: 141 });
      expect(await leaving.ended).to.include({ code: 0, output: 'left\n' });
    });
  });
});
