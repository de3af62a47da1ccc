import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { contrast, fastest, printRow } from '../compare.mjs';

const OURS = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const THEIRS = createRequire(import.meta.url).resolve('dotenv-cli/cli.js');

/** The whole life of a command that reads a .env file and starts `true`, in a folder with no schema. */
export function run() {
  const cwd = mkdtempSync(join(tmpdir(), 'envish-bench-'));
  const lines = Array.from({ length: 50 }, (_, n) => `SETTING_${n}=${n % 10 === 1 ? '${SETTING_0}/' : ''}value-${n}`);
  writeFileSync(join(cwd, '.env'), `${lines.join('\n')}\n`);
  const timed = (args) => () => {
    const start = process.hrtime.bigint();
    execFileSync(process.execPath, [...args, '-e', '.env', '--', 'true'], { cwd, env: { PATH: process.env.PATH } });
    return Number(process.hrtime.bigint() - start);
  };
  try {
    const sides = [[OURS, 'run'], [THEIRS, '--no-expand'], [OURS, 'run', '--expand'], [THEIRS]];
    const times = fastest(sides.map(timed), 41);
    printRow('ours', 'against', 'as written', 'expanded');
    printRow('run, 50 variables', 'dotenv-cli', contrast(times.slice(0, 2)), contrast(times.slice(2)));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
