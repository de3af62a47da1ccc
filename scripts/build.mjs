// Builds src/ into dist/: CommonJS for Node, ES modules for the web, and the type declarations.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = {
  external: /^[\w@][\w@:/.-]*(?<!\.[jt]s)$/,
  transform: { target: 'node20', define: { PACKAGE_VERSION: JSON.stringify(version) } },
};
const everywhere = {
  index: 'src/index.ts',
  install: 'src/install.ts',
  presets: 'src/presets/index.ts',
  providers: 'src/providers/index.ts',
};
const nodeOnly = {
  yaml: 'src/yaml/index.ts',
  testing: 'src/testing/index.ts',
  eslint: 'src/eslint/index.ts',
  vite: 'src/vite/index.ts',
  next: 'src/next/index.ts',
  'next-loader': 'src/next/loader.ts',
  cli: 'src/cli/main.ts',
};

rmSync('dist', { recursive: true, force: true });
await build({
  ...common,
  input: { ...everywhere, ...nodeOnly },
  platform: 'node',
  output: {
    dir: 'dist',
    format: 'cjs',
    strict: true,
    esModule: true,
    generatedCode: { symbols: false },
    chunkFileNames: '[name].js',
    // Node reads such a file faster. Not minified: an uncaught error prints the line that threw it.
    charset: 'ascii',
    comments: false,
    // One file for all that the entries share: each file costs a start about a millisecond.
    codeSplitting: {
      groups: [
        {
          name: 'core',
          test: /src.(?:support|errors|settings|secrecy|sources|parsers|resolver|helpers|namespace|schema|host)[/\\](?!node.tool-)/,
        },
      ],
    },
  },
});
await build({
  ...common,
  input: everywhere,
  platform: 'neutral',
  treeshake: { moduleSideEffects: false },
  resolve: { alias: { './node/index.js': resolve('src/host/web/index.ts') } },
  // A file for each module, so that an app's bundler leaves out the front ends that it does not use.
  output: { dir: 'dist/web', format: 'esm', preserveModules: true, entryFileNames: '[name].mjs' },
});

// Node's ES modules only pass the CommonJS ones on, so that `import` and `require` share one state.
const passOn = (file) => `export * from '${file}';\nexport { default } from '${file}';\n`;
writeFileSync('dist/index.mjs', passOn('./index.js'));
mkdirSync('dist/types');
writeFileSync('dist/types/index.d.mts', passOn('./index.js'));
// Names the plugin's members for Node's scan, so that `import { configs } from 'envish/eslint'` works.
writeFileSync('dist/eslint.js', '\n0 && (module.exports = { meta, rules, configs });\n', { flag: 'a' });
chmodSync('dist/cli.js', 0o755);

if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const { status } = spawnSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });
  process.exitCode = status ?? 1;
}
