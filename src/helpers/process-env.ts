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
      /**
       * Reads a variable as text.
       * @ts-ignore */
      string: Installed<'string'>;
      /**
       * Reads a variable as `Symbol.for(text)`.
       * @ts-ignore */
      symbol: Installed<'symbol'>;
      /**
       * Reads a variable as a boolean: true, yes, on or 1, and false, no, off or 0.
       * @ts-ignore */
      boolean: Installed<'boolean'>;
      /**
       * Reads a variable as a whole number.
       * @ts-ignore */
      integer: Installed<'integer'>;
      /**
       * Reads a variable as a finite number.
       * @ts-ignore */
      float: Installed<'float'>;
      /**
       * Reads a variable as a range of whole numbers, such as `1..5`.
       * @ts-ignore */
      integerRange: Installed<'integerRange'>;
      /**
       * Reads a variable as a day, such as `2030-01-31`.
       * @ts-ignore */
      date: Installed<'date'>;
      /**
       * Reads a variable as a day and a time, such as `2030-01-31T12:00:00Z`.
       * @ts-ignore */
      dateTime: Installed<'dateTime'>;
      /**
       * Reads a variable as a list.
       * @ts-ignore */
      array: Installed<'array'>;
      /**
       * Reads a variable as the path of a file or a folder.
       * @ts-ignore */
      filePath: Installed<'filePath'>;
      /**
       * Reads a variable's text, and throws if it is unset and there is no fallback.
       * @ts-ignore */
      fetch: Installed<'fetch'>;
      /**
       * Reads a variable as the type that `as` names, and throws if it is invalid.
       * @ts-ignore */
      parse: Installed<'parse'>;
      /**
       * Parses variables now, and defines a constant for each.
       * @ts-ignore */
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
