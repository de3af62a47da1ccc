// Packs the package, and checks the tarball with publint and @arethetypeswrong/cli.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import spawn from 'cross-spawn';

function run(command, ...args) {
  const { status, error } = spawn.sync(command, args, { stdio: 'inherit' });
  if (status !== 0) throw error ?? new Error(`${command} failed.`);
}

const folder = mkdtempSync(join(tmpdir(), 'envish-pack-'));
try {
  run('npm', 'pack', '--silent', '--pack-destination', folder);
  const tarball = join(folder, readdirSync(folder)[0]);
  run('publint', 'run', tarball, '--strict');
  run('attw', tarball, '--format', 'ascii');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
