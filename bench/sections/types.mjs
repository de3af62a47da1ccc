import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { contrast, fastest, printRow } from '../compare.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const VARIABLES = 200;

/** The same variable for envish and for zod. Each has its own default or set, so that no two have one type. */
const KINDS = [
  () => ["'string'", 'z.string()'],
  (n) => [`{ as: 'port', default: ${n} }`, `z.coerce.number().int().default(${n})`],
  () => ["{ as: 'boolean', default: false }", 'z.stringbool().default(false)'],
  () => ["{ as: 'url', secret: true }", 'z.url()'],
  (n) => [`{ fromSet: ['a', 'b${n}'], default: 'a' }`, `z.enum(['a', 'b${n}']).default('a')`],
  () => ['{ required: false }', 'z.string().optional()'],
  (n) => [`{ as: 'integer', min: 1, max: ${n} }`, `z.coerce.number().int().min(1).max(${n})`],
  () => ["{ as: 'array', of: 'email' }", "z.string().transform((text) => text.split(','))"],
];

function programs() {
  const names = Array.from({ length: VARIABLES }, (_, index) => `VARIABLE_${index}`);
  const specs = (side) => names.map((name, n) => `${name}: ${KINDS[n % KINDS.length](n)[side]},`).join('\n');
  const reads = names.map((name) => `export const ${name} = config.${name};`).join('\n');
  return {
    envish: `import { defineSchema } from 'envish';
      const config = defineSchema({ ${specs(0)} }).load();
      ${reads}`,
    t3: `import { createEnv } from '@t3-oss/env-core';
      import { z } from 'zod';
      const config = createEnv({ server: { ${specs(1)} }, runtimeEnv: {} });
      ${reads}`,
  };
}

/** The check time that tsc reports, in nanoseconds. It leaves out reading and parsing the libraries. */
function checkTime(folder, file) {
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const flags = '--noEmit --strict --skipLibCheck --module nodenext --lib es2023,dom --extendedDiagnostics'.split(' ');
  const report = execFileSync(process.execPath, [tsc, ...flags, file], { cwd: folder, encoding: 'utf8' });
  return Number(/^Check time: +([\d.]+)s/m.exec(report)[1]) * 1e9;
}

export function run() {
  const folder = mkdtempSync(join(tmpdir(), 'envish-bench-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules/envish'), 'junction');
    for (const name of ['zod', '@t3-oss']) {
      symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
    }
    const sides = Object.entries(programs()).map(([name, text]) => {
      writeFileSync(join(folder, `${name}.mts`), text);
      return () => checkTime(folder, `${name}.mts`);
    });
    printRow("tsc's check time", 'against', `${VARIABLES} variables, each read once`);
    printRow('defineSchema', 't3-env with zod', contrast(fastest(sides, 11)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
