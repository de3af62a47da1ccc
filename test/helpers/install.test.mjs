import { env as importedEnv } from 'node:process';
import { expect } from 'chai';
import { configure, env, install, uninstall } from 'envish';
import sinon from 'sinon';
import { captureWarnings } from '../support/outcomes.mjs';
import { inProcess, succeed } from '../support/run.mjs';
import { TYPE_NAMES } from '../support/samples.mjs';

const HELPERS =
  'string symbol boolean integer float integerRange date dateTime array filePath fetch parse register'.split(' ');

for (const proxy of [true, false]) {
  describe(`install({ proxy: ${proxy} })`, () => {
    it('adds exactly its helpers, once, and takes them off again', () => {
      const before = Object.getOwnPropertyDescriptor(process, 'env');
      const prototype = Object.getPrototypeOf(process.env);
      install({ proxy });
      const installed = process.env;
      install({ truthy: ['ja'] });
      expect(process.env).to.equal(installed);
      expect(installed === before.value).to.equal(!proxy);
      expect(
        [...new Set([...TYPE_NAMES, ...Object.keys(env)])].filter(
          (name) => typeof installed[name] === 'function' && name !== 'toJSON',
        ),
      ).to.have.members(HELPERS);
      process.env.FLAG = 'ja';
      expect(process.env.boolean('FLAG')).to.equal(true);
      expect(configure().truthy).to.deep.equal(['ja']);
      uninstall();
      expect(Object.getOwnPropertyDescriptor(process, 'env')).to.include(before);
      expect(process.env.boolean).to.equal(undefined);
      expect(Object.getPrototypeOf(process.env)).to.equal(prototype);
    });

    it('lets a real variable win, with one warning', () => {
      const warnings = captureWarnings();
      process.env.date = 'today';
      install({ proxy });
      expect(process.env.date).to.equal('today');
      expect(process.env.date).to.equal('today');
      expect(warnings).to.have.lengthOf(1);
      expect(warnings[0]).to.include('env.date()');
      delete process.env.date;
      expect(process.env.date).to.be.a('function');
    });

    it('keeps the helpers when process.env is replaced and put back', () => {
      install({ proxy });
      process.env.N = '1';
      const saved = process.env;
      const { integer } = saved;
      process.env = { ...saved, N: '2' };
      expect(process.env.integer('N')).to.equal(2);
      expect(integer('N')).to.equal(2);
      expect(env.integer('N')).to.equal(2);
      expect(saved.N).to.equal('1');
      expect(env.reader).to.equal('js');
      process.env = Object.freeze({ N: '3' });
      expect(env.integer('N')).to.equal(3);
      expect({ ...process.env }).to.deep.equal({ N: '3' });
      process.env = saved;
      expect(process.env).to.equal(saved);
      expect(process.env.integer('N')).to.equal(1);
    });

    it("works with sinon's stub of process.env", () => {
      install({ proxy });
      process.env.N = '1';
      const stub = sinon.stub(process, 'env').value({ N: '2' });
      expect(env.integer('N')).to.equal(2);
      install({ proxy });
      expect(process.env.integer('N')).to.equal(2);
      stub.restore();
      expect(process.env.integer('N')).to.equal(1);
      expect(importedEnv.N).to.equal('1');
    });

    it('behaves as the stock process.env does', () => {
      const [stock, ours] = [undefined, { proxy }].map((argument) =>
        inProcess(observe, { argument, env: { GIVEN: 'x=y', EMPTY: '' } }),
      );
      expect(ours).to.deep.equal(stock);
      expect(stock).to.include({ 'TZ takes effect': '540', 'a child inherits': "'passed on\\n'" });
    });
  });
}

describe('install', () => {
  it('can be cloned without the Proxy', () => {
    install();
    install({ proxy: false });
    expect(structuredClone(process.env)).to.deep.equal({ ...process.env });
  });

  it('works in the web build, where there is a process.env', () => {
    const script = `import { env, install } from 'envish';
      install();
      process.env.N = 5;
      console.log(process.env.integer('N'), env.readerReason);`;
    const printed = succeed(process.execPath, ['--conditions=workerd', '--input-type=module', '-e', script]);
    expect(printed).to.equal("5 this is envish's build for the web\n");
  });

  it('runs from --import and -r, and reaches an import of node:process', () => {
    const script =
      "import { env } from 'node:process'; env.N = '5'; console.log(env.integer('N') + process.env.integer('N'))";
    for (const flag of ['--import', '-r']) {
      expect(succeed(process.execPath, [flag, 'envish/install', '--input-type=module', '-e', script])).to.equal('10\n');
    }
  });
});

/** Runs in a new process, with or without install(), and notes what each use of process.env gives. */
async function observe({ install }, options) {
  const { execFileSync } = require('node:child_process');
  const { once } = require('node:events');
  const { inspect } = require('node:util');
  const { Worker } = require('node:worker_threads');
  const sinon = require('sinon');
  if (options) install(options);
  const { env } = process;
  const data = { writable: true, enumerable: true, configurable: true };
  const inWorker = async (given) =>
    (
      await once(
        new Worker("require('worker_threads').parentPort.postMessage(process.env.A)", { eval: true, ...given }),
        'message',
      )
    )[0];

  const uses = {
    read: () => [
      env.GIVEN,
      env.EMPTY,
      env.UNSET,
      env[''],
      env[7],
      env['GIVEN=x'],
      env['GIVEN\0z'],
      env[Symbol.iterator],
      env.port,
    ],
    coerce: () =>
      [5, true, null, undefined, {}, [1, 2], 'a\0b', '\ud800', '€'].map((value) => ((env.A = value), env.A)),
    'write a symbol': () => (env.A = Symbol('a')),
    'write to a symbol': () => (env[Symbol('a')] = '1'),
    'odd names': () =>
      ['', 'A=B', 'ü', '__proto__', 'toString'].map(
        (name) => ((env[name] = '1'), [env[name], delete env[name], typeof env[name]]),
      ),
    delete: () => [delete env.A, delete env.UNSET, env.A],
    in: () =>
      ['GIVEN', 'EMPTY', 'UNSET', 'toString', Symbol.iterator].map((key) => [key in env, Object.hasOwn(env, key)]),
    methods: () => [env.hasOwnProperty.call(env, 'GIVEN'), `${env}`, env instanceof Object, typeof env.constructor],
    descriptors: () => Object.getOwnPropertyDescriptors(env),
    enumerate: () => [Object.keys(env), Reflect.ownKeys(env), { ...env }, JSON.stringify(env)],
    'for in': () => {
      const keys = [];
      for (const key in env) keys.push(key);
      return keys;
    },
    print: () => [inspect(env), inspect({ env })],
    define: () => Object.defineProperty(env, 'B', { ...data, value: 1 }).B,
    'define in part': () => Object.defineProperty(env, 'B', { value: 2 }),
    'define a getter': () => Object.defineProperty(env, 'B', { get: () => '1' }),
    freeze: () => [Object.isFrozen(env), Object.isExtensible(env), Reflect.preventExtensions(env)],
    inherit: () => [Object.assign(Object.create(env), { GIVEN: 'own', C: 'own' }).EMPTY, env.GIVEN, env.C],
    'TZ takes effect': () => ((env.TZ = 'Asia/Tokyo'), -new Date(0).getTimezoneOffset()),
    'a child inherits': () => (
      (env.A = 'passed on'),
      execFileSync(process.execPath, ['-p', 'process.env.A'], { encoding: 'utf8' })
    ),
    'a worker inherits': async () => [await inWorker(), await inWorker({ env })],
    'stub a key': () => {
      const stub = sinon.stub(env, 'GIVEN').value('stub');
      return [env.GIVEN, void stub.restore(), env.GIVEN];
    },
    'index as a name': () => ((env[3] = 3), [env[3], Object.keys(env), delete env[3], env[3]]),
  };
  const observed = {};
  for (const [name, use] of Object.entries(uses)) {
    observed[name] = await (async () => inspect(await use(), { depth: null }))().catch(
      (error) => `${error.name} ${error.code}`,
    );
  }
  return observed;
}
