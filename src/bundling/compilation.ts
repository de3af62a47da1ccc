// What the plugins and the compiler's process send each other, as JSON.
import type { Candidate } from '../internal.js';

export interface CompileRequest {
  /** The real path of the schema file. */
  readonly file: string;
  /** The framework's .env files, weakest first. Each may be absent. */
  readonly envFiles: readonly string[];
  /** Chooses among each spec's `defaultIn`. By default, NODE_ENV. */
  readonly mode?: string | undefined;
  /** The client's module reads `globalThis.__ENVISH__`, and so no variable is checked. */
  readonly runtime: boolean;
  /** Also check the public variables and write the script that sets them, as a dev server needs. */
  readonly withScript?: boolean;
}

/** A module as JavaScript: some statements, and an expression for each export. */
export interface ModuleParts {
  readonly statements: readonly string[];
  readonly exports: Readonly<Record<string, string>>;
}

export interface Compilation {
  /** The files that the result depends on. Some may not exist. */
  readonly dependencies: readonly string[];
  readonly warnings: readonly string[];
  /** Why the schema file did not load, or the report of its public variables. Nothing below is there with it. */
  readonly problem?: string;
  /** What replaces the schema file in a client. A `problem` here counts only if a client imports the file. */
  readonly client?: ModuleParts | { readonly problem: string };
  /** An expression for the public values by variable name. */
  readonly publicValues?: string | undefined;
  readonly script?: string | undefined;
  /** The export that has the schema of the whole app, or a config of it. */
  readonly main?: { readonly name: string; readonly kind: 'schema' | 'config' };
  readonly secrets?: readonly Candidate[];
  /** The variables that the framework's .env files add to the environment. */
  readonly fileVariables?: Readonly<Record<string, string>>;
}
