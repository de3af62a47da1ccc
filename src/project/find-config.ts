import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { foldersUpFrom, isFile } from './folders.js';
import { configFoldersIn } from './tsconfig.js';

export const CONFIG_NAMES = ['ts', 'mts', 'js', 'mjs', 'cjs'].map((extension) => `env.config.${extension}`);

function configsIn(folder: string): string[] {
  return CONFIG_NAMES.map((name) => join(folder, name)).filter(isFile);
}

/** Many apps have a src/env.config.ts that has nothing to do with envish. */
function usesEnvish(path: string): boolean {
  return /\b(?:envish|defineSchema)\b/.test(readFileSync(path, 'utf8'));
}

function configBelow(folder: string): string | undefined {
  const subfolders = configFoldersIn(folder).filter((each) => each !== folder && existsSync(each));
  return subfolders.flatMap(configsIn).find(usesEnvish);
}

/** The nearest env.config: in `start` or a folder above it, or in such a folder's `src` or TypeScript root. */
export function findConfig(start = process.cwd()): string | undefined {
  for (const folder of foldersUpFrom(start)) {
    const path = configsIn(folder)[0] ?? configBelow(folder);
    if (path) return path;
  }
  return undefined;
}
