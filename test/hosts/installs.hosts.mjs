import { join } from 'node:path';
import { expect } from 'chai';
import { folderWith, ROOT } from '../support/files.mjs';
import { npm, tarball } from '../support/packed.mjs';
import { inProcess, succeed } from '../support/run.mjs';
import { tool } from './setup.mjs';
import { TOUR_FILES, UNFORCED } from './tours.mjs';

/** A repository of the files as they are now, committed or not. */
function gitUrl() {
  const folder = folderWith();
  const git = (...args) => succeed('git', [`--git-dir=${join(folder, '.git')}`, `--work-tree=${ROOT}`, ...args]);
  succeed('git', ['init', folder]);
  git('add', '--all');
  git('-c', 'user.name=envish', '-c', 'user.email=envish@example.invalid', 'commit', '--message', 'Snapshot');
  return `git+file://${folder}`;
}

function newProject() {
  return folderWith({ ...TOUR_FILES, 'package.json': '{}' });
}

function expectWorking(cwd, reader) {
  expect(succeed(process.execPath, ['by-import.mjs'], { cwd, env: UNFORCED })).to.equal(`${reader}\n`);
  expect(succeed('node_modules/.bin/envish', ['extract'], { cwd })).to.include('TOUR_ON');
}

describe('an install', () => {
  it('from a git URL builds the addon', () => {
    const cwd = newProject();
    npm(['install', gitUrl()], cwd);
    expectWorking(cwd, 'native');
  });

  it('with no compiler succeeds, and says why the JS reader serves', () => {
    const cwd = newProject();
    npm(['install', gitUrl()], cwd, { CC: '/absent/cc', CXX: '/absent/c++' });
    expectWorking(cwd, 'js');
    expect(inProcess(({ env }) => env.readerReason, { cwd, env: UNFORCED })).to.include(
      '`npm rebuild envish` builds it',
    );
    npm(['rebuild', 'envish'], cwd);
    expectWorking(cwd, 'native');
  });

  it('by pnpm with build scripts off loads the packed addon', () => {
    const cwd = newProject();
    succeed(tool('pnpm/pnpm'), ['add', '--ignore-scripts', `--store-dir=${folderWith()}`, tarball()], {
      cwd,
      env: process.env,
    });
    expectWorking(cwd, 'native');
  });
});
