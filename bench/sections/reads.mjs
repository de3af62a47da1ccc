import { contrast, fastest, printRow, side } from '../compare.mjs';
import { environmentOf } from '../environment.mjs';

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

export function run() {
  printRow('ours', 'against', '100 variables', '1,000 variables');
  for (const pair of READS) {
    const sidesAt = (size) => pair.map((name) => side('measure.cjs', ['time', name], environmentOf(size)));
    printRow(...pair, contrast(fastest(sidesAt(100), 5)), contrast(fastest(sidesAt(1000), 3)));
  }
  const fills = ['installed', 'stock'].map((name) => side('measure.cjs', ['fill', name]));
  printRow('add and read 5,000', 'stock', contrast(fastest(fills, 5)));
}
