// Measures one thing in this process, and prints the number: measure.cjs KIND NAME [JSON of variables to add first]
const operations = require('./operations.cjs');

const [kind, name, added = '{}'] = process.argv.slice(2);
Object.assign(process.env, JSON.parse(added));

const now = () => Number(process.hrtime.bigint());
const kept = [];

function repeat(operation, times) {
  const start = now();
  for (let count = 0; count < times; count++) kept[0] = operation(count);
  return now() - start;
}

function heapAfterGc() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const measures = {
  /** Nanoseconds for one call: the fastest of 25 batches of at least 3 ms, since few short ones are interrupted. */
  time() {
    const operation = operations[name]();
    const fastestOf = (batches, times) => Math.min(...Array.from({ length: batches }, () => repeat(operation, times)));
    let times = 1;
    while (fastestOf(6, times) < 3e6) times *= 2;
    return fastestOf(25, times) / times;
  },
  /** Bytes of heap for one call. The batch is small enough that no collection runs in it. */
  allocation() {
    const operation = operations[name]();
    repeat(operation, 500_000);
    const before = heapAfterGc();
    repeat(operation, 100_000);
    return (process.memoryUsage().heapUsed - before) / 100_000;
  },
  /** Nanoseconds to add 5,000 variables, reading each after its write. */
  fill() {
    if (name === 'installed') require('envish').install();
    return repeat((count) => ((process.env[`ADDED_${count}`] = 'x'), process.env[`ADDED_${count}`]), 5000);
  },
  /** Bytes of heap left behind by reading a million distinct names. */
  retained() {
    const { env, install } = require('envish');
    install();
    const before = heapAfterGc();
    repeat((count) => process.env[`NAME_${count}`] ?? env.integer(`NAME_${count}`, { default: 1 }), 1_000_000);
    return heapAfterGc() - before;
  },
};

console.log(measures[kind]());
