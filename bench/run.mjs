// Prints envish's speed as ratios to its peers: npm run bench [-- reads cold memory files]
// Each figure is the best of several new processes, since noise only ever adds time. The two sides take turns.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { env } from 'envish';
import cold from './cold.cjs';
import { environmentOf } from './environment.mjs';

const forcedReader = process.env.ENVISH_READER ? { ENVISH_READER: process.env.ENVISH_READER } : {};

function side(script, args, variables = environmentOf(100), flags = []) {
  const command = [...flags, fileURLToPath(new URL(script, import.meta.url)), ...args];
  return () => Number(execFileSync(process.execPath, command, { env: { ...variables, ...forcedReader } }));
}

function fastest(sides, rounds) {
  const samples = Array.from({ length: rounds }, () => sides.map((run) => run()));
  return sides.map((_, index) => Math.min(...samples.map((sample) => sample[index])));
}

function duration(nanoseconds) {
  const [size, unit] = nanoseconds < 1e3 ? [1, 'ns'] : nanoseconds < 1e6 ? [1e3, 'µs'] : [1e6, 'ms'];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

function contrast([ours, theirs]) {
  return `${(theirs / ours).toFixed(theirs / ours < 1 ? 2 : 1)}x (${duration(ours)} / ${duration(theirs)})`;
}

function printRow(...cells) {
  console.log(
    cells
      .map((cell, column) => cell.padEnd(column < 2 ? 24 : 32))
      .join('')
      .trimEnd(),
  );
}

const READS = [
  ['installed read', 'stock read'],
  ['installed unset read', 'stock unset read'],
  ['env.get', 'stock read'],
  ['installed boolean', 'stock === true'],
  ['env.integer', 'env-var asInt'],
  ['env.toObject', 'stock spread'],
  ['installed spread', 'stock spread'],
  ['installed write', 'stock write'],
  ['installed write, read', 'stock write, read'],
];

const sections = {
  reads() {
    printRow('ours', 'against', '100 variables', '1,000 variables');
    for (const pair of READS) {
      const sidesAt = (size) => pair.map((name) => side('measure.cjs', ['time', name], environmentOf(size)));
      printRow(...pair, contrast(fastest(sidesAt(100), 5)), contrast(fastest(sidesAt(1000), 3)));
    }
    const fills = ['installed', 'stock'].map((name) => side('measure.cjs', ['fill', name]));
    printRow('add and read 5,000', 'stock', contrast(fastest(fills, 5)));
  },
  cold() {
    const variables = environmentOf(100, cold.subjects);
    const sidesBy = (style) => cold.libraries.map((name) => side('cold.cjs', [name, style], variables));
    const times = ['import', 'require'].map((style) => fastest(sidesBy(style), 41));
    printRow('ours', 'against', 'by import', 'by require');
    for (let peer = 1; peer < cold.libraries.length; peer++) {
      printRow('start, 50 variables', cold.libraries[peer], ...times.map((each) => contrast([each[0], each[peer]])));
    }
  },
  memory() {
    const flags = ['--expose-gc', '--min-semi-space-size=64', '--max-semi-space-size=64'];
    const measure = (...args) => fastest([side('measure.cjs', args, undefined, flags)], 3)[0];
    for (const name of ['stock read', 'installed read', 'env.get', 'env.integer']) {
      printRow(name, 'heap for one read', `${measure('allocation', name).toFixed(1)} bytes`);
    }
    printRow('a million names', 'heap left behind', `${(measure('retained') / 1e6).toFixed(1)} MB`);
  },
  files() {
    printRow('ours', 'against', '1,000 entries', '10,000 entries');
    for (const pair of [
      ['envish .env', 'dotenv'],
      ['envish/yaml', 'yaml'],
    ]) {
      const at = (entries) =>
        contrast(
          fastest(
            pair.map((name) => side('files.cjs', [name, entries])),
            3,
          ),
        );
      printRow(...pair, at('1000'), at('10000'));
    }
  },
};

console.log(`Node ${process.version}, ${process.platform}-${process.arch}, ${cpus()[0]?.model}, ${env.reader} reader`);
console.log('A ratio above 1 means that ours is faster. In brackets: our time / theirs.');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections)) {
  console.log();
  sections[name]();
}
