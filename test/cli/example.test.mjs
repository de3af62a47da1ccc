import { expect } from 'chai';
import dotenv from 'dotenv';
import { cliProject, configOf } from '../support/cli.mjs';
import { writeFiles } from '../support/files.mjs';

describe('envish example', () => {
  const defaults = { HASH: 'a #b', QUOTES: `'a' "b"`, LINES: 'a\nB=1', PADDED: ' a ', PATH_LIKE: 'C:\\new' };
  const specs = {
    ...Object.fromEntries(Object.entries(defaults).map(([name, text]) => [name, { default: text }])),
    TIMEOUT: {
      as: 'duration',
      default: 90_000,
      description: 'Wait\rEVIL=1\u2028EVIL=2 | <b>*long*</b>',
      example: 'x\nEVIL=3',
    },
    SLASH: { default: 'a b\\' },
    API_KEY: { default: 'hunter2', secret: true },
    DB: { as: 'url', default: 'pg://me:hunter2@db', groups: ['production'] },
  };
  let folder, envish;
  before(() => ({ folder, envish } = cliProject({ 'env.config.mjs': configOf(JSON.stringify(specs)) })));

  it('prints a file that dotenv reads back, with no secret', () => {
    const { stdout } = envish('example');
    expect(dotenv.parse(stdout)).to.deep.equal({ ...defaults, TIMEOUT: '90s', SLASH: '', API_KEY: '', DB: '' });
    expect(stdout).to.include('API_KEY_FILE').and.not.include('hunter2');
    writeFiles(folder, { '.env.example': stdout });
    expect(envish('check --strict --env-file .env.example').status).to.equal(0);
  });

  it('prints a table in which descriptions stay text', () => {
    const rows = envish('example --format markdown').stdout.trimEnd().split('\n');
    expect(rows).to.have.lengthOf(11);
    expect(rows[7]).to.equal(
      '| TIMEOUT | duration | optional | 90s | Wait EVIL=1\\\\u2028EVIL=2 \\| &lt;b&gt;\\*long\\*&lt;/b&gt; | x EVIL=3 |',
    );
  });

  it('fails when a file is out of date', () => {
    const { stdout } = envish('example');
    writeFiles(folder, {
      fresh: stdout.replaceAll('\n', '\r\n'),
      stale: stdout.replace('API_KEY=', 'API_KEY=hunter2'),
    });
    expect(['fresh', 'stale', 'absent'].map((file) => envish(`example --check ${file}`).status)).to.deep.equal([
      0, 1, 1,
    ]);
    writeFiles(folder, { 'ENV.md': envish('example --format markdown').stdout });
    expect(envish('example --check ENV.md').stderr).to.include('Pass --format markdown');
    expect(envish('example --check stale').stderr)
      .to.match(/stale:\d+ is out of date/)
      .and.not.include('hunter2');
  });
});

describe('envish example, for a whole app', () => {
  const specs = `{
    DATABASE_URL: { as: 'urlString', key: ['DATABASE_URL', 'POSTGRES_URL'], formerly: 'DB' },
    LOG_LEVEL: { default: 'info', defaultIn: { test: 'silent' } },
    API_KEY: { defaultIn: { development: 'hunter2' } },
    smtp: defineSchema({ port: { as: 'port', default: 25, min: 1 } }),
    SEAL: { as: 'base64', default: Uint8Array.of(1, 2), max: 32 },
    POOL: { default: '5', formerly: 'CONNECTIONS' },
    GREETING: { default: "it's $HOME" },
  }`;
  const options = `{ expand: true, extends: [defineSchema({ REGION: { pattern: /^eu/, default: 'eu', defaultIn: { test: 'eu' } } })] }`;
  let envish;
  before(() => ({ envish } = cliProject({ 'env.config.mjs': configOf(specs, options) })));

  it('has sections, bases, other names, modes and limits', () => {
    const { stdout } = envish('example');
    expect(dotenv.parse(stdout)).to.deep.equal({
      REGION: 'eu',
      DATABASE_URL: '',
      LOG_LEVEL: '',
      API_KEY: '',
      SMTP_PORT: '25',
      SEAL: 'AQI=',
      POOL: '',
      GREETING: '',
    });
    const notes = [
      '# text, matching /^eu/; optional',
      '# also read from POSTGRES_URL, DB\nDATABASE_URL=',
      '# default: info\n# default in test: silent\nLOG_LEVEL=',
      '# default in development: (not shown)\nAPI_KEY=',
      '# also read from CONNECTIONS\n# default: 5\nPOOL=',
      "# default: it's $HOME\nGREETING=",
      '# base64, at most 32 bytes; optional',
    ];
    for (const note of notes) expect(stdout).to.include(note);
  });

  it('shows sections, other names, modes and limits in the Markdown table', () => {
    expect(envish('example --format markdown').stdout)
      .to.include('| DATABASE_URL, POSTGRES_URL, DB | urlString |')
      .and.include('| info; in test: silent |')
      .and.include('| SMTP_PORT | port, at least 1 |')
      .and.not.include('hunter2');
  });
});

describe('envish example --check, of a file from the first release', () => {
  const specs = `{
    MAX_TOKENS: { as: 'integer', default: 4096 },
    BYPASS_CACHE: { fromSet: ['never', 'always'], default: 'never' },
    LDAP_BIND_PW: { default: 'changeme' },
    ISSUER: { default: 'keycloak:8080' },
    API_KEY: { default: 'hunter2' },
  }`;
  const generated = `# an integer; optional
MAX_TOKENS=

# text; optional
BYPASS_CACHE=

# text; optional
LDAP_BIND_PW=changeme

# text; optional
ISSUER=

# text; optional
API_KEY=
`;

  it('accepts that file although other defaults count as secret today, and fails once it is edited', () => {
    const { folder, envish } = cliProject({ 'env.config.mjs': configOf(specs) });
    writeFiles(folder, { generated, edited: generated.replace('changeme', 'real') });
    expect(dotenv.parse(envish('example').stdout)).to.include({ MAX_TOKENS: '4096', LDAP_BIND_PW: '' });
    expect(envish('example --check generated')).to.include({ status: 0, stderr: '' });
    expect(envish('example --check edited').stderr).to.include('edited:8 is out of date');
  });
});

describe('envish example, for a variable that the system sets', () => {
  it('writes no assignment, and still accepts a file that has one', () => {
    const { envish } = cliProject({
      'env.config.mjs': configOf("{ PATH: 'string' }"),
      '.env.example': '# text; required\nPATH=\n',
    });
    expect(envish('example').stdout).to.equal('# text; required\n# PATH is set by the system\n');
    expect(envish('example --check .env.example')).to.include({ status: 0 });
  });
});
