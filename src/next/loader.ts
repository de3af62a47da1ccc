// The loader that Turbopack and webpack run on the schema file.
import { existsSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { type Compilation, createCompiler, moduleCode, throwProblem } from '../bundling/index.js';
import { type LoaderOptions, START_QUERY } from './loader-options.js';
import { prologueCode, startCheckModule } from './server-code.js';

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
  async(): (error: Error | null, code?: string, map?: object) => void;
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

async function transform(loader: LoaderContext, source: string): Promise<[code: string, map?: object]> {
  const options = loader.getOptions();
  const { file, target, dev } = options;
  // Turbopack matches by the file's name, which another package of a monorepo may use too.
  if (realpathSync(loader.resourcePath) !== file) return [source];
  // webpack's cache on disk would not notice that a variable has changed.
  loader.cacheable(false);

  const isStartCheck = loader.resourceQuery === START_QUERY;
  const isClient = !isStartCheck && (target === 'browser' || (await isForClientComponents(loader, options)));
  // The dev server has no start check to set the global, and knows the values anyway.
  const runtime = options.runtime && (target === 'browser' || !dev);
  const compilation = options.compilation ?? compileNow(loader, options, runtime);
  if (compilation.problem !== undefined) throwProblem(compilation.problem);

  const format = file.endsWith('.cjs') ? 'cjs' : 'esm';
  if (isStartCheck) return [moduleCode(startCheckModule(file, compilation, runtime), format)];
  if (!isClient) return [prologueCode(compilation, runtime, format) + source];
  const client = compilation.client!;
  return ['problem' in client ? throwProblem(client.problem) : moduleCode(client, format)];
}

export default function envishLoader(this: LoaderContext, source: string): void {
  const done = this.async();
  transform(this, source).then((result) => done(null, ...result), done);
}
