import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  checkPluginOptions,
  type Compilation,
  compileSchemaFile,
  envFilePaths,
  findSchemaFile,
  refuseLeaksInFolder,
  throwProblem,
  withoutFileVariables,
} from '../bundling/index.js';
import { type LoaderOptions, START_QUERY } from './loader-options.js';
import { canInjectInstrumentation, findInstrumentationFile, reportMissingInstrumentation } from './start-check.js';

/** The second argument of `withEnvish`. */
export interface PluginOptions {
  /** The schema file, relative to next.config. By default, the nearest env.config. */
  readonly config?: string | undefined;
  /** Build once and configure at start. The root layout gives the client its values with `publicScript`. */
  readonly runtime?: boolean | undefined;
}

/** The options of Next.js that the plugin adds to. They are declared here so that envish need not depend on Next.js. */
interface NextOptions {
  readonly env?: Record<string, string | undefined>;
  readonly instrumentationInject?: string[];
  readonly pageExtensions?: string[];
  readonly turbopack?: { readonly rules?: Record<string, unknown> };
  readonly webpack?: ((config: WebpackConfig, context: { isServer: boolean }) => WebpackConfig) | null;
  readonly compiler?: {
    readonly runAfterProductionCompile?: (build: { projectDir: string; distDir: string }) => Promise<void>;
  };
}

interface WebpackConfig {
  readonly module: { readonly rules: object[] };
}

/** Next.js loads its config again in each worker of a build. The workers inherit the compilation in this variable. */
const SHARED_COMPILATION = '__ENVISH_COMPILATION';

/** Next.js does not tell a config where the app is, and `next build apps/web` runs in another folder. */
function findAppFolder(): string {
  const [, path] =
    /(?:\(|at (?:async )?)((?:file:|\/|[a-z]:\\).*[/\\]next\.config\.[\w.]+):\d/i.exec(new Error().stack ?? '') ?? [];
  return path ? dirname(path.startsWith('file:') ? fileURLToPath(path) : path) : process.cwd();
}

/** Throws the report if a public variable is bad. */
function checked(compilation: Compilation): Compilation {
  for (const warning of compilation.warnings) console.warn(`envish: ${warning}`);
  return compilation.problem === undefined ? compilation : throwProblem(compilation.problem);
}

/** One compilation for the whole build, so that even a default such as Date.now() is the same in every bundle. */
function compilationOfBuild(file: string, compile: () => Compilation): Compilation | undefined {
  const shared = JSON.parse(process.env[SHARED_COMPILATION] ?? '{}') as Record<string, Compilation | undefined>;
  // `next start` and `next typegen` load the config too, and need no compilation.
  if (shared[file] || process.argv[2] !== 'build') return shared[file];
  const { secrets: _secrets, fileVariables: _fileVariables, ...compilation } = checked(compile());
  process.env[SHARED_COMPILATION] = JSON.stringify({ [file]: { ...compilation, warnings: [] } });
  return { ...compilation, warnings: [] };
}

function addTo(next: NextOptions, options: PluginOptions, appFolder: string): NextOptions {
  const file = findSchemaFile(appFolder, options.config);
  const runtime = options.runtime ?? false;
  const configVariables = next.env ?? {};
  const canInject = canInjectInstrumentation(appFolder);
  // Next.js has put its .env files into process.env by now.
  const compile = (isRuntime = runtime): Compilation =>
    compileSchemaFile({ file, envFiles: [], runtime: isRuntime }, { ...process.env, ...configVariables });

  let phase: Pick<LoaderOptions, 'compilation' | 'dev'>;
  if (process.env.NODE_ENV === 'development' && process.argv[2] !== 'build') {
    checked(compile(false));
    const envFiles = envFilePaths(appFolder, 'development', 'next');
    phase = { dev: { envFiles, shellNames: Object.keys(withoutFileVariables(process.env, envFiles)) } };
  } else phase = { compilation: compilationOfBuild(file, compile) };

  const instrumentation = canInject || phase.dev ? undefined : findInstrumentationFile(appFolder, next.pageExtensions);
  const files = instrumentation ? [file, instrumentation] : [file];

  function loaderFor(target: LoaderOptions['target']): { loader: string; options: unknown } {
    const loaderOptions: LoaderOptions = { file, instrumentation, runtime, target, configVariables, ...phase };
    // Turbopack refuses options that hold `undefined`.
    return { loader: join(__dirname, 'next-loader.js'), options: JSON.parse(JSON.stringify(loaderOptions)) };
  }

  const rules = { ...next.turbopack?.rules };
  const ownRules = [
    { condition: 'browser', loaders: [loaderFor('browser')] },
    { condition: { not: 'browser' }, loaders: [loaderFor('turbopack-server')] },
  ];
  for (const name of files.map((path) => basename(path))) rules[name] = [ownRules, rules[name] ?? []].flat();
  return {
    ...next,
    turbopack: { ...next.turbopack, rules },
    webpack(given, context) {
      const config = next.webpack ? next.webpack(given, context) : given;
      const use = [loaderFor(context.isServer ? 'webpack-server' : 'browser')];
      config.module.rules.push({ test: (path: string) => files.includes(path), enforce: 'pre', use });
      return config;
    },
    ...(canInject &&
      !phase.dev && { instrumentationInject: [...(next.instrumentationInject ?? []), file + START_QUERY] }),
    compiler: {
      ...next.compiler,
      async runAfterProductionCompile(build) {
        if (!canInject && !instrumentation) reportMissingInstrumentation(runtime);
        // The search comes before the app's own hook, which may upload the files.
        const { secrets = [], problem } = compile();
        if (problem !== undefined) throwProblem(problem);
        await refuseLeaksInFolder(resolve(build.projectDir, build.distDir, 'static'), secrets);
        await next.compiler?.runAfterProductionCompile?.(build);
      },
    },
  };
}

/**
 * The Next.js plugin, for Turbopack and webpack. Browsers and client components get the public values in place of the
 * schema file. A build needs no secrets, and a server exits with the report if a variable is bad when it starts.
 *
 * @param nextConfig Next's own config: an object, a promise of one, or a function of the phase.
 * @example
 * // next.config.ts
 * import { withEnvish } from 'envish/next';
 * export default withEnvish({ output: 'standalone' });
 */
export function withEnvish<Config extends object = object>(nextConfig?: Config, options?: PluginOptions): Config;
export function withEnvish(nextConfig: object = {}, options: PluginOptions = {}): object {
  checkPluginOptions('withEnvish()', options);
  const appFolder = findAppFolder();
  const add = (given: object): object => addTo(given, options, appFolder);
  if (nextConfig instanceof Promise) return (nextConfig as Promise<object>).then(add);
  if (typeof nextConfig !== 'function') return add(nextConfig);
  return async (...phase: unknown[]) => add(await (nextConfig as (...phase: unknown[]) => Promise<object>)(...phase));
}
