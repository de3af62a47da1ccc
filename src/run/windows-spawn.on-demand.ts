// Node does not look at PATHEXT, and cannot start a .cmd file, which is what npm installs a tool as.
import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import crossSpawn from 'cross-spawn';

/** A .cmd file that only passes its arguments on to a script for Node: npm's, or one of a single line. */
const NODE_SHIM =
  /^(?:@ECHO off\s+GOTO start(?![^]*@SET )[^]*SET "_prog=node"[^]*"%_prog%"|@node) +"(?:%dp0%|%~dp0)([^"%]+)" %\*\s*$/;

/** The file that cross-spawn finds for a command. Its types leave out the function that tells. */
function resolveCommand(program: string, options: SpawnOptions): string | undefined {
  const { _parse } = crossSpawn as unknown as { _parse: (...args: unknown[]) => { file?: string | null } };
  return _parse(program, [], options).file ?? undefined;
}

/** A tool for Node is started directly, so that cmd.exe never reads its arguments. For the rest, cross-spawn quotes them. */
export function spawnOnWindows(program: string, args: readonly string[], options: SpawnOptions): ChildProcess {
  const file = resolveCommand(program, options);
  if (!file) throw Object.assign(new Error(), { code: 'ENOENT' });
  const script = /\.cmd$/i.test(file) && NODE_SHIM.exec(readFileSync(file, 'utf8'))?.[1];
  if (!script) return crossSpawn(program, args, options);
  const ownNode = join(dirname(file), 'node.exe');
  return crossSpawn(existsSync(ownNode) ? ownNode : 'node', [join(dirname(file), script), ...args], options);
}
