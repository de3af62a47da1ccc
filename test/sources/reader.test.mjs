import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect } from 'chai';
import { env } from 'envish';
import { fileWith, ROOT } from '../support/files.mjs';
import { unpack } from '../support/packed.mjs';
import { callsOfBoolean, countCalls, SCENARIOS } from '../support/reader-scenarios.mjs';
import { inProcess, READER, run } from '../support/run.mjs';
import { addonIn, foreignAddon, GLIBC, itLosesNoWrite, itSurvivesNativeCode } from './foreign-cases.mjs';
import { itReadsAsNodeDoes } from './node-cases.mjs';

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

  itReadsAsNodeDoes();
  itSurvivesNativeCode();
  if (GLIBC) itLosesNoWrite();

  if (READER === 'native' && GLIBC) {
    it('makes no call until the environment changes', () => expect(inProcess(countCalls)).to.deep.equal([2, 0, 100]));

    it('checks a boolean and its lists of words in one call', () => {
      expect(inProcess(callsOfBoolean)).to.deep.equal(['isUnchangedAndUnset']);
    });
  }

  it('reads what was changed before its first read', () => {
    const readLate = ({ env }, name) => {
      process.env[name] = 'early';
      return [env.get(name), ((process.env[name] = 'late'), env.get(name)), env.reader];
    };
    for (const argument of ['PATH', 'ADDED']) {
      expect(inProcess(readLate, { argument })).to.deep.equal(['early', 'late', READER]);
    }
  });

  it('sees a change at the end of a long text', () => {
    const long = 'x'.repeat(100_000);
    const readEnds = ({ env }) => [env.get('A').at(-1), ((process.env.A += 'y'), env.get('A').at(-1))];
    expect(inProcess(readEnds, { env: { A: long } })).to.deep.equal(['x', 'y']);
  });

  it('reads a name with an equals sign as Node does', () => {
    const compare = ({ env }) => [env.get('A=B'), (process.env.A = 'B=2'), env.get('A=B') === process.env['A=B']];
    expect(inProcess(compare, { env: { A: '1' } })).to.deep.equal([null, 'B=2', true]);
  });

  it('stays right with 66,000 variables', () => {
    const many = Object.fromEntries(Array.from({ length: 66_000 }, (_, index) => [`V${index}`, '']));
    const readChanges = ({ env }) => ['1', '2'].map((text) => env.get('A') + ((process.env.A = text), env.get('A')));
    expect(inProcess(readChanges, { env: { ...many, A: '0' } })).to.deep.equal(['01', '12']);
  });

  it('stays right about a name after more others than it keeps', () => {
    process.env.KEPT = '1';
    expect(env.integer('KEPT')).to.equal(1);
    for (let index = 0; index < 17_000; index++) env.get(`OTHER_${index}`);
    process.env.KEPT = '2';
    expect(env.integer('KEPT')).to.equal(2);
    expect(env.get('KEPT')).to.equal('2');
    expect(env.get('OTHER_16999')).to.equal(undefined);
  });

  it('keeps little of 200,000 names', () => {
    const kept = inProcess(
      ({ env }) => {
        const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
        const before = heap();
        for (let index = 0; index < 200_000; index++) (index % 10 ? env.get : env.integer)(`NAME_${index}`);
        return heap() - before;
      },
      { flags: ['--expose-gc'] },
    );
    expect(kept).to.be.below(8e6);
  });

  it('is left out of the web build', () => {
    const files = readdirSync(join(ROOT, 'dist/web'), { recursive: true }).map((file) => basename(file));
    expect(files).to.include('process-source.mjs');
    expect(files.filter((file) => file.startsWith('native-'))).to.deep.equal([]);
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
    copyFileSync(foreignAddon(), addonIn(modules));
    expect(inProcess(reasonOf, { cwd, env: unforced })).to.include('js: the addon is out of date');
    rmSync(addonIn(modules));
    expect(inProcess(reasonOf, { cwd, env: unforced })).to.include('js: the addon is not built');
    const forced = run(process.execPath, ['-p', "require('envish').env.get('A')"], {
      cwd,
      env: { ENVISH_READER: 'native' },
    });
    expect(forced.stderr).to.include('ENVISH_READER is native, but the addon is not built');
  });
});
