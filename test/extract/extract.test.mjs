import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cliProject, configOf } from '../support/cli.mjs';
import { writeFiles } from '../support/files.mjs';
import { succeed } from '../support/run.mjs';

const namesIn = ({ stdout }) => JSON.parse(stdout).variables.map(({ name }) => name);

describe('envish extract', () => {
  it('finds each kind of read, and nothing else', () => {
    const sources = {
      'plain.js': `process.env.YES_MEMBER; process.env['YES_INDEX']; process.env[\`YES_TEMPLATE\`]; process?.env?.YES_OPTIONAL;
        const { YES_PATTERN, YES_RENAMED: renamed = 1, ...rest } = process.env; const { env: { YES_NESTED } } = process;
        globalThis.process.env.YES_GLOBAL; 'YES_IN' in process.env; require('process').env.YES_REQUIRE;
        const alias = process.env; alias.YES_ALIAS; const { env } = process; env.YES_TAKEN;
        process.env.boolean('YES_INSTALLED'); process.env[renamed];
        // process.env.NO_COMMENT
        'process.env.NO_STRING'; process.env.NO_WRITE = 1; delete process.env.NO_DELETE; Object.keys(process.env);
        function shadowed(process, { env }) { process.env.NO_SHADOWED; env.NO_PARAMETER; } other.env.NO_OTHER;`,
      'view.tsx': 'export const View = <T,>(props: T) => <a href={import.meta.env.YES_META!}>process.env.NO_TEXT</a>;',
      'app.ts': `import * as envish from 'envish'; import { env as e, nenv, register, secrets, fromEnv } from 'envish';
        e.integer('YES_HELPER'); envish.env.get('YES_GET'); secrets.fetch('YES_SECRET'); register({ YES_REGISTER: 'port' });
        const yes = nenv('yes'); yes.maxThreads; yes['flag?']; envish.parse('NO_TEXT'); (<any>process.env).YES_CAST;
        const made = envish.createEnv(process.env, { envFiles: '.env' }); made.port('YES_MADE');
        envish.createSecrets().fetch('YES_FILE'); envish.createEnv({ NO_OBJECT: '1' }).get('NO_OBJECT');
        class A { @fromEnv('YES_ACCESSOR') accessor a!: string; constructor(@Inject() private b: string) {} }`,
    };
    const wanted = [
      ...Object.values(sources)
        .join()
        .match(/YES_[A-Z]+/g),
      'YES_MAX_THREADS',
      'YES_FLAG',
    ];
    const result = cliProject(sources).envish('extract --json');
    expect(namesIn(result)).to.have.members([...new Set(wanted)]);
    expect(JSON.parse(result.stdout)).to.deep.include({ computed: [{ file: 'plain.js', line: 5 }], warnings: [] });
  });

  const read = (name) => `process.env.${name}`;
  const tree = {
    '.gitignore': 'build/\n*.gen.js\n',
    'src/.gitignore': '!kept.gen.js\nlocal.js\n!build/',
    'src/a.js': `\n${read('A')}`,
    'src/build/kept.gen.js': read('KEPT'),
    'src/local.js': read('IGNORED'),
    'src/other.gen.js': read('IGNORED'),
    'build/out.js': read('IGNORED'),
    'node_modules/dep/index.js': read('DEP'),
    'src/a.test.js': read('TEST'),
    'broken.js': '\nconst = hunter2',
    'env.config.mjs': configOf("{ A: 'string', KEEPT: 'string' }"),
  };

  it('honours .gitignore, --tests and --globs', () => {
    const { envish } = cliProject(tree);
    expect(namesIn(envish('extract --json'))).to.deep.equal(['A', 'KEPT']);
    expect(namesIn(envish('extract --json --tests'))).to.deep.equal(['A', 'KEPT', 'TEST']);
    expect(namesIn(envish('extract --json --globs src/a.* node_modules/dep/**'))).to.deep.equal(['A', 'DEP']);
    expect(envish('extract --globs absent/**').status).to.equal(2);
  });

  it('lists file and line, and warns of a file that does not parse', () => {
    const { status, stdout, stderr } = cliProject(tree).envish('extract');
    expect(status).to.equal(0);
    expect(stdout).to.equal(
      'VARIABLE  READ AT\nA         src/a.js:2\nKEPT      src/build/kept.gen.js:1\n2 variables in 4 files; skipped 1 test file\n',
    );
    expect(stderr).to.equal('warning: broken.js:2: The file does not parse, so its reads are not listed.\n');
  });

  it('fails on variables that the schema lacks', () => {
    const { status, stderr } = cliProject(tree).envish('extract --check');
    expect(status).to.equal(1);
    expect(stderr)
      .to.include('src/build/kept.gen.js:1: KEPT is not in the schema. Did you mean "KEEPT"?')
      .and.not.include(' A is');
  });

  it('scans the files that git lists, without letting git run a configured program', () => {
    const { folder, envish } = cliProject({
      '.gitignore': 'node_modules\ntracked.js\n',
      'tracked.js': read('TRACKED'),
      'deleted.js': read('DELETED'),
      'excluded.js': read('EXCLUDED'),
      'inner/new.js': read('INNER'),
      'lib.min.js': read('MINIFIED'),
    });
    for (const command of ['init -q', 'init -q inner', 'add -f tracked.js deleted.js'])
      succeed('git', command.split(' '), { cwd: folder });
    const marker = join(folder, 'marker');
    succeed('git', ['config', 'core.fsmonitor', `touch '${marker}' #`], { cwd: folder });
    writeFiles(folder, { '.git/info/exclude': 'excluded.js' });
    rmSync(join(folder, 'deleted.js'));

    const result = envish('extract --json');
    expect(namesIn(result)).to.deep.equal(['INNER', 'TRACKED']);
    expect(JSON.parse(result.stdout).skipped).to.deep.equal([{ file: 'lib.min.js', reason: 'generated' }]);
    expect(existsSync(marker)).to.equal(false);
    succeed('git', ['ls-files', '--others'], { cwd: folder });
    expect(existsSync(marker), 'git alone starts the monitor').to.equal(true);
  });

  it('warns of what it could not follow, but not in files that never touch the environment', () => {
    const chain = `a0.B; ${Array.from({ length: 200 }, (_, at) => `const a${at} = a${at + 1};`).join('')}`;
    const { stderr, status } = cliProject({
      'app.js': `import { parse } from 'unheard-of';
        parse(process.env);
        const getEnv = (name) => process.env[name]; getEnv('A');
        getEnv(input);
        export default (c) => [c.env.LISTED_NAME,
          c.env.OTHER];`,
      'bundle.js': ' '.repeat(4 * 1024 * 1024 + 1),
      'deep.js': `${chain} const a200 = process.env;`,
      'unrelated.js': `${chain} export const area = (env) => env.PI;`,
      '.env.example': 'LISTED_NAME=',
      'env.config.mjs': configOf("{ A: 'string', LISTED_NAME: 'string' }"),
    }).envish('extract --check');
    expect(status).to.equal(0);
    expect(stderr.trimEnd().split('\n')).to.deep.equal([
      'warning: bundle.js: The file is larger than the limit of 4 MiB.',
      'warning: app.js:2: the environment is passed to parse(), which could not be followed.',
      'warning: app.js:6: OTHER is taken from an env that could not be traced.',
      'warning: deep.js:1: the code is too involved to follow.',
      'warning: app.js:4: a name is computed at run time.',
    ]);
  });

  it('fails --check when it finds no read, unless the code loads the schema', () => {
    const { folder, envish } = cliProject({ 'env.config.mjs': configOf("{ A: 'string' }") });
    expect(envish('extract --check'))
      .to.include({ status: 1 })
      .and.have.property('stderr')
      .that.includes('Nothing was checked');
    writeFiles(folder, { 'app.mjs': "import variables from './env.config.mjs'; variables.load();" });
    expect(envish('extract --check'))
      .to.include({ status: 0 })
      .and.have.property('stderr')
      .that.includes('nothing to compare');
  });

  it('counts sections, `key` and `formerly` as declared, even if the base of tsconfig is not installed', () => {
    const { stdout, stderr } = cliProject({
      'tsconfig.json': '{ "extends": "@absent/tsconfig", "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      'src/smtp.ts': configOf("{ host: 'host' }"),
      'src/app.ts': ['A', 'B', 'OLD', 'SMTP_HOST', 'NEXT_PUBLIC_C'].map(read).join(),
      'env.config.ts': `import smtp from '@/smtp';\n${configOf(
        "{ smtp, first: { key: ['A', 'B'], formerly: 'OLD' }, NEXT_PUBLIC_C: 'string' }",
        '{ inlined: { NEXT_PUBLIC_C: process.env.INLINED } }',
      )}`,
    }).envish('extract --check');
    expect({ stdout, stderr }).to.deep.equal({ stdout: '5 variables in 3 files, all in the schema\n', stderr: '' });
  });
});
