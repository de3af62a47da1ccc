// What native code does to the environment, for each build of the addon to be tested on.
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { folderWith, ROOT } from '../support/files.mjs';
import { inProcess, READER, succeed } from '../support/run.mjs';

/** The version of glibc, if that is the C library. */
export const GLIBC = process.report.getReport().header.glibcVersionRuntime;

const LAUNCHED = { FIRST: 'first', A: 'launched', LAST: 'last' };

/** Each step is a call of foreign-addon.c, then the texts that A and B must have. A is set at launch, and B is not. */
const CASES = {
  'setenv and unsetenv': [
    [['unsetenv', 'FIRST'], 'launched'],
    [['setenv', 'A', 'a'], 'a'],
    [['unsetenv', 'A']],
    [['setenv', 'B', 'b'], undefined, 'b'],
    [['setenv', 'B', 'c'], undefined, 'c'],
  ],
  'putenv of one buffer': [
    [['putenv the buffer', 'A', '1'], '1'],
    [['putenv the buffer', 'A', '2'], '2'],
    [['rewrite in place', 'A', '3'], '3'],
    [['putenv the buffer', 'B', '4'], undefined, '4'],
    [['putenv the buffer', 'B', '5'], undefined, '5'],
  ],
  'putenv of buffers that are freed': ['1', '2', '3', '4'].map((text) => [
    ['putenv and free', 'B', text],
    'launched',
    text,
  ]),
  'a launch entry that is rewritten in place': [
    [['rewrite in place', 'A', 'launcheD'], 'launcheD'],
    [['rewrite in place', 'A', 'x'], 'x'],
  ],
  'putenv of a launch entry': [
    [['keep the entry', 'A'], 'launched'],
    [['putenv the kept entry', 'A', 'again'], 'again'],
    [['setenv', 'A', 'a'], 'a'],
    [['putenv the kept entry', 'A', 'launched'], 'launched'],
  ],
  'a title that is written over the launch entries': [
    [['retitle'], 'launched'],
    [['setenv', 'A', 'a'], 'a'],
  ],
  'a table that another library owns': [
    [['move to a table of its own'], 'launched'],
    [['setenv', 'A', 'a'], 'a'],
    [['setenv', 'B', 'b'], 'a', 'b'],
    [['move to a table of its own'], 'a', 'b'],
    [['unsetenv', 'A'], undefined, 'b'],
  ],
  'an emptied first slot': [[['empty the first slot']], [['setenv', 'B', 'b'], undefined, 'b']],
  // Stock Node crashes when it enumerates after clearenv(), and the JS reader enumerates through it.
  ...(READER === 'native' && { clearenv: [[['clearenv']], [['setenv', 'A', 'a'], 'a']] }),
};

const IN_THREAD = ['setenv and unsetenv', 'clearenv'];

export const addonIn = (modules) =>
  join(modules, `envish/native/prebuilds/${process.platform}-${process.arch}/envish.node`);

let builtAddon;

export function foreignAddon() {
  if (!builtAddon) {
    builtAddon = join(folderWith(), 'foreign.node');
    const headers = join(dirname(dirname(process.execPath)), 'include/node');
    succeed('cc', ['-shared', '-fPIC', `-I${headers}`, '-o', builtAddon, join(ROOT, 'test/sources/foreign-addon.c')]);
  }
  return builtAddon;
}

function readAfterEachCall({ env, install }, [file, calls, inThread]) {
  const call = inThread ? require(file).inThread : require(file);
  install();
  const ways = [env.get, env.string, (name) => process.env[name], (name) => env.toObject()[name]];
  const read = () => ways.map((way) => `${way('A')} ${way('B')}`);
  return [read(), ...calls.map((words) => (call(...words), read()))];
}

function readRenamed({ env }, file) {
  const call = require(file);
  const before = env.get('B');
  call('putenv the buffer', 'A', '1');
  call('putenv the buffer', 'B', '2');
  return [before, env.toObject().B, env.get('NEW_NAME'), env.get('B')];
}

function readOnReadOnlyTable({ env }, file) {
  const call = require(file);
  env.get('A');
  call('move to a read-only table');
  return [env.get('A'), env.get('LAST'), env.has('B'), env.toObject().FIRST, call('is on that table')];
}

function readBesideOverwrites({ env }, file) {
  const call = require(file);
  const names = Array.from({ length: 3000 }, (_, index) => `WRITTEN_${index}`);
  for (const name of names) process.env[name] = 'before';
  names.forEach(env.get);
  call('start to overwrite');
  for (let count = 0; call('is writing'); count++) {
    process.env.ADDED = count;
    env.get('ADDED');
    delete process.env.ADDED;
  }
  return names.filter((name) => env.get(name) !== 'after');
}

function readBesideDeletes({ env }, file) {
  const call = require(file);
  const names = Array.from({ length: 3000 }, (_, index) => `WRITTEN_${index}`);
  names.forEach(env.get);
  call('start to delete');
  for (let count = 0; call('is writing'); count++) env.get(names[(count * 7) % names.length]);
  return names.filter((name, index) => env.get(name) !== (index % 2 ? 'launched' : undefined));
}

/** Adds the tests to the current suite. `optionsOf` gives the options of `inProcess`. */
export function itSurvivesNativeCode(optionsOf = () => ({})) {
  function runWith(body, argument) {
    const options = optionsOf();
    return inProcess(body, { ...options, argument, env: { ...options.env, ...LAUNCHED } });
  }

  for (const [name, steps] of Object.entries(CASES)) {
    const expected = [[[], 'launched'], ...steps].map(([, a, b]) => Array(4).fill(`${a} ${b}`));
    const read = (inThread) => runWith(readAfterEachCall, [foreignAddon(), steps.map(([words]) => words), inThread]);
    it(`sees ${name}`, () => expect(read(false)).to.deep.equal(expected));
    if (IN_THREAD.includes(name))
      it(`sees ${name} in another thread`, () => expect(read(true)).to.deep.equal(expected));
  }

  it('sees an entry that was renamed in the launch table, once it reads a new name', () => {
    expect(runWith(readRenamed, foreignAddon())).to.deep.equal([null, '2', null, '2']);
  });

  it('writes neither environ nor its table', () => {
    expect(runWith(readOnReadOnlyTable, foreignAddon())).to.deep.equal(['launched', 'last', false, 'first', 1]);
  });
}

/** Only for glibc: on musl, this would crash stock Node too. */
export function itLosesNoWrite(optionsOf = () => ({})) {
  it("loses no write of a thread that does not take Node's lock", () => {
    expect(inProcess(readBesideOverwrites, { ...optionsOf(), argument: foreignAddon() })).to.deep.equal([]);
  });

  it('keeps no wrong text from a read beside a thread that deletes', () => {
    const options = optionsOf();
    const launched = Array.from({ length: 3000 }, (_, index) => [`WRITTEN_${index}`, 'launched']);
    const env = { ...options.env, ...Object.fromEntries(launched) };
    expect(inProcess(readBesideDeletes, { ...options, env, argument: foreignAddon() })).to.deep.equal([]);
  });
}
