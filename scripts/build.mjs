// Builds src/ into dist/: CommonJS for Node, ES modules for bundlers (one set for Node, one for the web), and the types.
import { appendFileSync, chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { build } from 'rolldown';
import { checkBuild } from './check-build.mjs';
import { buildDeclarations } from './declarations.mjs';
import { licenceNotices } from './licence-notices.mjs';
import { onDemand, pathInSource, sharedLibraries } from './on-demand.mjs';
import { ROOT } from './package-files.mjs';

process.chdir(ROOT);

const { version, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const WEB_LIBRARY = {
  index: 'src/index.ts',
  install: 'src/install.ts',
  presets: 'src/presets/index.ts',
  providers: 'src/providers/index.ts',
};
const NODE_LIBRARY = { ...WEB_LIBRARY, yaml: 'src/yaml/index.ts', testing: 'src/testing/index.ts' };
const PUBLIC_MODULES = {
  ...NODE_LIBRARY,
  eslint: 'src/eslint/index.ts',
  vite: 'src/vite/index.ts',
  next: 'src/next/index.ts',
};
const MODULES = { ...PUBLIC_MODULES, 'next-loader': 'src/next/loader.ts' };
/** These run as soon as they load. */
const PROGRAMS = { cli: 'src/cli/main.ts', 'schema-compiler': 'src/bundling/compiler-process.ts' };

/** Packages that the app installs. Every other library is built in, unless it is among the `dependencies`. */
const FROM_THE_APP = ['@aws-sdk', 'next', 'vite'];

/** `module` comes first because jsonc-parser's `main` is a UMD file, whose require() calls cannot be followed. */
const MAIN_FIELDS = ['module', 'main'];

const common = {
  external: [new RegExp(`^(${[...Object.keys(dependencies), ...FROM_THE_APP].join('|')})($|/)`)],
  transform: { target: 'node20', define: { PACKAGE_VERSION: JSON.stringify(version) } },
  treeshake: { moduleSideEffects: false },
  onLog(level, log, print) {
    print(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
  },
};

/** An app that is bundled as an ES module has no require() for Node's own modules. */
const builtinsWithoutRequire = {
  name: 'builtins-without-require',
  renderChunk: (code) =>
    code.replace(/\brequire\(("[\w:/]+")\)/g, (call, name) =>
      isBuiltin(JSON.parse(name)) ? `globalThis.process.getBuiltinModule(${name})` : call,
    ),
};

/** rolldown exports all of a shared chunk's names through getters. They slow a start, and only a variable needs one. */
const constantExports = {
  name: 'constant-exports',
  renderChunk(code) {
    const getter =
      /^Object\.defineProperty\(exports, ['"](.+)['"], {\s+enumerable: true,\s+get: function ?\(\) {\s+return (.+);\s+}\s+}\);/gm;
    const constants = new Set(
      code.match(/(?<=^(?:const|function|async function) )[\w$]+|(?<=^var )[\w$]+(?= = class\b)/gm),
    );
    return code.replace(getter, (text, name, local) => (constants.has(local) ? `exports.${name} = ${local};` : text));
  },
};

/**
 * Each file slows a start, so what is loaded together is kept together. A chunk takes these modules and all that they
 * import statically, unless an earlier chunk has it.
 */
const SHARED_CHUNKS = {
  // All of the library that `envish run` needs where there is no schema.
  base: [
    'errors/warnings.ts',
    'host/node/load-chunk.ts',
    'schema/groups.ts',
    'secrecy/guard.ts',
    'sources/ciphertext.ts',
    'sources/env-files/cascade.ts',
    'sources/env-files/open.ts',
    'sources/object-source.ts',
    'sources/text-file.ts',
  ],
  core: ['index.ts'],
  // The command's start, and `run`.
  'cli-base': ['cli/start.on-demand.ts'],
  // Commander, and what most commands share.
  'cli-parser': ['cli/program.on-demand.ts', 'cli/command.ts', 'cli/environment-flags.ts', 'project/schema-file.ts'],
};

function sharedChunkOf(id) {
  const name = Object.keys(SHARED_CHUNKS).find((each) => SHARED_CHUNKS[each].includes(pathInSource(id)));
  return name && `${name}.js`;
}

function buildForNode(stubs) {
  return build({
    ...common,
    input: { ...MODULES, ...PROGRAMS },
    platform: 'node',
    resolve: { mainFields: MAIN_FIELDS },
    plugins: [onDemand(sharedChunkOf, stubs), builtinsWithoutRequire, constantExports],
    output: {
      dir: 'dist',
      format: 'cjs',
      strict: true,
      esModule: true,
      generatedCode: { symbols: false },
      chunkFileNames: ({ name }) => (name in SHARED_CHUNKS ? '[name].js' : 'shared-[name].js'),
      // Node reads an ASCII file faster. It is not minified, because an uncaught error prints the line that threw it.
      charset: 'ascii',
      comments: false,
      codeSplitting: {
        groups: Object.entries(SHARED_CHUNKS).map(([name, roots]) => ({
          name,
          test: (id) => roots.includes(pathInSource(id)),
        })),
      },
    },
  });
}

/** A module's place in the build. npm leaves any folder named node_modules out of a package. */
function moduleName(id) {
  const path = isAbsolute(id) ? pathInSource(id).replace(/.*node_modules\//, 'libraries/') : 'runtime';
  return path.replace(/\.\w+$/, '');
}

/**
 * A file for each module, so that an app's bundler leaves out what the app does not use. rolldown's `preserveModules`
 * would do the same, but it fails in a clone whose path has a `#`.
 */
function modulesIn(dir, entries) {
  const entryFiles = Object.values(entries).map((path) => resolve(path));
  const groups = [
    {
      name: moduleName,
      debugName: 'modules',
      test: (id) => !entryFiles.includes(id),
      includeDependenciesRecursively: false,
    },
  ];
  const names = { entryFileNames: '[name].mjs', chunkFileNames: '[name].mjs' };
  return { dir, format: 'esm', ...names, minifyInternalExports: false, codeSplitting: { groups } };
}

/**
 * A bundler such as esbuild cannot drop the unused parts of CommonJS, so it gets these modules through the condition
 * `module`. A framework, which also sets `production` or `development`, gets the files that Node loads: Nitro copies
 * the files that it has resolved, and leaves Node to resolve them again.
 */
function buildForNodeBundlers() {
  return build({
    ...common,
    input: NODE_LIBRARY,
    platform: 'node',
    resolve: { mainFields: MAIN_FIELDS },
    plugins: [sharedLibraries()],
    preserveEntrySignatures: 'allow-extension',
    output: modulesIn('dist/bundler', NODE_LIBRARY),
  });
}

function buildForWeb() {
  const alias = {
    './node/index.js': resolve('src/host/web/index.ts'),
    './node/external.js': resolve('src/host/web/external.ts'),
  };
  return build({
    ...common,
    input: WEB_LIBRARY,
    platform: 'neutral',
    resolve: { mainFields: MAIN_FIELDS, alias },
    preserveEntrySignatures: 'allow-extension',
    output: modulesIn('dist/web', WEB_LIBRARY),
  });
}

/** The ES modules for Node only re-export the CommonJS ones, so that `import` and `require` share one state. */
function writeModuleEntries() {
  writeFileSync('dist/index.mjs', "export * from './index.js';\nexport { default } from './index.js';\n");
  // The Vite plugin is the entry's only export. `require` gives it both directly and as `default`, as its types say.
  appendFileSync('dist/vite.js', '\nmodule.exports.default = module.exports;\n');
  writeFileSync('dist/vite.mjs', "import plugin from './vite.js';\nexport default plugin;\n");
  // Node finds a CommonJS module's names by scanning it. This line makes `import { configs } from 'envish/eslint'` work.
  appendFileSync('dist/eslint.js', '\n0 && (module.exports = { meta, rules, configs });\n');
}

const stubs = [];
rmSync('dist', { recursive: true, force: true });
const builds = await Promise.all([buildForNode(stubs), buildForNodeBundlers(), buildForWeb()]);
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licenceNotices(builds.flatMap(({ output }) => output)));
writeModuleEntries();
chmodSync('dist/cli.js', 0o755);
await checkBuild({
  node: Object.keys(MODULES),
  bundler: Object.keys(NODE_LIBRARY),
  web: Object.keys(WEB_LIBRARY),
  stubs,
});
if (!process.argv.includes('--no-types')) buildDeclarations(Object.values(PUBLIC_MODULES));
