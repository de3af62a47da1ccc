import { expect } from 'chai';
import { cliProject, configOf } from '../support/cli.mjs';
import { codesOf } from '../support/outcomes.mjs';
import { run } from '../support/run.mjs';

const SPECS = `{
  HOST: 'string',
  LINK: 'string',
  LEVEL: { default: 'info', defaultIn: { qa: 'debug' }, formerly: 'OLD_LEVEL' },
  CDN: { groups: ['production'] },
  WORKERS: { groups: ['jobs'] },
}`;

describe("the command's files, mode and groups", () => {
  let folder, envish;
  before(() => {
    ({ folder, envish } = cliProject({
      'env.config.mjs': configOf(SPECS),
      'own.mjs': configOf(
        `{ ...${SPECS}, SEAL: { secret: true, default: 'x' } }`,
        `{ envFiles: ['.env'], expand: true, groups: ['jobs', 'unheard-of'] }`,
      ),
      'ruled.mjs': configOf(
        `{ smtp: defineSchema({ port: 'port', password: 'string' }) }`,
        `{ validate: ({ smtp }) => smtp.port === 465 && \`465 with \${smtp.password} needs TLS\` }`,
      ),
      '.env': 'HOST=base\nLINK=//${HOST}\n',
      '.env.qa': '\r\nHOST=qa\r\n',
      'vite.mjs': `import { defineSchema, envFilesFor } from 'envish';
        const envFiles = [...envFilesFor(undefined, { dir: 'web', convention: 'vite' })];
        export default defineSchema({ HOST: 'string' }, { envFiles });`,
      'web/.env.local': 'HOST=local',
      'web/.env.qa': 'HOST=qa',
      cycle: 'LINK=${LINK}\n',
    }));
  });

  const rowsOf = ({ stdout }) => stdout.split('\n').map((line) => line.split(/ {2,}/).join('|'));
  const verdictOf = (args, options) => JSON.parse(envish(`${args} --json`, options).stdout);

  it('explains a mode with the file and line that won', () => {
    const rows = rowsOf(envish('explain --mode qa --expand'));
    expect(rows).to.include.members([
      'HOST|string|qa|.env.qa:2',
      'LINK|string|//qa|.env:2',
      'LEVEL|string|debug|default',
    ]);
  });

  it("takes a mode's files by the folder and convention of the schema's own", () => {
    expect(rowsOf(envish('explain -c vite.mjs --mode qa'))).to.include('HOST|string|qa|web/.env.qa:1');
  });

  it('makes explain fail when validate does, and prints the message below the table', () => {
    const result = envish('explain -c ruled.mjs', { env: { SMTP_PORT: '465', SMTP_PASSWORD: 'hunter2' } });
    expect(result).to.include({ status: 1, stderr: 'error: 465 with [redacted] needs TLS.\n' });
    expect(rowsOf(result)).to.include.members([
      'SMTP_PORT|port|465|variable',
      'SMTP_PASSWORD|string|[redacted]|variable',
    ]);
  });

  it("follows the schema's defaults, and reports its warnings", () => {
    const verdict = verdictOf('check -c own.mjs', { env: { OLD_LEVEL: 'warn', ENVISH_ALLOW_MISSING: '1' } });
    expect(codesOf(verdict)).to.deep.equal(['WORKERS missing']);
    expect(verdict.warnings.map(({ variable }) => variable)).to.deep.equal(['OLD_LEVEL']);
  });

  it('lets a flag beat a default, reads a pipe once, and hides what is built from a declared secret', () => {
    const script = `printf 'HOST=piped\\nSEAL=wax\\nLINK=a$SEAL' | envish explain -c own.mjs -e /dev/stdin -g default`;
    const result = run('sh', ['-c', `PATH=node_modules/.bin:$PATH; ${script}`], { cwd: folder });
    expect(result.status).to.equal(0);
    expect(rowsOf(result)).to.include.members([
      'HOST|string|piped|/dev/stdin:1',
      'LINK|string|[redacted]|/dev/stdin:3',
    ]);
  });

  it("reads none of the schema's envFiles with --stdin", () => {
    const verdict = verdictOf('check -c own.mjs --stdin', { input: '{ "WORKERS": 1, "LINK": "${HOST}" }' });
    expect(codesOf(verdict)).to.deep.equal(['HOST missing']);
  });

  it('gives an error of expansion as an issue', () => {
    expect(verdictOf('check -e cycle --expand').issues[0]).to.include({ variable: 'LINK', file: 'cycle', line: 1 });
  });

  it('takes groups as words, with commas, or one flag each', () => {
    for (const groups of [
      '--groups default production jobs',
      '-qg production jobs -c env.config.mjs',
      '--groups=jobs -gdefault,production',
    ]) {
      expect(codesOf(verdictOf(`check ${groups} -e .env`)), groups).to.deep.equal(['CDN missing', 'WORKERS missing']);
    }
  });

  it('refuses a path or a program as the name of a group', () => {
    const env = { HOST: 'a', LINK: 'b', CDN: 'c', WORKERS: 'd', SEAL: 'wax-and-ribbon' };
    expect(envish('scan -c own.mjs -g default production cycle', { env }).stdout).to.include('looked for in 1 file,');
    expect(envish('run -e .env -g default printenv HOST')).to.include({ status: 0, stdout: 'base\n' });
  });
});
