import type { Compilation } from '../bundling/index.js';

/** The query that makes the loader give the start check in place of the schema file. */
export const START_QUERY = '?envish-start';

/** What `withEnvish` tells the loader. Next.js stores it, so it holds JSON and no secret. */
export interface LoaderOptions {
  readonly file: string;
  /** Before Next.js 16.5, the app's instrumentation file, to which the loader adds the start check. */
  readonly instrumentation?: string | undefined;
  readonly runtime: boolean;
  /** Where the loader runs. Under Turbopack it has to ask which kind of server code it is compiling. */
  readonly target: 'browser' | 'turbopack-server' | 'webpack-server';
  /** In `next build`, the one compilation that the whole build shares. */
  readonly compilation?: Compilation;
  /** In `next dev`, the .env files, and the names of the variables that did not come from them. */
  readonly dev?: { readonly envFiles: readonly string[]; readonly shellNames: readonly string[] };
  /** The option `env` of the Next.js config. */
  readonly configVariables: Readonly<Record<string, string | undefined>>;
}
