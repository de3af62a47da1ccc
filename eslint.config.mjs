import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// From the ground up. A folder imports only from the rows above its own.
const LAYERS = [
  ['host'],
  ['support'],
  ['errors'],
  ['settings'],
  ['secrecy'],
  ['sources'],
  ['types'],
  ['resolver'],
  ['env'],
  ['namespace', 'schema'],
  ['reads', 'yaml', 'testing'],
  ['cli', 'eslint'],
];
const NODE_ONLY = ['src/{host/node,reads,yaml,testing,cli,eslint}/**'];

const zones = LAYERS.flatMap((row, index) =>
  row.map((folder) => ({
    target: `src/${folder}`,
    from: [...LAYERS.slice(index).flat(), 'index.ts', 'install.ts']
      .filter((other) => other !== folder)
      .map((other) => `src/${other}`),
  })),
);

export default defineConfig(
  globalIgnores(['dist']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.js', '**/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  { files: ['test/**/*.{ts,mts,cts}'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { varsIgnorePattern: '^_' }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: NODE_ONLY,
    rules: {
      'import-x/no-nodejs-modules': 'error',
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require', '__dirname'],
      'no-restricted-imports': ['error', { patterns: ['**/host/node/*', '**/host/web/*'] }],
    },
  },
  {
    // The only places that load a library on demand.
    files: ['src/host/node/on-demand.ts', 'src/cli/on-demand.ts'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/env/process-env.ts'],
    rules: { '@typescript-eslint/ban-ts-comment': 'off', '@typescript-eslint/no-namespace': 'off' },
  },
);
