// Code splitting for CommonJS, which esbuild lacks. Each module lives in exactly one chunk, and every other file links
// to it there, so all entries share one state. A module is named by its path in src/, with no extension.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { build } from 'esbuild';

const fileOf = (module) => `src/${module}.ts`;
const moduleAt = (path) =>
  relative('src', path)
    .replaceAll(sep, '/')
    .replace(/\.[jt]s$/, '');

const LINK = "Symbol.for('envish.link')";

// The main file instantiates each chunk itself, so its state stays whole when a test runner resets its module cache.
function wrapperOf(chunk, chunks) {
  if (chunk !== 'index') return ['module.exports = ($link, $publish) => {', '};'];
  const others = chunks.filter((name) => name !== 'index');
  const banner = `const $files = { ${others.map((name) => `${name}: () => require('./chunk-${name}.js')`).join(', ')} };
const $chunks = {};
function $link(name) {
  if (!$chunks[name]) $files[name]()($link, (list) => ($chunks[name] = list()));
  return $chunks[name];
}
function $publish(list, exported) {
  $files.index = () => (_, publish) => publish(list);
  module.exports = Object.defineProperty(exported, ${LINK}, { value: $link });
}`;
  return [banner, ''];
}

async function analyse(modules, options) {
  const dry = { ...options, write: false, metafile: true, outdir: 'dist' };
  const { inputs } = (await build({ ...dry, entryPoints: modules.map(fileOf) })).metafile;
  // esbuild reports the exports of ES modules only, and an entry may be `export =`.
  const each = { ...dry, bundle: false, packages: undefined, format: 'esm', logLevel: 'error' };
  const { outputs } = (await build({ ...each, entryPoints: Object.keys(inputs) })).metafile;
  const isStatic = ({ kind, external }) => kind === 'import-statement' && !external;
  return {
    importsOf: (module) => inputs[fileOf(module)].imports.filter(isStatic).map(({ path }) => moduleAt(path)),
    exportsOf: new Map(Object.values(outputs).map(({ entryPoint, exports }) => [moduleAt(entryPoint), exports])),
  };
}

/** A module with the exports of `object`. Each is a constant of its own, so the unused ones are dropped. */
function standIn(object, names, onCall) {
  if (onCall) return names.map((name) => `export const ${name} = (...args) => ${object}.${name}(...args);`).join('\n');
  const constant = (name) => `export const ${name} = /* @__PURE__ */ Reflect.get(linked, '${name}');`;
  return [`const linked = ${object};`, ...names.map(constant)].join('\n');
}

/** A module belongs to the first chunk whose roots import it, directly or not. require() calls do not count. */
export async function planChunks(chunks, coldModules, entries, options) {
  const { importsOf, exportsOf } = await analyse([...Object.values(chunks).flat(), ...entries], options);
  const owners = new Map();
  function claim(module, chunk) {
    if (owners.has(module) || (chunk === 'index' && coldModules.includes(module))) return;
    owners.set(module, chunk);
    for (const imported of importsOf(module)) claim(imported, chunk);
  }
  for (const [chunk, roots] of Object.entries(chunks)) roots.forEach((root) => claim(root, chunk));

  function entryOf(chunk) {
    const modules = [...owners.keys()].filter((module) => owners.get(module) === chunk);
    const list = (index, joint) => exportsOf.get(modules[index]).map((name) => `${name}${joint}${name}$${index}`);
    const imports = modules.map((module, index) => `import { ${list(index, ' as ')} } from './${module}.js';`);
    const table = modules.map((module, index) => `'${module}': { ${list(index, ': ')} }`);
    const exported = modules.includes('index') ? list(modules.indexOf('index'), ': ') : [];
    return { contents: `${imports.join('\n')}\n$publish(() => ({ ${table} }), { ${exported} });`, resolveDir: 'src' };
  }

  /** The expression for a module's exports. Not require() for Node's: an app bundled as an ES module has none. */
  function exportsExpression(module, chunk) {
    if (module.startsWith('node:')) return `process.getBuiltinModule('${module}')`;
    if (!owners.has(module)) throw new Error(`${module} is loaded lazily, so it must be in a chunk`);
    return `${chunk ? '$link' : `require('./index.js')[${LINK}]`}('${owners.get(module)}')['${module}']`;
  }

  function link(builder, chunk) {
    const moduleFor = (path, folder) => (path.startsWith('node:') ? path : moduleAt(join(folder, path)));
    builder.onResolve({ filter: /^(?:\.|node:)/ }, ({ path, kind, resolveDir }) => {
      if (kind === 'require-call') return { path, external: true };
      const module = moduleFor(path, resolveDir);
      const isElsewhere = path.startsWith('node:') || (owners.get(module) ?? chunk) !== chunk;
      return isElsewhere ? { path: module, namespace: 'linked' } : undefined;
    });
    builder.onLoad({ filter: /./, namespace: 'linked' }, ({ path }) => {
      const names = exportsOf.get(path) ?? Object.keys(process.getBuiltinModule(path));
      const onCall = chunk === 'index' && coldModules.includes(path);
      return { contents: standIn(exportsExpression(path, chunk), names, onCall) };
    });
    builder.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const linkCall = (_, lazy) => exportsExpression(moduleFor(lazy, dirname(path)), chunk);
      return {
        contents: readFileSync(path, 'utf8').replace(/require\('((?:\.|node:)[^']+)'\)/g, linkCall),
        loader: 'ts',
      };
    });
  }

  const linker = (chunk) => ({ name: 'linker', setup: (builder) => link(builder, chunk) });
  function buildOptionsOf(chunk) {
    const [banner, footer] = wrapperOf(chunk, Object.keys(chunks));
    const outfile = chunk === 'index' ? 'dist/index.js' : `dist/chunk-${chunk}.js`;
    return {
      stdin: entryOf(chunk),
      banner: { js: `'use strict';\n${banner}` },
      footer: { js: footer },
      outfile,
      plugins: [linker(chunk)],
    };
  }
  return { linker, buildOptionsOf, publicNames: exportsOf.get('index') };
}
