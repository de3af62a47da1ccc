import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A folder and those above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/** The nearest file with one of these names, in `start` or above it. */
export function findUpward(names: readonly string[], start: string): string | undefined {
  return foldersUpFrom(start)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
