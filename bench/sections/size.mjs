// One app, bundled by esbuild: its size for browsers and for Node, and the time that the Node bundle takes to start.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { contrast, fastest, printRow } from '../compare.mjs';

const V_NUMBER = 'v.string(), v.transform(Number), v.number()';
const V_URL = 'v.pipe(v.string(), v.url())';

/** Each variable's text, and how envish, zod and valibot declare it. */
const VARIABLES = {
  DATABASE_URL: ['postgres://db/shop', "'url'", 'z.url()', V_URL],
  SESSION_SECRET: ['4f9a1c07', '{ secret: true }', 'z.string()', 'v.string()'],
  PORT: [
    '8080',
    "{ as: 'port', default: 3000 }",
    'z.coerce.number().int().min(0).max(65535).default(3000)',
    `v.optional(v.pipe(${V_NUMBER}, v.integer(), v.minValue(0), v.maxValue(65535)), '3000')`,
  ],
  WORKERS: ['4', "'integer'", 'z.coerce.number().int()', `v.pipe(${V_NUMBER}, v.integer())`],
  LOG_LEVEL: ['info', "{ fromSet: ['debug', 'info'] }", "z.enum(['debug', 'info'])", "v.picklist(['debug', 'info'])"],
  ADMIN_EMAIL: ['admin@example.com', "'email'", 'z.email()', 'v.pipe(v.string(), v.email())'],
  PUBLIC_API: ['https://example.com', "'url'", 'z.url()', V_URL],
  PUBLIC_NAME: ['shop', "'string'", 'z.string()', 'v.string()'],
  PUBLIC_BETA: ['true', "'boolean'", 'z.stringbool()', "v.pipe(v.string(), v.transform((text) => text === 'true'))"],
  PUBLIC_SAMPLE_RATE: ['0.5', "'float'", 'z.coerce.number()', `v.pipe(${V_NUMBER})`],
};

function specs(column, names) {
  const entries = Object.entries(VARIABLES).filter(([name]) => names.test(name));
  return `{ ${entries.map(([name, columns]) => `${name}: ${columns[column]}`)} }`;
}

const withT3 = (validatorImport, column) => `import { createEnv } from '@t3-oss/env-core';
  ${validatorImport};
  export default createEnv({
    server: ${specs(column, /^(?!PUBLIC_)/)},
    client: ${specs(column, /^PUBLIC_/)},
    clientPrefix: 'PUBLIC_',
    runtimeEnv: globalThis.process.env,
  });`;

const OURS = `import { defineSchema } from 'envish';
  export default defineSchema(${specs(1, /./)}, { publicPrefix: 'PUBLIC_' }).load();`;
const PEERS = {
  't3-env with zod': withT3("import * as z from 'zod'", 2),
  't3-env with valibot': withT3("import * as v from 'valibot'", 3),
};

const TIME_REQUIRE = `const start = process.hrtime.bigint();
  const config = require(process.argv[1]).default;
  const elapsed = Number(process.hrtime.bigint() - start);
  require('node:assert').equal(config.PORT, 8080);
  console.log(elapsed);`;

function bundle(contents, platform, format) {
  const stdin = { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) };
  const options = { bundle: true, minify: true, platform, format, write: false, logLevel: 'error' };
  return buildSync({ stdin, ...options }).outputFiles[0].contents;
}

function contrastSizes([ours, theirs]) {
  const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
  return `${(theirs / ours).toFixed(2)}x (${kB(ours)} / ${kB(theirs)})`;
}

function startOf(file, code) {
  writeFileSync(file, code);
  const env = Object.fromEntries(Object.entries(VARIABLES).map(([name, [text]]) => [name, text]));
  return () => Number(execFileSync(process.execPath, ['-e', TIME_REQUIRE, file], { env, encoding: 'utf8' }));
}

export function run() {
  const folder = mkdtempSync(join(tmpdir(), 'envish-bench-'));
  try {
    const apps = [OURS, ...Object.values(PEERS)];
    const gzipped = apps.map((app) => gzipSync(bundle(app, 'browser', 'esm'), { level: 9 }).length);
    const forNode = apps.map((app) => bundle(app, 'node', 'cjs'));
    const minified = forNode.map(({ length }) => length);
    const starts = fastest(
      forNode.map((code, index) => startOf(join(folder, `${index}.cjs`), code)),
      41,
    );
    printRow('ours', 'against', 'browser, gzipped', 'Node, minified', 'start on Node');
    Object.keys(PEERS).forEach((peer, index) => {
      const pair = (figures) => [figures[0], figures[index + 1]];
      const sizes = [gzipped, minified].map(pair).map(contrastSizes);
      printRow('bundle, 10 variables', peer, ...sizes, contrast(pair(starts)));
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
