// The parts of Vite's types that the plugin uses. They are declared here so that envish need not depend on Vite.

export interface ResolvedConfig {
  readonly root: string;
  readonly base: string;
  readonly mode: string;
  readonly command: 'build' | 'serve';
  readonly envDir: string | false;
  readonly build: { readonly ssr: boolean | string };
  readonly logger: { warn(message: string): void };
}

export interface PluginContext {
  /** Vite 5 has no environments. */
  readonly environment?: { readonly config: { readonly consumer: 'client' | 'server' } };
  addWatchFile(path: string): void;
}

export interface Response {
  statusCode: number;
  setHeader(name: string, value: string): unknown;
  end(body: string): unknown;
}

export type Middleware = (request: { url?: string | undefined }, response: Response, next: () => void) => void;

export interface PreviewServer {
  readonly config: { readonly root: string; readonly build: { readonly outDir: string } };
  readonly middlewares: { use(middleware: Middleware): unknown };
}

export interface DevServer extends PreviewServer {
  readonly watcher: {
    add(paths: string[]): unknown;
    on(event: 'all', listener: (event: string, path: string) => void): unknown;
  };
  readonly ws: { send(payload: { type: 'full-reload' }): void };
}

export type Bundle = Record<
  string,
  { type: 'chunk'; fileName: string; code: string } | { type: 'asset'; fileName: string; source: string | Uint8Array }
>;

export interface HtmlTag {
  tag: string;
  attrs: Record<string, string>;
  injectTo: 'head-prepend';
}

type Target = { readonly ssr?: boolean | undefined } | undefined;

/** The part of the plugin that Vite's separate builds of web workers need too. */
export interface WorkerPlugin {
  name: string;
  enforce: 'pre';
  load(this: PluginContext, id: string, target?: Target): string | undefined;
}

export interface Plugin extends WorkerPlugin {
  config(config: object, command: { isPreview?: boolean | undefined }): { worker: { plugins: () => WorkerPlugin[] } };
  configResolved(config: ResolvedConfig): void;
  configureServer(server: DevServer): void;
  configurePreviewServer(server: PreviewServer): void;
  buildStart(): void;
  transform(this: PluginContext, code: string, id: string, target?: Target): { code: string; map: null } | undefined;
  transformIndexHtml: { order: 'post'; handler(html: string, page: { path: string }): HtmlTag[] };
  generateBundle: { order: 'post'; handler(this: PluginContext, options: object, bundle: Bundle): void };
}
