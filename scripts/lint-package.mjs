// Packs the package, and holds the tarball against publint and @arethetypeswrong/cli.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const run = (command, ...args) => execFileSync(command, args, { stdio: 'inherit' });

const folder = mkdtempSync(join(tmpdir(), 'envish-pack-'));
try {
  run('npm', 'pack', '--silent', '--pack-destination', folder);
  const tarball = join(folder, readdirSync(folder)[0]);
  run('publint', 'run', tarball, '--strict');
  run('attw', tarball, '--format', 'ascii');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
