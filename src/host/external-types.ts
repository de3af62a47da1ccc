/** How a program ended. `status` is its exit code, or the name of the signal that ended it. */
export type ProgramResult =
  | { readonly kind: 'exited'; readonly status: number | string; readonly stdout: Uint8Array; readonly stderr: string }
  | { readonly kind: 'not-started'; readonly code: string }
  | { readonly kind: 'too-large' };

/** Other programs and the app's packages, which only `envish/providers` uses and only the Node host has. */
export interface External {
  /** Runs a program on the PATH with no shell. Kills it if it prints more than `limit` bytes, or `signal` aborts. */
  readonly runProgram: (
    program: string,
    args: readonly string[],
    limit: number,
    signal: AbortSignal,
  ) => Promise<ProgramResult>;
  /** The exports of a package that the app has installed, or `undefined` if it has not. */
  readonly loadAppPackage: (name: string) => unknown;
  /** The exports of each module of that package that the process has already loaded, from any copy of it. */
  readonly loadedModulesOf: (name: string) => unknown[];
}
