// The code that `envish/next` adds to a server's bundle.
import { basename } from 'node:path';
import { type Compilation, type ModuleParts, pinningCode } from '../bundling/index.js';

const IS_BUILD = "process.env.NEXT_PHASE === 'phase-production-build'";

/** Goes before the schema file's own code. A build needs no secrets, and a running server is never let off one. */
export function prologueCode(compilation: Compilation, runtime: boolean, format: 'esm' | 'cjs'): string {
  return [
    `process.env.ENVISH_ALLOW_MISSING = ${IS_BUILD} ? 'until-read' : '0';`,
    runtime ? `if (${IS_BUILD}) globalThis[Symbol.for('envish.isPrerendering')] = true;` : '',
    pinningCode(compilation, format),
  ].join('');
}

/**
 * An instrumentation module that ends the process with the report. Left to itself, Next.js would log an error and
 * answer 500. The edge runtime is not checked, because it cannot read secret files or end a process.
 */
export function startCheckModule(file: string, compilation: Compilation, runtime: boolean): ModuleParts {
  const { name, kind } = compilation.main!;
  const main = `exported[${JSON.stringify(name)}]`;
  const isSchema = kind === 'schema';
  // Client components that are rendered on the server read this global, as they do in the browser.
  const share = runtime ? `globalThis.__ENVISH__ = ${main}.load({ isServer: false });` : '';
  const importFile = `const exported = await import(${JSON.stringify(`./${basename(file)}`)});`;
  const register = `async () => {
    if (${IS_BUILD}) return;
    if (process.env.NEXT_RUNTIME === 'nodejs') {
      try {
        ${importFile}
        ${isSchema ? `await ${main}.loadAsync();` : `Object.keys(${main});`}
        ${share}
      } catch (error) {
        console.error(error?.issues ? error.message : error);
        process.exit(1);
      }
    } else {
      ${share && importFile + share}
    }
  }`;
  return { statements: [], exports: { register } };
}
