import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect } from 'chai';
import { npm, unpack } from '../support/packed.mjs';

const BLOCK_BYTES = 4096;

const entriesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

describe('the package', () => {
  let modules, folder, manifest;
  before(() => {
    modules = unpack();
    folder = join(modules, 'envish');
    manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  });

  it('is packed with the same files that the tests copy', () => {
    // npm 12 gives an object by name, and earlier versions a list.
    const [{ files }] = Object.values(JSON.parse(npm(['pack', '--dry-run', '--json'], folder)));
    const copied = entriesIn(folder).filter((path) => statSync(path).isFile());
    expect(files.map(({ path }) => path)).to.have.members(copied.map((path) => relative(folder, path)));
  });

  it('has no install script and no peer', () => {
    expect(manifest.scripts).not.to.have.any.keys('preinstall', 'install', 'postinstall');
    expect(manifest).not.to.have.property('peerDependencies');
  });

  it('takes at most 8 MB of disk with its dependencies', () => {
    const entries = ['envish', ...Object.keys(manifest.dependencies)].flatMap((name) => entriesIn(join(modules, name)));
    const blocks = entries.reduce((sum, path) => sum + Math.ceil(statSync(path).size / BLOCK_BYTES), 0);
    expect(blocks * BLOCK_BYTES).to.be.within(1e6, 8e6);
  });

  it('has declarations that name no library that is built in', () => {
    const files = entriesIn(join(folder, 'dist/types')).filter((path) => /\.d\.m?ts$/.test(path));
    const code = files.map((path) => readFileSync(path, 'utf8').replace(/^\s*\/?\*.*/gm, '')).join('\n');
    const packages = new Set(code.match(/(?<=(?:from |import\()['"])[^.'"][^'"]*/g));
    // Only the entry for that tool names it.
    expect(['eslint', 'vite', 'next']).to.include.members([...packages]);
  });

  it('has the licence of each library that is built in', () => {
    const notices = readFileSync(join(folder, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
    for (const name of ['@babel/parser', 'commander', 'date-fns', 'dotenv', 'picomatch', 'yaml']) {
      expect(notices).to.match(new RegExp(`^${name} \\d.*\n\n[^]{0,100}Copyright`, 'm'));
    }
  });
});
