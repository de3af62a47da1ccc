import { lstatSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

export interface Walk {
  readonly files: string[];
  /** Paths that have no content to search, each with the reason. */
  readonly empty: [path: string, reason: string][];
  readonly unreadable: [path: string, error: unknown][];
}

/** Every file at or under the paths. Links are followed, and a folder that two paths lead to is listed once. */
export function walk(paths: readonly string[]): Walk {
  const found: Walk = { files: [], empty: [], unreadable: [] };
  const folders = new Set<string>();

  function visit(path: string): void {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: !lstatSync(path).isSymbolicLink() });
    if (!stats) found.empty.push([path, 'is a link to nothing']);
    else if (stats.isFile()) found.files.push(path);
    else if (!stats.isDirectory()) found.empty.push([path, 'is a pipe, a socket or a device']);
    else if (!folders.has(`${stats.dev}:${stats.ino}`)) {
      folders.add(`${stats.dev}:${stats.ino}`);
      for (const name of readdirSync(path).sort()) tryVisit(join(path, name));
    }
  }

  function tryVisit(path: string): void {
    try {
      visit(path);
    } catch (error) {
      found.unreadable.push([path, error]);
    }
  }

  paths.forEach(tryVisit);
  return { ...found, files: [...new Set(found.files)] };
}
