#!/usr/bin/env node
// Anything that this file imports statically is compiled before the cache is on, so it imports next to nothing.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { start } from './start.on-demand.js';

function hasJavaScriptSchema(folder: string): boolean {
  if (['js', 'mjs', 'cjs'].some((extension) => existsSync(join(folder, `env.config.${extension}`)))) return true;
  return dirname(folder) !== folder && hasJavaScriptSchema(dirname(folder));
}

/**
 * Node 22 and later can keep compiled code on disk. That would include a schema in JavaScript, whose defaults may be
 * secret, so the cache stays off where the command could load one. A schema in TypeScript does not pass through it.
 */
function enableCompileCache(words: readonly string[]): void {
  const { enableCompileCache: enable } = process.getBuiltinModule('node:module') as {
    enableCompileCache?: () => unknown;
  };
  const flags = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  if (!enable || flags.some((flag) => /^(?:-\w*c|--config)/.test(flag))) return;
  try {
    if (!hasJavaScriptSchema(process.cwd())) enable();
  } catch {
    // The working folder has been deleted, or this runtime has no such cache. The command runs all the same.
  }
}

const words = process.argv.slice(2);
enableCompileCache(words);
void start(words);
