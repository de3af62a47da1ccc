import { rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { env } from 'envish';
import { fileWith, folderWith, ROOT } from '../support/files.mjs';
import { unpack } from '../support/packed.mjs';
import { SCENARIOS } from '../support/reader-scenarios.mjs';
import { inProcess, READER, run, succeed } from '../support/run.mjs';

const addonIn = (modules) => join(modules, `envish/native/prebuilds/${process.platform}-${process.arch}/envish.node`);

function foreignAddon() {
  const file = join(folderWith(), 'foreign.node');
  const headers = join(dirname(dirname(process.execPath)), 'include/node');
  succeed('cc', ['-shared', '-fPIC', `-I${headers}`, '-o', file, join(ROOT, 'test/sources/foreign-addon.c')]);
  return file;
}

function readAfterForeignCalls({ env }, [file, calls]) {
  return calls.map(([call, text]) => (require(file)(call, text), [env.get('FOREIGN'), env.toObject().FOREIGN].join()));
}

describe('the reader', () => {
  it('is the one that this run of the suite is for', () => {
    expect(env.reader, env.readerReason).to.equal(READER);
  });

  for (const scenario of SCENARIOS) {
    it(`is right under ${scenario.name}`, () => expect(inProcess(scenario)).to.deep.equal([]));
  }

  it('sees process.loadEnvFile', () => {
    expect(env.get('LOADED')).to.equal(undefined);
    process.loadEnvFile(fileWith('LOADED=1'));
    expect(env.get('LOADED')).to.equal('1');
  });

  it("sees another addon's calls", () => {
    const calls = [
      ['none', ''],
      ['setenv', 'a'],
      ['setenv', 'b'],
      ['putenv', 'c'],
      // Stock Node crashes when it enumerates after clearenv(), and the JS reader enumerates through it.
      ...(READER === 'native' ? [['clearenv', '']] : []),
      ['setenv', 'a'],
    ];
    expect(inProcess(readAfterForeignCalls, { argument: [foreignAddon(), calls] })).to.deep.equal(
      calls.map(([, text]) => `${text},${text}`),
    );
  });

  it('stays right beside a second copy of envish', () => {
    const seen = inProcess(
      (first, path) =>
        ['a', 'b', 'c'].map(
          (text) => (
            (process.env[`NEW_${text}`] = process.env.A = text),
            [first, require(path)].map(({ env }) => env.get('A') + env.get('NEW_b')).join()
          ),
        ),
      { argument: join(unpack(), 'envish') },
    );
    expect(seen).to.deep.equal(['aundefined,aundefined', 'bb,bb', 'cb,cb']);
  });

  it('stays right with more variables than its shared table holds', () => {
    const many = Object.fromEntries(Array.from({ length: 66_000 }, (_, index) => [`V${index}`, '']));
    const readChanges = ({ env }) => ['1', '2'].map((text) => env.get('A') + ((process.env.A = text), env.get('A')));
    expect(inProcess(readChanges, { env: { ...many, A: '0' } })).to.deep.equal(['01', '12']);
  });

  it('keeps little of a million names', () => {
    const kept = inProcess(
      ({ env }) => {
        const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
        const before = heap();
        for (let index = 0; index < 1e6; index++) (index % 10 ? env.get : env.integer)(`NAME_${index}`);
        return heap() - before;
      },
      { flags: ['--expose-gc'] },
    );
    expect(kept).to.be.below(16e6);
  });

  it('says why the JS reader serves', () => {
    const reasonOf = ({ env }) => `${env.reader}: ${env.readerReason}`;
    const unforced = { ENVISH_READER: '' };
    expect(inProcess(reasonOf, { env: { ENVISH_READER: 'js' } })).to.equal('js: ENVISH_READER is js');
    expect(inProcess(({ env }) => ((process.env = {}), env.readerReason))).to.include('replaced');
    expect(
      run(process.execPath, ['-p', "require('envish').env.get('A')"], { env: { ENVISH_READER: 'fast' } }).stderr,
    ).to.include('must be "native" or "js"');

    const modules = unpack();
    const cwd = dirname(modules);
    writeFileSync(addonIn(modules), 'not a library');
    expect(inProcess(reasonOf, { cwd, env: unforced })).to.include('js: the addon did not load');
    rmSync(addonIn(modules));
    expect(inProcess(reasonOf, { cwd, env: unforced })).to.include('js: the addon is not built');
    const forced = run(process.execPath, ['-p', "require('envish').env.get('A')"], {
      cwd,
      env: { ENVISH_READER: 'native' },
    });
    expect(forced.stderr).to.include('ENVISH_READER is native, but the addon is not built');
  });
});

if (READER === 'native') {
  const sanitizer = () => ({
    LD_PRELOAD: succeed('c++', ['-print-file-name=libasan.so']).trim(),
    ASAN_OPTIONS: 'detect_leaks=0',
  });

  for (const flags of [['--compare-content'], ['--sanitize'], ['--sanitize', '--compare-content']]) {
    describe(`the addon built with ${flags.join(' ')}`, () => {
      const comparesContent = flags.includes('--compare-content');
      let options;
      before(() => {
        const modules = unpack();
        succeed(process.execPath, ['native/build.js', ...flags, '--out', addonIn(modules)], { env: process.env });
        options = { cwd: dirname(modules), env: flags.includes('--sanitize') ? sanitizer() : {} };
      });

      it('serves', () => {
        expect(inProcess(({ env }) => env.readerReason, options)).to.include(comparesContent ? 'content' : 'pointers');
      });

      for (const scenario of SCENARIOS) {
        it(`is right under ${scenario.name}`, () => expect(inProcess(scenario, options)).to.deep.equal([]));
      }

      if (!comparesContent) return;
      it('sees an entry that is overwritten in place', () => {
        const argument = [
          foreignAddon(),
          [
            ['putenv', 'a'],
            ['putenv', 'b'],
          ],
        ];
        expect(inProcess(readAfterForeignCalls, { ...options, argument })).to.deep.equal(['a,a', 'b,b']);
      });
    });
  }
}
