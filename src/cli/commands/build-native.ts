import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { Command } from 'commander';
import { env } from '../../index.js';
import { addCommand } from '../command.js';
import { EXIT_BAD_CONFIG } from '../exit.js';
import { print, printError } from '../output.js';

function buildNative(): number {
  if (process.platform === 'win32' || process.versions.bun || process.versions.deno) {
    print(`There is nothing to build: ${env.readerReason}.`);
    return 0;
  }
  const script = join(__dirname, '..', 'native', 'build.js');
  const { status, error } = spawnSync(process.execPath, [script, '--force'], { stdio: 'inherit' });
  if (error) printError(`The build did not start: ${error.message}`);
  if (status !== 0) return EXIT_BAD_CONFIG;
  print(`built the addon for ${process.platform}-${process.arch}`);
  return 0;
}

export function addBuildNative(program: Command): void {
  addCommand(program, 'build:native', 'compile the native reader for a platform with no prebuild', buildNative);
}
