import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { contrast, fastest, printRow, side } from '../compare.mjs';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export function run() {
  const folder = mkdtempSync(join(tmpdir(), 'envish-bench-'));
  const file = join(folder, '.env');
  try {
    writeFileSync(file, Array.from({ length: 50 }, (_, index) => `TOKEN_${index}="secret ${index}"\n`).join(''));
    execFileSync(process.execPath, [CLI, 'encrypt'], { cwd: folder });
    const sides = ['envish', 'dotenvx'].map((name) => side('encryption.cjs', [name, file], { HOME: folder }));
    printRow('ours', 'against', '50 encrypted values, with require');
    printRow('envFiles', 'dotenvx config()', contrast(fastest(sides, 3)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
