import { contrast, fastest, printRow, side } from '../compare.mjs';
import { environmentOf, splitForDotenv } from '../environment.mjs';

const READS = [
  ['installed read', 'stock read'],
  ['installed unset read', 'stock unset read'],
  ['env.get', 'stock read'],
  ['installed, 20 names', 'stock read, 20 names'],
  ['env.get, 20 names', 'stock read, 20 names'],
  ['installed boolean', 'stock === true'],
  ['installed integer', 'stock Number()'],
  ['env.integer', 'env-var asInt'],
  ['env.toObject', 'stock spread'],
  ['installed spread', 'stock spread'],
  ['installed write', 'stock write'],
  ['installed write, read', 'stock write, read'],
];

const COLUMNS = {
  '100, as launched': [environmentOf(100), {}],
  '100, after dotenv': splitForDotenv(environmentOf(100)),
  '1,000, as launched': [environmentOf(1000), {}],
};
const NAMES = [...new Set(READS.flat())];

export function run() {
  const titles = Object.keys(COLUMNS);
  const sides = Object.values(COLUMNS).flatMap(([launched, added]) =>
    NAMES.map((name) => side('measure.cjs', ['time', name, JSON.stringify(added)], launched)),
  );
  // Each round measures the whole table. A machine is often slow for many seconds, which would spoil one cell's rounds.
  const times = fastest(sides, 12);
  const cell = (pair, column) => contrast(pair.map((name) => times[column * NAMES.length + NAMES.indexOf(name)]));
  printRow('ours', 'against', ...titles);
  for (const pair of READS) printRow(...pair, ...titles.map((_, column) => cell(pair, column)));
  const fills = ['installed', 'stock'].map((name) => side('measure.cjs', ['fill', name]));
  printRow('add and read 5,000', 'stock', contrast(fastest(fills, 5)));
}
