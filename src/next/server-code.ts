// The code that `envish/next` adds to a server's bundle.
import { type Compilation, pinningCode } from '../bundling/index.js';

const IS_BUILD = "process.env.NEXT_PHASE === 'phase-production-build'";

/** Goes before the schema file's own code. A build may lack secrets, but a running server may not. */
export function prologueCode(compilation: Compilation, runtime: boolean, format: 'esm' | 'cjs'): string {
  return [
    `process.env.ENVISH_ALLOW_MISSING = ${IS_BUILD} ? 'until-read' : '0';`,
    runtime ? `if (${IS_BUILD}) globalThis[Symbol.for('envish.isPrerendering')] = true;` : '',
    pinningCode(compilation, format),
  ].join('');
}

/**
 * An async function that ends the process with the report if a variable is bad. Without it, Next.js would log an error
 * and answer 500. The edge runtime is not checked, because it cannot read secret files or end a process.
 *
 * @param schemaPath The schema file, relative to the folder of the module that gets this code.
 */
export function startCheckCode(schemaPath: string, compilation: Compilation, runtime: boolean): string {
  const { name, kind } = compilation.main!;
  const main = `exported[${JSON.stringify(name)}]`;
  const isSchema = kind === 'schema';
  // Client components that are rendered on the server read this global, as they do in the browser.
  const share = runtime ? `globalThis.__ENVISH__ = ${main}.load({ isServer: false });` : '';
  const importFile = `const exported = await import(${JSON.stringify(`./${schemaPath.replaceAll('\\', '/')}`)});`;
  return `async () => {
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
}
