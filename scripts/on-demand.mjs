// A rolldown plugin that moves rarely used modules into chunks, each of which loads at the first call of its functions.
import { relative, resolve } from 'node:path';

const ON_DEMAND = /\.on-demand\.ts$|^cli\/commands\//;
const STUB = '\0on-demand:';

/** A library's chunk imports nothing of envish, and a command's loads before any code of the user's. */
const NEEDS_NO_EARLIER_CORE = /^(cli|host-node-libraries)-/;

export const pathInSource = (id) => relative('src', id).replaceAll('\\', '/');

/** `secrecy/redact.on-demand.ts` becomes `secrecy-redact.js`. */
const chunkFileOf = (id) =>
  pathInSource(id)
    .replace(/(\.on-demand)?\.ts$/, '.js')
    .replaceAll('/', '-');

/**
 * Importers get a stub in place of such a module. `sharedChunkOf` gives the file of the shared chunk that holds a
 * module, if one does. `stubs` collects what each stub loads, for the build's check.
 */
export function onDemand(sharedChunkOf, stubs) {
  return {
    name: 'on-demand',
    resolveId: {
      filter: { id: /on-demand\.js$|\/commands\/|^\.\/[\w-]+\.js$/ },
      async handler(source, importer) {
        if (importer?.startsWith(STUB)) return { id: source, external: true };
        if (!importer || !/on-demand|\/commands\//.test(source)) return null;
        const resolved = await this.resolve(source, importer);
        const path = resolved ? pathInSource(resolved.id) : '';
        return ON_DEMAND.test(path) ? `${STUB}${path}.js` : resolved;
      },
    },
    load: {
      filter: { id: new RegExp(`^${STUB}`) },
      async handler(stubId) {
        const id = resolve('src', stubId.slice(STUB.length, -'.js'.length));
        const fileName = chunkFileOf(id);
        this.emitFile({ type: 'chunk', id, fileName, preserveSignature: 'strict' });
        const { exports } = await this.load({ id });
        if (exports.includes('*')) this.error(`${pathInSource(id)} must name its exports, and not use export *.`);
        // If the module is in a shared chunk, its own file only re-exports it, so the stub loads that chunk directly.
        const loadedFile = sharedChunkOf(id) ?? fileName;
        stubs.push({ fileName, loadedFile });
        // The require() is a literal, so that an app's bundler follows it.
        const plain = `require('./${loadedFile}')`;
        const load = NEEDS_NO_EARLIER_CORE.test(loadedFile) ? plain : `loadChunk(module, () => ${plain})`;
        const forward = (name) => `export function ${name}(...args) { return (chunk ??= ${load}).${name}(...args); }`;
        const imports = `import { loadChunk } from ${JSON.stringify(resolve('src/host/node/load-chunk.ts'))};`;
        return [imports, 'let chunk;', ...exports.map(forward)].join('\n');
      },
    },
    // Jest ignores writes to require.cache, so loadChunk cannot help after jest.resetModules(). Chunks load at once there.
    renderChunk(code) {
      const loads = new Set(code.match(/chunk[$\d]* \?\?= [\w.]*loadChunk\(module, \(\) => require\(".*?"\)\)/g));
      return loads.size > 0 ? `${code}\nif (typeof jest === 'object') {\n\t${[...loads].join(';\n\t')};\n}\n` : null;
    },
  };
}

/** A plugin that makes another build import the libraries' chunks, so that the package holds each library once. */
export function sharedLibraries() {
  return {
    name: 'shared-libraries',
    resolveId: {
      filter: { id: /\/libraries\/[\w-]+\.on-demand\.js$/ },
      async handler(source, importer) {
        const { id } = await this.resolve(source, importer);
        // The path is written relative to src/, whose modules end up one folder below dist/.
        return { id: resolve(chunkFileOf(id)), external: 'relative', moduleSideEffects: false };
      },
    },
  };
}
