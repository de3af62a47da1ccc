import { existsSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import {
  checkPluginOptions,
  type Compilation,
  createCompiler,
  envFilePaths,
  findSchemaFile,
  moduleCode,
  pinningCode,
  refuseLeaksInBundle,
  throwProblem,
  withoutFileVariables,
} from '../bundling/index.js';
import { lendVariables, restoreVariables } from './server-variables.js';
import type { Middleware, Plugin, PluginContext, ResolvedConfig, WorkerPlugin } from './vite-types.js';

/** The options of the Vite plugin. */
export interface PluginOptions {
  /** The schema file, relative to Vite's root. By default, the nearest env.config. */
  readonly config?: string | undefined;
  /** Build once and configure at start. The client reads its values from env.js, which `envish public-script` writes. */
  readonly runtime?: boolean | undefined;
}

const SCRIPT_FILE = 'env.js';

/** The schema file of one Vite config. */
class App {
  readonly #file: string;
  readonly #compile: () => Compilation;
  #warnedOf: Compilation | undefined;

  constructor(
    readonly config: ResolvedConfig,
    options: PluginOptions,
  ) {
    const { root, mode, envDir, command } = config;
    const runtime = options.runtime ?? false;
    const envFiles = envDir === false ? [] : envFilePaths(envDir, mode, 'vite');
    this.#file = findSchemaFile(root, options.config);
    this.#compile = createCompiler(
      { file: this.#file, envFiles, mode, runtime, withScript: runtime && command === 'serve' },
      { ...withoutFileVariables(process.env, envFiles), MODE: mode },
    );
  }

  /** With `?raw` or `?url`, an import asks for something other than the module. */
  isSchemaFile(id: string): boolean {
    const [path = '', query = ''] = id.split('?');
    return path === this.#file.replaceAll('\\', '/') && !/(?:^|&)(?:raw|url)\b/.test(query);
  }

  get dependencies(): readonly string[] {
    return this.#compile().dependencies;
  }

  /** Throws the report if a public variable is bad. With a `context`, its module follows the schema's files. */
  compile(context?: PluginContext): Compilation {
    const compilation = this.#compile();
    if (compilation !== this.#warnedOf)
      for (const text of compilation.warnings) this.config.logger.warn(`envish: ${text}`);
    this.#warnedOf = compilation;
    for (const path of compilation.dependencies)
      if (path !== this.#file && existsSync(path)) context?.addWatchFile(path);
    return compilation.problem === undefined ? compilation : throwProblem(compilation.problem);
  }

  /** The script's address in a page. */
  scriptUrl(pagePath: string): string {
    const { base } = this.config;
    const isRelative = base === './' || base === '';
    return isRelative ? `./${posix.relative(posix.dirname(pagePath), `/${SCRIPT_FILE}`)}` : base + SCRIPT_FILE;
  }

  readonly serveScript: Middleware = (request, response, next) => {
    const path = request.url?.split('?')[0];
    if (path !== new URL(this.scriptUrl('/'), 'http://localhost').pathname) return next();
    const { script, problem } = this.#compile();
    response.setHeader('Content-Type', 'text/javascript; charset=utf-8');
    response.setHeader('Cache-Control', 'no-store');
    response.end(script ?? `throw Error(${JSON.stringify(problem)});`);
  };
}

/**
 * The Vite plugin. It checks the public variables when a build or the dev server starts, and gives the client their
 * values in place of the schema file. A client's build that holds the value of a secret fails.
 *
 * @example
 * // vite.config.ts
 * import envish from 'envish/vite';
 * export default { plugins: [envish()] };
 */
export default function envish(options: PluginOptions = {}): Plugin {
  checkPluginOptions('envish/vite', options);
  let app: App | undefined;
  let isPreview = false;

  const replaceSchemaFile: WorkerPlugin = {
    name: 'envish',
    enforce: 'pre',
    load(id, target) {
      if (target?.ssr || !app?.isSchemaFile(id)) return undefined;
      const client = app.compile(this).client!;
      return 'problem' in client ? throwProblem(client.problem) : moduleCode(client);
    },
  };

  return {
    ...replaceSchemaFile,
    config(_, command) {
      restoreVariables();
      isPreview = command.isPreview ?? false;
      return { worker: { plugins: () => [replaceSchemaFile] } };
    },
    configResolved(config) {
      const { test } = config as { test?: { browser?: { enabled?: boolean } } };
      // Vitest runs tests in Node, even under jsdom. They get the real schema, and set the variables that they need.
      const isTestInNode = process.env.VITEST !== undefined && config.command === 'serve' && !test?.browser?.enabled;
      // A preview shows a finished build, which needs the schema only for the script.
      app = isTestInNode || (isPreview && !options.runtime) ? undefined : new App(config, options);
    },
    buildStart() {
      if (app?.config.command === 'build') app.compile();
    },
    configureServer({ middlewares, watcher, ws }) {
      app?.compile();
      if (!app || !options.runtime) return;
      const { dependencies, serveScript } = app;
      middlewares.use(serveScript);
      watcher.add([...dependencies]);
      watcher.on('all', (event, path) => {
        if (event === 'change' && dependencies.includes(path)) ws.send({ type: 'full-reload' });
      });
    },
    configurePreviewServer({ config, middlewares }) {
      if (!app || existsSync(resolve(config.root, config.build.outDir, SCRIPT_FILE))) return;
      app.compile();
      middlewares.use(app.serveScript);
    },
    transform(code, id, target) {
      if (!target?.ssr || !app?.isSchemaFile(id)) return undefined;
      const compilation = app.compile(this);
      // A build may run the server's code to prerender pages, and must not need secrets for that.
      const forBuild = app.config.command === 'build' && { ENVISH_ALLOW_MISSING: 'until-read' };
      lendVariables({ ...compilation.fileVariables, ...forBuild });
      return { code: pinningCode(compilation) + code, map: null };
    },
    transformIndexHtml: {
      order: 'post',
      handler(_, { path }) {
        if (!app || !options.runtime) return [];
        return [{ tag: 'script', attrs: { src: app.scriptUrl(path) }, injectTo: 'head-prepend' }];
      },
    },
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const isServer = this.environment ? this.environment.config.consumer === 'server' : app?.config.build.ssr;
        if (!app || isServer) return;
        const files = Object.values(bundle).map(
          (file) => [file.fileName, Buffer.from(file.type === 'chunk' ? file.code : file.source)] as const,
        );
        refuseLeaksInBundle(new Map(files), app.compile().secrets ?? []);
      },
    },
  };
}
