import { readdirSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'chai';
import { folderWith, ROOT, writeFiles } from '../support/files.mjs';
import { npm, tarball } from '../support/packed.mjs';
import { inProcess, run, succeed } from '../support/run.mjs';
import { nodeOf, tool } from './setup.mjs';
import { TOUR_FILES, UNFORCED } from './tours.mjs';

const CONFIG = "import { defineSchema } from 'envish';\nexport default defineSchema({ TOUR_SITE: 'url' as const });";
const NO_COMPILER = { CC: '/absent/cc', CXX: '/absent/c++' };

/** A repository of the files as they are now, committed or not. */
function repository() {
  const folder = folderWith();
  const git = (...args) => succeed('git', [`--git-dir=${join(folder, '.git')}`, `--work-tree=${ROOT}`, ...args]);
  succeed('git', ['init', folder]);
  git('add', '--all');
  git('-c', 'user.name=envish', '-c', 'user.email=envish@example.invalid', 'commit', '--message', 'Snapshot');
  return folder;
}

function cloneInto(folder) {
  succeed('git', ['clone', repository(), folder]);
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

function newProject(manifest) {
  const files = { 'package.json': JSON.stringify({ name: 'app', ...manifest }), 'env.config.ts': CONFIG };
  return folderWith({ ...TOUR_FILES, ...files });
}

function expectWorking(cwd, reader) {
  expect(succeed(process.execPath, ['by-import.mjs'], { cwd, env: UNFORCED })).to.equal(`${reader}\n`);
  expect(succeed('node_modules/.bin/envish', ['extract'], { cwd })).to.include('TOUR_ON');
}

/** This machine's variables with a Node that the latest npm supports, and without the settings that `npm run` adds. */
function managerEnvironment() {
  const registry = npm(['config', 'get', 'registry'], ROOT).trim();
  const scratch = folderWith();
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|CI$)/.test(name))),
    ...UNFORCED,
    PATH: [dirname(nodeOf('24.16.0')), process.env.PATH].join(delimiter),
    XDG_CACHE_HOME: scratch,
    XDG_DATA_HOME: scratch,
    BUN_INSTALL_CACHE_DIR: join(scratch, 'bun'),
    DO_NOT_TRACK: '1',
    YARN_ENABLE_TELEMETRY: '0',
    YARN_NPM_REGISTRY_SERVER: registry,
  };
}

/** Each package manager's program, and the arguments with which it adds a tarball. */
const MANAGERS = {
  'npm 12': { program: 'npm-12/bin/npm-cli.js', add: (file) => ['install', file] },
  'pnpm 12': { program: 'pnpm/pnpm', add: (file) => ['add', file] },
  'Yarn 1': {
    program: 'yarn-1/bin/yarn.js',
    add: (file, env) => ['add', '--registry', env.YARN_NPM_REGISTRY_SERVER, `file:${file}`],
  },
  'Yarn 4': { program: 'yarn-4/bin/yarn.js', add: (file) => ['add', `envish@file:${file}`] },
  Bun: { program: 'bun/bin/bun', add: (file) => ['add', file] },
};

describe('the tarball, on the default settings of', () => {
  const scripts = { tour: 'node by-import.mjs', check: 'envish check -e tour.env', native: 'envish build:native' };
  // Unlike the tarball of the other tests, one that is packed in a clone has the `prepare` script.
  let packedInClone;
  before(() => {
    const clone = cloneInto(folderWith());
    packedInClone = join(clone, npm(['pack', '--silent'], clone).trim().split('\n').at(-1));
  });

  for (const [name, { program, add }] of Object.entries(MANAGERS)) {
    describe(name, () => {
      let manager;
      before(() => {
        const options = { cwd: newProject({ scripts }), env: managerEnvironment() };
        manager = (...args) => succeed(tool(program), args, options);
        manager(...add(packedInClone, options.env));
      });

      it('loads the packed addon', () => expect(manager('run', 'tour')).to.match(/^native$/m));
      it('checks a TypeScript config', () => expect(manager('run', 'check')).to.include('ok: 1 variable'));

      // These two keep packages elsewhere than in a flat node_modules.
      if (name === 'pnpm 12' || name === 'Yarn 4') {
        it('builds the addon again', () => {
          expect(manager('run', 'native')).to.include('built the addon');
          expect(manager('run', 'tour')).to.match(/^native$/m);
        });
      }
    });
  }
});

describe('an install', () => {
  it('beside ESLint 8 succeeds', () => {
    const cwd = newProject({ devDependencies: { eslint: '8.57.1' } });
    npm(['install', '--no-audit', tarball()], cwd);
    expectWorking(cwd, 'native');
  });

  it('from a git URL builds the addon', () => {
    const cwd = newProject();
    const args = ['install', '--allow-git=root', `git+file://${repository()}`];
    succeed(tool(MANAGERS['npm 12'].program), args, { cwd, env: managerEnvironment() });
    expectWorking(cwd, 'native');
  });

  it('from a git URL with no compiler succeeds, and names the command that builds the addon later', () => {
    const cwd = newProject();
    npm(['install', `git+file://${repository()}`], cwd, NO_COMPILER);
    expectWorking(cwd, 'js');
    expect(inProcess(({ env }) => env.readerReason, { cwd, env: UNFORCED })).to.include('envish build:native');

    const failed = run('node_modules/.bin/envish', ['build:native'], { cwd, env: NO_COMPILER });
    expect(failed).to.include({ status: 1, stdout: '' });
    expect(failed.stderr).to.include('a C++ compiler, make and Python');

    succeed('node_modules/.bin/envish', ['build:native'], { cwd });
    expectWorking(cwd, 'native');
  });
});

describe('a clone', () => {
  let clone;
  before(() => {
    const real = cloneInto(join(folderWith(), 'node_modules/src/é #1 (a)/envish'));
    clone = join(folderWith(), 'link');
    symlinkSync(real, clone);
  });

  it('builds the same files behind a link, under a folder named src, with spaces and accents in its path', () => {
    npm(['run', 'build'], clone);
    const filesIn = (root) => readdirSync(join(root, 'dist'), { recursive: true }).sort();
    expect(filesIn(clone)).to.deep.equal(filesIn(ROOT));
    expect(npm(['start'], clone)).to.include('3000');
    expect(inProcess(({ env }) => env.reader, { cwd: clone, env: UNFORCED })).to.equal('native');
  });

  it('fails to build if an entry does not load', () => {
    writeFiles(clone, { 'src/install.ts': "throw new Error('broken entry');" });
    const { status, stderr } = run(process.execPath, ['scripts/build.mjs'], { cwd: clone });
    expect(status).to.equal(1);
    expect(stderr).to.include('broken entry');
  });
});
