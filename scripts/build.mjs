// Builds src/ into dist/: the entries, the chunks that they load, and the type declarations.
import { spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { planChunks } from './chunks.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const ENTRIES = {
  install: 'install',
  yaml: 'yaml/index',
  testing: 'testing/index',
  eslint: 'eslint/index',
  cli: 'cli/main',
};

// Modules of functions that a good config never calls. The first chunk links to them when one is called.
const COLD_MODULES = ['core/issues', 'core/redaction', 'core/report', 'core/suggest', 'core/wording'];

// A file costs about a millisecond to load, and so do 20 kB of code that never runs. So modules that are used
// together share a file, and the first holds what a schema needs and no more.
const CHUNKS = {
  index: ['index', 'core/bounded-map'],
  problems: ['core/problems', ...COLD_MODULES],
  types: [
    'core/allowed',
    ...'addresses bytes duration file-path hash lists patterns'.split(' ').map((name) => `types/${name}`),
  ],
  dates: ['types/dates/dates'],
  env: ['env/install', 'env/secrets', 'env/define-type'],
  files: ['sources/env-files', 'sources/secret-file', 'env/reset'],
  namespace: ['namespace/nenv'],
  schema: ['schema/accessors', 'schema/derive', 'schema/describe', 'schema/live'],
};

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const options = {
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
};

rmSync('dist', { recursive: true, force: true });
const plan = await planChunks(CHUNKS, COLD_MODULES, Object.values(ENTRIES), options);
await Promise.all([
  ...Object.keys(CHUNKS).map((name) => build({ ...options, ...plan.buildOptionsOf(name) })),
  ...Object.entries(ENTRIES).map(([name, module]) =>
    build({ ...options, entryPoints: [`src/${module}.ts`], outfile: `dist/${name}.js`, plugins: [plan.linker()] }),
  ),
]);
// `import` scans a CommonJS file for the names that it exports, so it is given a short one.
const names = plan.publicNames.map((name) => `exports.${name} = index.${name};`);
writeFileSync('dist/index-names.js', ["const index = require('./index.js');", ...names, ''].join('\n'));
// The ES module only passes the CommonJS one on, so that `import` and `require` share one state.
const passOn = (file) => `export * from '${file}';\nexport { default } from '${file}';\n`;
writeFileSync('dist/index.mjs', passOn('./index-names.js'));
mkdirSync('dist/types');
writeFileSync('dist/types/index.d.mts', passOn('./index.js'));
// Names the plugin's members for that scan, so that `import { configs } from 'envish/eslint'` works.
appendFileSync('dist/eslint.js', '0 && (module.exports = { meta, rules, configs });\n');
chmodSync('dist/cli.js', 0o755);

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
process.exitCode = spawnSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' }).status ?? 1;
