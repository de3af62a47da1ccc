import type { ChildProcess, SpawnOptions } from 'node:child_process';
import crossSpawn from 'cross-spawn';

/** Node does not look at PATHEXT, and cannot start the .cmd files that npm installs. cross-spawn quotes for cmd.exe. */
export function spawnOnWindows(program: string, args: readonly string[], options: SpawnOptions): ChildProcess {
  return crossSpawn(program, args, options);
}
