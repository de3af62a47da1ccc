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

const COLUMNS = [
  { title: '100, as launched', parts: [environmentOf(100), {}], rounds: 3 },
  { title: '100, after dotenv', parts: splitForDotenv(environmentOf(100)), rounds: 3 },
  { title: '1,000, as launched', parts: [environmentOf(1000), {}], rounds: 2 },
];

function compare(pair, { parts: [launched, added], rounds }) {
  const sides = pair.map((name) => side('measure.cjs', ['time', name, JSON.stringify(added)], launched));
  return contrast(fastest(sides, rounds));
}

export function run() {
  printRow('ours', 'against', ...COLUMNS.map(({ title }) => title));
  for (const pair of READS) printRow(...pair, ...COLUMNS.map((column) => compare(pair, column)));
  const fills = ['installed', 'stock'].map((name) => side('measure.cjs', ['fill', name]));
  printRow('add and read 5,000', 'stock', contrast(fastest(fills, 5)));
}
