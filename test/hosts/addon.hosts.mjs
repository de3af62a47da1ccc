// The addon in other builds, on other versions of Node, and on other C libraries.
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { addonIn, foreignAddon, itLosesNoWrite, itSurvivesNativeCode } from '../sources/foreign-cases.mjs';
import { itReadsAsNodeDoes } from '../sources/node-cases.mjs';
import { folderWith, ROOT } from '../support/files.mjs';
import { unpack } from '../support/packed.mjs';
import { countCalls, SCENARIOS } from '../support/reader-scenarios.mjs';
import { inProcess, READER, run, succeed } from '../support/run.mjs';
import { muslEnvironmentLibrary, muslProgram, nodeOnGlibc241, skipWithoutMusl } from './c-libraries.mjs';
import { NODE_VERSIONS, nodeOf } from './setup.mjs';

const builds = new Map();

/** A project whose envish has the addon built with `flags`. */
function projectBuiltWith(...flags) {
  if (!builds.has(`${flags}`)) {
    const modules = unpack();
    succeed(process.execPath, ['native/build.js', ...flags, '--out', addonIn(modules)], { env: process.env });
    builds.set(`${flags}`, dirname(modules));
  }
  return builds.get(`${flags}`);
}

function sanitizer(...libraries) {
  const runtime = succeed('c++', ['-print-file-name=libasan.so']).trim();
  return { LD_PRELOAD: [runtime, ...libraries].join(' '), ASAN_OPTIONS: 'detect_leaks=0' };
}

function itIsRight(optionsOf) {
  it('serves', () => expect(inProcess(({ env }) => env.reader, optionsOf())).to.equal(READER));
  for (const scenario of SCENARIOS) {
    it(`is right under ${scenario.name}`, () => expect(inProcess(scenario, optionsOf())).to.deep.equal([]));
  }
  itReadsAsNodeDoes(optionsOf);
  itSurvivesNativeCode(optionsOf);
}

function readBesideChurn({ env }, file) {
  const call = require(file);
  const wrong = new Set();
  // A variable that was unset at its last read is found by the addon's own scan, and a new name by getenv.
  for (let round = 0; round < 300; round += 2) env.get(`MOVING_${round}`);
  call('start to add and delete');
  while (call('is writing')) {
    const moving = env.get('LAST_MOVING');
    if (moving && env.get(moving) !== 'text') wrong.add('a variable that moved was missed');
    if (moving && env.toObject()[moving] !== 'text') wrong.add('a copy missed a variable that moved');
    if (![undefined, 'text'].includes(env.get('CHURN_100'))) wrong.add('a wrong text');
  }
  return [[...wrong], env.get('LAST_MOVING'), call('count lost writes')];
}

if (READER === 'native') {
  for (const flags of [['--compare-content'], ['--sanitize'], ['--sanitize', '--compare-content']]) {
    describe(`the addon built with ${flags.join(' ')}`, () => {
      const optionsOf = () => ({ cwd: projectBuiltWith(...flags), env: flags[0] === '--sanitize' ? sanitizer() : {} });
      itIsRight(optionsOf);
      itLosesNoWrite(optionsOf);

      it('makes a call where it has no proof', () => {
        const expected = flags.includes('--compare-content') ? [100, 100, 100] : [2, 0, 100];
        expect(inProcess(countCalls, optionsOf())).to.deep.equal(expected);
      });
    });
  }

  describe('the addon on glibc 2.41', () => {
    let node;
    before(function () {
      node = nodeOnGlibc241() ?? this.skip();
    });
    itIsRight(() => ({ node }));

    it('finds the launch block', () => expect(inProcess(countCalls, { node })).to.deep.equal([2, 0, 100]));

    it('misses nothing and loses nothing while a thread adds and deletes variables', () => {
      expect(inProcess(readBesideChurn, { node, argument: foreignAddon() })).to.deep.equal([[], 'MOVING_299', 0]);
    });
  });

  describe("the addon over musl's setenv and getenv, with AddressSanitizer", () => {
    before(skipWithoutMusl);
    itIsRight(() => ({
      cwd: projectBuiltWith('--sanitize', '--compare-content'),
      env: sanitizer(muslEnvironmentLibrary()),
    }));
  });

  describe('the readings, built for musl', () => {
    before(skipWithoutMusl);

    it('agree with getenv', () => {
      const program = muslProgram('test/hosts/musl-readings.cc', 'native/readings.cc');
      expect(succeed(program, [])).to.equal('200000 checked, 0 wrong\n');
    });
  });

  describe('the prebuilt addon', () => {
    it('needs no library newer than those that Node 20 supports', () => {
      const addon = join(ROOT, `native/prebuilds/${process.platform}-${process.arch}/envish.node`);
      const headers = succeed('objdump', ['-p', addon]);
      const newest = (pattern) => Math.max(...Array.from(headers.matchAll(pattern), ([, number]) => Number(number)));
      expect(newest(/GLIBC_2\.(\d+)/g)).to.be.within(2, 28);
      expect(newest(/GLIBCXX_3\.4\.(\d+)/g)).to.be.within(1, 25);
    });
  });
}

// Node 20 has no --trace-env.
for (const version of NODE_VERSIONS.slice(1)) {
  describe(`the reader on Node ${version}`, () => {
    let node;
    before(() => (node = nodeOf(version)));

    itReadsAsNodeDoes(() => ({ node }));
    itSurvivesNativeCode(() => ({ node }));
    itLosesNoWrite(() => ({ node }));

    const config = '{ "nodeOptions": { "trace-env": true } }';
    const WAYS_TO_TRACE = {
      '--trace-env': { flags: ['--trace-env'] },
      '--trace_env': { flags: ['--trace_env'] },
      '--trace-env-js-stack': { flags: ['--trace-env-js-stack'] },
      '--trace-env-native-stack': { flags: ['--trace-env-native-stack'] },
      NODE_OPTIONS: { env: { NODE_OPTIONS: '--no-warnings "--trace-env"' } },
      'NODE_OPTIONS in a .env file': { flags: ['--env-file=.env'], files: { '.env': 'NODE_OPTIONS=--trace-env' } },
      'a config file': { flags: ['--experimental-config-file=a.json'], files: { 'a.json': config } },
      'the default config file': {
        flags: ['--experimental-default-config-file'],
        files: { 'node.config.json': config },
      },
    };
    const script = `const { env, install } = require(${JSON.stringify(ROOT)});
      install();
      for (const _ of 'ab') [env.get('TRACED'), env.integer('TRACED'), process.env.TRACED];
      console.log(env.reader, '--trace-env');`;
    function runScript({ flags = [], env, files }) {
      const options = { cwd: folderWith(files), env: { ...env, TRACED: '1' }, maxBuffer: 1e8 };
      const { stdout, stderr } = run(node, [...flags, '-e', script], options);
      return { reader: stdout.split(' ')[0], reads: stderr.split('get "TRACED"').length - 1 };
    }

    for (const [way, options] of Object.entries(WAYS_TO_TRACE)) {
      it(`shows every read to ${way}`, () => expect(runScript(options)).to.deep.equal({ reader: 'js', reads: 6 }));
    }

    it('is not changed by other flags, or another config', () => {
      const flags = ['--trace-exit', '--experimental-config-file=a.json'];
      expect(runScript({ flags, files: { 'a.json': '{}' } })).to.deep.equal({ reader: READER, reads: 0 });
    });
  });
}
