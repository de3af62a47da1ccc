import type { Env } from './env-types.js';

// The `& string` satisfies the index signature of ProcessEnv.
type Installed<Name extends keyof Env> = Env[Name] & string;

// Required members would break `spawn(cmd, { env: { A: '1' } })` in the whole of a user's project, and optional ones
// would need `!` at each call. A member that is declared both ways takes its type from the first declaration and is
// optional by the second. TypeScript objects to the mismatch; the suppressions are doc comments so that they reach
// the .d.ts file.
declare global {
  // So that the declarations compile with neither @types/node nor the DOM library.
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface URL {}
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface AbortSignal {}

  namespace NodeJS {
    interface ProcessEnv {
      /** @ts-ignore */
      string: Installed<'string'>;
      /** @ts-ignore */
      symbol: Installed<'symbol'>;
      /** @ts-ignore */
      boolean: Installed<'boolean'>;
      /** @ts-ignore */
      integer: Installed<'integer'>;
      /** @ts-ignore */
      float: Installed<'float'>;
      /** @ts-ignore */
      integerRange: Installed<'integerRange'>;
      /** @ts-ignore */
      date: Installed<'date'>;
      /** @ts-ignore */
      dateTime: Installed<'dateTime'>;
      /** @ts-ignore */
      array: Installed<'array'>;
      /** @ts-ignore */
      filePath: Installed<'filePath'>;
      /** @ts-ignore */
      fetch: Installed<'fetch'>;
      /** @ts-ignore */
      parse: Installed<'parse'>;
      /** @ts-ignore */
      register: Installed<'register'>;
    }
    interface ProcessEnv {
      /** @ts-ignore */
      string?: Installed<'string'>;
      /** @ts-ignore */
      symbol?: Installed<'symbol'>;
      /** @ts-ignore */
      boolean?: Installed<'boolean'>;
      /** @ts-ignore */
      integer?: Installed<'integer'>;
      /** @ts-ignore */
      float?: Installed<'float'>;
      /** @ts-ignore */
      integerRange?: Installed<'integerRange'>;
      /** @ts-ignore */
      date?: Installed<'date'>;
      /** @ts-ignore */
      dateTime?: Installed<'dateTime'>;
      /** @ts-ignore */
      array?: Installed<'array'>;
      /** @ts-ignore */
      filePath?: Installed<'filePath'>;
      /** @ts-ignore */
      fetch?: Installed<'fetch'>;
      /** @ts-ignore */
      parse?: Installed<'parse'>;
      /** @ts-ignore */
      register?: Installed<'register'>;
    }
  }
}
