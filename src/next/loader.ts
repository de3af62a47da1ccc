// The loader that Turbopack and webpack run on the schema file, and before Next.js 16.5 on the instrumentation file.
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { type Compilation, createCompiler, moduleCode, throwProblem } from '../bundling/index.js';
import { type LoaderOptions, START_QUERY } from './loader-options.js';
import { prologueCode, startCheckCode } from './server-code.js';

interface LoaderContext {
  readonly context: string;
  readonly resourcePath: string;
  readonly resourceQuery: string;
  readonly _module?: { readonly layer?: string | null };
  getOptions(): LoaderOptions;
  getResolve(options: object): (context: string, request: string) => Promise<string>;
  cacheable(isCacheable: boolean): void;
  addDependency(path: string): void;
  addMissingDependency(path: string): void;
  async(): (error: Error | null, code?: string) => void;
}

const compilers = new Map<string, () => Compilation>();

/** Whether this is the copy of a client component's code that Next.js renders on the server. */
async function isForClientComponents(loader: LoaderContext, { target }: LoaderOptions): Promise<boolean> {
  if (target === 'webpack-server') return loader._module?.layer === 'ssr';
  // Turbopack does not name the layer, but `server-only` is an empty module just where server code is allowed.
  const path = await loader
    .getResolve({})(loader.context, 'server-only')
    .catch(() => '');
  return basename(path) !== 'empty.js';
}

function compileNow(loader: LoaderContext, options: LoaderOptions, runtime: boolean): Compilation {
  const { file, dev, configVariables } = options;
  const names = dev?.shellNames ?? Object.keys(process.env);
  const variables = { ...Object.fromEntries(names.map((name) => [name, process.env[name]])), ...configVariables };
  const request = { file, envFiles: dev?.envFiles ?? [], runtime };
  const key = JSON.stringify(request);
  if (!compilers.has(key)) compilers.set(key, createCompiler(request, variables));
  const compilation = compilers.get(key)!();
  for (const path of compilation.dependencies) {
    if (existsSync(path)) loader.addDependency(path);
    else loader.addMissingDependency(path);
  }
  return compilation;
}

async function transform(loader: LoaderContext, source: string): Promise<string> {
  const options = loader.getOptions();
  const { file, instrumentation, target, dev } = options;
  const path = realpathSync(loader.resourcePath);
  // Turbopack matches by the file's name, which another package of a monorepo may use too.
  if (path !== file && path !== instrumentation) return source;
  // webpack's cache on disk would not notice that a variable has changed.
  loader.cacheable(false);

  // The dev server has no start check to set the global, and knows the values anyway.
  const runtime = options.runtime && (target === 'browser' || !dev);
  const compilation = options.compilation ?? compileNow(loader, options, runtime);
  if (compilation.problem !== undefined) throwProblem(compilation.problem);

  const format = file.endsWith('.cjs') ? 'cjs' : 'esm';
  const startCheck = (): string => startCheckCode(relative(dirname(path), file), compilation, runtime);
  // A top-level await makes Next.js wait for the check. `export {}` makes even an empty file a module.
  if (path === instrumentation) return `${source}\nawait (${startCheck()})();\nexport {};\n`;
  if (loader.resourceQuery === START_QUERY)
    return moduleCode({ statements: [], exports: { register: startCheck() } }, format);

  const isClient = target === 'browser' || (await isForClientComponents(loader, options));
  if (!isClient) return prologueCode(compilation, runtime, format) + source;
  const client = compilation.client!;
  return 'problem' in client ? throwProblem(client.problem) : moduleCode(client, format);
}

export default function envishLoader(this: LoaderContext, source: string): void {
  const done = this.async();
  transform(this, source).then((code) => done(null, code), done);
}
