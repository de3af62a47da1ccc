import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// From the ground up. A folder imports only from the rows above its own.
const LIBRARY = [
  ['host'],
  ['support'],
  ['errors'],
  ['settings'],
  ['secrecy'],
  ['encryption'],
  ['sources'],
  ['parsers'],
  ['resolver'],
  ['helpers'],
  ['namespace', 'schema'],
  ['client'],
  ['providers', 'presets', 'yaml', 'testing'],
  ['index.ts', 'install.ts', 'internal.ts'],
];
const TOOLS = [
  ['source-analysis', 'project'],
  ['extract', 'deployment', 'run', 'scan', 'encrypt', 'example'],
  ['init', 'bundling'],
];
const ENTRIES = [['cli', 'eslint', 'vite', 'next']];
const LAYERS = [...LIBRARY, ...TOOLS, ...ENTRIES];

const NODE_ONLY = [
  `src/{${['host/node', 'encryption', 'yaml', 'testing', ...TOOLS.flat(), ...ENTRIES.flat()].join(',')}}/**`,
];

const inSource = (names) => names.map((name) => `src/${name}`);
const libraryFolders = LIBRARY.slice(0, -1).flat();

const zones = [
  ...LAYERS.flatMap((row, index) =>
    row.map((name) => ({
      target: `src/${name}`,
      from: inSource(
        LAYERS.slice(index)
          .flat()
          .filter((other) => other !== name),
      ),
      message: 'Imports point down.',
    })),
  ),
  {
    target: inSource([...TOOLS, ...ENTRIES].flat()),
    from: inSource(libraryFolders.filter((folder) => folder !== 'presets')),
    message: 'Tools and entries reach the library through src/index.ts and src/internal.ts.',
  },
  ...TOOLS.flat().map((tool) => ({
    target: inSource([...TOOLS, ...ENTRIES].flat().filter((other) => other !== tool)),
    from: `src/${tool}`,
    except: ['./index.ts'],
    message: 'A tool is imported through its index.ts.',
  })),
];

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
    // Some of the unions here are empty until a program declares its own types.
    files: ['src/parsers/catalog.ts', 'src/resolver/check-types.ts'],
    rules: {
      '@typescript-eslint/no-duplicate-type-constituents': 'off',
      '@typescript-eslint/no-redundant-type-constituents': 'off',
    },
  },
  {
    files: ['src/helpers/process-env.ts'],
    rules: { '@typescript-eslint/ban-ts-comment': 'off', '@typescript-eslint/no-namespace': 'off' },
  },
);
