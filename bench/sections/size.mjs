import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { printRow } from '../compare.mjs';

/** Each variable, as envish and as zod declare it. */
const VARIABLES = {
  DATABASE_URL: ["'url'", 'z.url()'],
  SESSION_SECRET: ['{ secret: true }', 'z.string()'],
  PORT: ["{ as: 'port', default: 3000 }", 'z.coerce.number().int().min(0).max(65535).default(3000)'],
  WORKERS: ["'integer'", 'z.coerce.number().int()'],
  LOG_LEVEL: ["{ fromSet: ['debug', 'info'] }", "z.enum(['debug', 'info'])"],
  ADMIN_EMAIL: ["'email'", 'z.email()'],
  PUBLIC_API: ["'url'", 'z.url()'],
  PUBLIC_NAME: ["'string'", 'z.string()'],
  PUBLIC_BETA: ["'boolean'", 'z.stringbool()'],
  PUBLIC_SAMPLE_RATE: ["'float'", 'z.coerce.number()'],
};

function specs(column, names) {
  const entries = Object.entries(VARIABLES).filter(([name]) => names.test(name));
  return `{ ${entries.map(([name, columns]) => `${name}: ${columns[column]}`)} }`;
}

const OURS = `import { defineSchema } from 'envish';
  export default defineSchema(${specs(0, /./)}, { publicPrefix: 'PUBLIC_' }).load({ from: import.meta.env });`;
const THEIRS = `import { createEnv } from '@t3-oss/env-core';
  import * as z from 'zod';
  export default createEnv({
    server: ${specs(1, /^(?!PUBLIC_)/)},
    client: ${specs(1, /^PUBLIC_/)},
    clientPrefix: 'PUBLIC_',
    runtimeEnv: import.meta.env,
  });`;

function bundle(contents, platform) {
  const stdin = { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) };
  const options = { bundle: true, minify: true, platform, format: 'esm', write: false, logLevel: 'error' };
  return buildSync({ stdin, ...options }).outputFiles[0].contents;
}

function compare(sizeOf) {
  const [ours, theirs] = [OURS, THEIRS].map(sizeOf);
  const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
  return `${(theirs / ours).toFixed(2)}x (${kB(ours)} / ${kB(theirs)})`;
}

export function run() {
  const gzipped = (app) => gzipSync(bundle(app, 'browser'), { level: 9 }).length;
  const minified = (app) => bundle(app, 'node').length;
  printRow('ours', 'against', 'browser, gzipped', 'Node, minified');
  printRow('bundle, 10 variables', 't3-env with zod', compare(gzipped), compare(minified));
}
