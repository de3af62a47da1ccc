import { fastest, printRow, side } from '../compare.mjs';

export function run() {
  const flags = ['--expose-gc', '--min-semi-space-size=64', '--max-semi-space-size=64'];
  const measure = (...args) => fastest([side('measure.cjs', args, undefined, flags)], 3)[0];
  for (const name of ['stock read', 'installed read', 'env.get', 'env.integer']) {
    printRow(name, 'heap for one read', `${measure('allocation', name).toFixed(1)} bytes`);
  }
  printRow('a million names', 'heap left behind', `${(measure('retained') / 1e6).toFixed(1)} MB`);
}
