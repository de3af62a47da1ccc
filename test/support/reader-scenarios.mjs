// Each scenario runs in a process of its own, and returns what it saw go wrong.

/** Random writes through a reference taken before install(), each followed by reads of every kind. */
export function randomWrites({ env, install }) {
  const real = process.env;
  install();
  const names = Array.from({ length: 40 }, (_, index) => `NAME_${index}`);
  const wrong = [];
  let seed = 1;
  const pick = (count) => (seed = (seed * 48271) % 2147483647) % count;
  for (let step = 0; step < 20_000; step++) {
    for (let writes = pick(4); writes > 0; writes--) {
      if (pick(3) === 0) delete real[names[pick(40)]];
      else real[names[pick(40)]] = String(pick(3));
    }
    const name = names[pick(40)];
    const seen = [env.get(name), process.env[name], env.integer(name)?.toString()];
    if (seen.some((text) => text !== real[name]) || name in process.env !== name in real) wrong.push(step);
    if (pick(50) === 0 && JSON.stringify([env.toObject(), process.env]) !== JSON.stringify([real, real]))
      wrong.push(step);
  }
  return wrong;
}

/** Random writes to a boolean, to its lists of words and to names like theirs, each followed by two reads. */
export function randomBooleanWrites({ env }) {
  const lists = ['ENVIRONMENT_HELPERS_TRUTHY_STRINGS', 'ENVIRONMENT_HELPERS_FALSEY_STRINGS'];
  const names = ['ENABLED', ...lists, `${lists[0]}_2`, 'ENV', 'OTHER'];
  const wrong = [];
  let seed = 1;
  const pick = (count) => (seed = (seed * 48271) % 2147483647) % count;
  for (let step = 0; step < 3000; step++) {
    const name = names[pick(names.length)];
    if (pick(3) < (lists.includes(name) ? 2 : 1)) delete process.env[name];
    else process.env[name] = ['yes', 'no', 'ja'][pick(3)];
    // Another reader of the name makes the addon see the change before the helper does.
    if (pick(2) === 0) env.get(name);
    const options = { onInvalid: 'default' };
    const expected = require('envish')
      .createEnv({ ...process.env })
      .boolean('ENABLED', options);
    if (env.boolean('ENABLED', options) !== expected || env.boolean('ENABLED', options) !== expected) wrong.push(step);
  }
  return wrong;
}

/** A SHARE_ENV worker adds and deletes variables while the main thread reads, and is then stopped mid-write. */
export async function sharedWrites({ env, install }) {
  const { SHARE_ENV, Worker } = require('node:worker_threads');
  install();
  Object.assign(process.env, { COUNT: '0', STEADY: 'steady' });
  const churn = `for (let count = 1; ; count++) {
    for (let index = 0; index < 200; index++) process.env['CHURN_' + index] = 'text ' + index;
    for (let index = 0; index < 200; index++) delete process.env['CHURN_' + index];
    delete process.env.COUNT;
    process.env.COUNT = count;
  }`;
  const worker = new Worker(churn, { eval: true, env: SHARE_ENV });
  await require('node:events').once(worker, 'online');
  const wrong = new Set();
  // It ends only if the worker's writes show, with no turn of the event loop to help.
  for (let count = 0, reads = 0; count < 300; reads++) {
    const next = env.integer('COUNT') ?? count;
    if (next < count) wrong.add('the count went back');
    count = next;
    if (process.env.STEADY !== 'steady') wrong.add('a steady variable changed');
    if (![undefined, `text ${reads % 200}`].includes(env.get(`CHURN_${reads % 200}`))) wrong.add('a wrong text');
    if (env.reader === 'native' && reads % 500 === 0 && env.toObject().STEADY !== 'steady') wrong.add('a wrong copy');
  }
  await worker.terminate();
  return [...wrong];
}

/** Workers read their own copies, and are stopped as they load envish or read. */
export async function stoppedWorkers({ env }) {
  const { once } = require('node:events');
  const { Worker } = require('node:worker_threads');
  process.env.WHO = 'main';
  const script = `const { env } = require('envish');
    require('node:worker_threads').parentPort.postMessage([env.get('WHO'), env.reader]);
    for (;;) env.toObject();`;
  const wrong = [];
  for (let round = 0; round < 12; round++) {
    const worker = new Worker(script, { eval: true, env: { WHO: 'worker' } });
    if (round % 3 > 0) await once(worker, 'online').then(() => new Promise((done) => setTimeout(done, round * 2)));
    else if (`${(await once(worker, 'message'))[0]}` !== 'worker,js') wrong.push("a worker read the main thread's");
    await worker.terminate();
    if (env.get('WHO') !== 'main') wrong.push("the main thread read a worker's");
  }
  return wrong;
}

/** A worker replaces a variable from launch, once the loop that waits for that has been compiled. */
export async function hotLoop({ env }) {
  const { SHARE_ENV, Worker } = require('node:worker_threads');
  const launched = env.get('PATH');
  const worker = new Worker("setTimeout(() => (process.env.PATH = 'replaced'), 100)", { eval: true, env: SHARE_ENV });
  await require('node:events').once(worker, 'online');
  for (let reads = 0; reads < 1e9; reads++) if (env.get('PATH') !== launched) return [];
  return ['the write never showed'];
}

/** How many calls of the addon 100 reads of a set and of an unset variable make: as launched, then after each change. */
export function countCalls({ env }) {
  const { dlopen } = process;
  let calls = 0;
  process.dlopen = (module, file) => {
    dlopen(module, file);
    const { readIfChanged } = module.exports;
    module.exports.readIfChanged = (id) => (calls++, readIfChanged(id));
  };
  const count = () => {
    calls = 0;
    for (let round = 0; round < 50; round++) ['ENVISH_READER', 'UNSET'].forEach(env.get);
    return calls;
  };
  return [count(), ((process.title = 'a title'), count()), ((process.env.ADDED = '1'), count())];
}

/** The addon's functions that a repeated read of a boolean calls, once a variable has been added. */
export function callsOfBoolean({ env }) {
  const { dlopen } = process;
  const calls = [];
  process.dlopen = (module, file) => {
    dlopen(module, file);
    for (const [name, call] of Object.entries(module.exports)) {
      if (typeof call === 'function') module.exports[name] = (...args) => (calls.push(name), call(...args));
    }
  };
  process.env.ADDED = 'true';
  env.boolean('ADDED');
  calls.length = 0;
  env.boolean('ADDED');
  return calls;
}

export const SCENARIOS = [randomWrites, randomBooleanWrites, sharedWrites, stoppedWorkers, hotLoop];
