import { EnvError, failDefinition } from '../errors/errors.js';
import { refusePromise } from '../parsers/standard-schema.js';
import { Taint } from './taint.js';

/** A function read a value that is not known here: it has its own issue, or is a server's or another machine's. */
export class Unknowable extends Error {}

/** One call of a schema's function, and what it read. */
export class Call {
  readonly taint = new Taint();
  /** It read a value that `allowMissing` let go. */
  readMissing = false;
  result: unknown;

  /** `name` is the variable or schema that the function belongs to. */
  run(name: string, what: string, compute: () => unknown): this {
    try {
      this.result = refusePromise(compute(), what, name);
    } catch (error) {
      if (error instanceof Unknowable) throw error;
      // The types promised it a value, so it cannot be blamed.
      if (this.readMissing) return this;
      if (error instanceof EnvError) throw error;
      failDefinition(`has a ${what} function that threw: ${this.taint.describe(error)}`, name);
    }
    return this;
  }
}

/** The result of `body`, unless it reads what is not known. */
export function ifKnown<Result>(body: () => Result): Result | undefined {
  try {
    return body();
  } catch (error) {
    if (error instanceof Unknowable) return undefined;
    throw error;
  }
}
