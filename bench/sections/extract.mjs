import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { duration, fastest, printRow } from '../compare.mjs';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const SIZES = [1250, 5000];

const FILLER = Array.from(
  { length: 10 },
  (_, index) => `export function total${index}(orders: { price: number; count: number }[]): number {
  const prices = orders.filter((order) => order.count > ${index}).map(({ price, count }) => price * count);
  return prices.reduce((sum, price) => sum + price, 0);
}
`,
).join('\n');

// Each file reads a variable of its own, so that none is spared the parser.
const READS = {
  'plain reads': (index) => `export const value = process.env.VARIABLE_${index};`,
  'through a wrapper': (index) => `import { setting } from '../setting';\nsetting('VARIABLE_${index}');`,
};

function extractOf(folder, size, readOf) {
  for (let index = 0; index < size; index++) {
    mkdirSync(join(folder, `part${index % 50}`), { recursive: true });
    writeFileSync(join(folder, `part${index % 50}`, `file${index}.ts`), `${readOf(index)}\n${FILLER}`);
  }
  writeFileSync(join(folder, 'setting.ts'), 'export const setting = (name: string) => process.env[name];');
  return () => {
    const start = process.hrtime.bigint();
    const output = execFileSync(process.execPath, [CLI, 'extract', '--json'], { cwd: folder, maxBuffer: Infinity });
    const time = Number(process.hrtime.bigint() - start);
    if (JSON.parse(output).variables.length !== size) throw new Error('extract did not find every variable');
    return time;
  };
}

export function run() {
  printRow('extract, 50-line files', 'growth, for 4x', ...SIZES.map((size) => `${size.toLocaleString('en')} files`));
  for (const [name, readOf] of Object.entries(READS)) {
    const root = mkdtempSync(join(tmpdir(), 'envish-bench-'));
    try {
      const [small, large] = fastest(
        SIZES.map((size) => extractOf(join(root, String(size)), size, readOf)),
        2,
      );
      printRow(name, `${(large / small).toFixed(1)}x`, duration(small), duration(large));
    } finally {
      rmSync(root, { recursive: true });
    }
  }
}
