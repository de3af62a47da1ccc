// Writes the type declarations that the package's entries need into dist/types.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, posix } from 'node:path';

const RELATIVE_IMPORT = /(?:from |import ?\(?)['"](\.\.?\/[^'"]+)\.js['"]/g;

/** The text of each of these files and of all that they import, by path. */
function withImports(files) {
  const texts = new Map(files.map((file) => [file, '']));
  for (const file of texts.keys()) {
    const text = readFileSync(file, 'utf8');
    texts.set(file, text);
    // A line that starts with a star is JSDoc, whose examples may have imports of their own.
    for (const [, path] of text.replace(/^\s*\*.*/gm, '').matchAll(RELATIVE_IMPORT)) {
      const imported = posix.join(posix.dirname(file), `${path}.d.ts`);
      if (!texts.has(imported)) texts.set(imported, '');
    }
  }
  return texts;
}

/** `import` gives the Vite plugin as the default export. `require` gives the plugin itself, which takes `export =`. */
function writeViteDeclarations() {
  const text = readFileSync('dist/types/vite/index.d.ts', 'utf8');
  writeFileSync('dist/types/vite/index.d.mts', text);
  const declarations = text.replace('export default function', 'declare function').replace(/^export /gm, '');
  const exported =
    'declare namespace envish {\n    export { envish as default, PluginOptions };\n}\nexport = envish;\n';
  writeFileSync('dist/types/vite/index.d.ts', declarations + exported);
}

/** `entries` are source files, such as `src/index.ts`. */
export function buildDeclarations(entries) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });

  // tsc declares every module. Most are the tools', which no app can import.
  const needed = withImports(entries.map((entry) => entry.replace(/^src\/(.*)\.ts$/, 'dist/types/$1.d.ts')));
  rmSync('dist/types', { recursive: true });
  for (const [file, text] of needed) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }

  writeFileSync('dist/types/index.d.mts', "export * from './index.js';\nexport { default } from './index.js';\n");
  writeViteDeclarations();
}
