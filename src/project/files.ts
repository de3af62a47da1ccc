import { chmodSync, existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { escapeControls, UsageError } from '../internal.js';

export function displayPath(path: string): string {
  return escapeControls(relative(process.cwd(), path));
}

export function refuseOverwrite(path: string, force: boolean | undefined): void {
  if (!force && existsSync(path))
    throw new UsageError(`${displayPath(path)} exists already. Pass --force to overwrite it.`);
}

/** Writes the whole file or nothing. A file that exists keeps its mode, unless one is given. */
export function writeAtomically(given: string, text: string, mode?: number): void {
  const path = existsSync(given) ? realpathSync(given) : given;
  const scratch = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(scratch, text, { flag: 'wx' });
    const kept = mode ?? statSync(path, { throwIfNoEntry: false })?.mode;
    if (kept !== undefined) chmodSync(scratch, kept);
    renameSync(scratch, path);
  } catch (error) {
    if (existsSync(scratch)) rmSync(scratch);
    throw new UsageError(`${displayPath(given)} cannot be written (${(error as NodeJS.ErrnoException).code}).`);
  }
}
