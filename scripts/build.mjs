// Bundles src/ into dist/. The engine is one file, which loads faster than its sixty modules would, and every entry
// requires that file, so that all share one state.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = ['engine', 'index', 'install', 'yaml/index', 'testing/index', 'eslint/index', 'cli/main'];

const sharedEngine = (entry) => ({
  name: 'shared-engine',
  setup(builder) {
    const path = entry.includes('/') ? '../engine.js' : './engine.js';
    builder.onResolve({ filter: /^\.[./]*\/engine\.js$/ }, () => ({ path, external: true }));
  },
});

// An app that is bundled as an ES module has no require() for these to use.
const builtinsWithoutRequire = {
  name: 'builtins-without-require',
  setup(builder) {
    builder.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'builtin' }));
    builder.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule(${JSON.stringify(path)});`,
    }));
  },
};

rmSync('dist', { recursive: true, force: true });
const bundles = entries.map((entry) =>
  build({
    entryPoints: [`src/${entry}.ts`],
    outfile: `dist/${entry}.js`,
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    define: { PACKAGE_VERSION: JSON.stringify(version) },
    plugins: [sharedEngine(entry), builtinsWithoutRequire],
    logLevel: 'warning',
  }),
);
await Promise.all(bundles);
chmodSync('dist/cli/main.js', 0o755);

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
process.exitCode = spawnSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' }).status ?? 1;
