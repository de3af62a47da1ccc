import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createEnv } from 'envish';
import { folderWith, ROOT } from '../support/files.mjs';
import { run, succeed } from '../support/run.mjs';

export const CLI = join(ROOT, 'dist/cli.js');
const DOTENVX = join(ROOT, 'node_modules/@dotenvx/dotenvx/src/cli/dotenvx.js');
const FILES_ONLY = ['--no-armor', '--no-native', '--no-1password', '--no-bitwarden'];

/** Runs the real dotenvx with no account, key store or network, and gives its output. */
export function dotenvx(cwd, ...args) {
  const flags = ['--require', join(ROOT, 'test/encryption/offline.cjs')];
  return succeed(process.execPath, [...flags, DOTENVX, ...args, ...FILES_ONLY], { cwd, env: { HOME: folderWith() } });
}

export function envish(cwd, command, options) {
  return run(process.execPath, [CLI, ...command.split(' ')], { cwd, ...options });
}

export function textOf(folder, name = '.env') {
  return readFileSync(join(folder, name), 'utf8');
}

export function withoutKeys(values) {
  return Object.fromEntries(Object.entries(values).filter(([name]) => !name.startsWith('DOTENV_')));
}

/** What envish reads from a file. */
export function valuesOf(folder, name = '.env', options = {}) {
  return withoutKeys(createEnv({}, { envFiles: join(folder, name), onWarning() {}, ...options }).toObject());
}

/** The text of a file with each ciphertext and key shortened, so that it can be compared. */
export function outline(text) {
  return text.replace(/encrypted:[\w+/=]+/g, '<ciphertext>').replace(/\b[\da-f]{64,66}\b/g, '<key>');
}

export function schemaFile(specs, options = '{}') {
  const entry = JSON.stringify(join(ROOT, 'dist/index.js'));
  return { 'env.config.cjs': `module.exports = require(${entry}).defineSchema(${JSON.stringify(specs)}, ${options});` };
}
