import { errorFor } from '../errors/errors.js';
import { missingIssue } from '../resolver/issues.js';
import { compileSpec } from '../resolver/spec.js';
import type { GetSource } from '../sources/from.js';
import type { Fetch } from './env-types.js';

/** Ruby's `fetch` over `read`. A fallback counts even when it is `undefined`. */
export function createFetch(read: (name: string) => string | undefined, getSource: GetSource, spec = {}): Fetch {
  return ((name: string, ...rest: unknown[]) => {
    const text = read(name);
    if (text !== undefined) return text;
    if (rest.length === 0) throw errorFor(missingIssue(compileSpec(name, spec), getSource()));
    const [fallback] = rest;
    return typeof fallback === 'function' ? (fallback as (name: string) => unknown)(name) : fallback;
  }) as Fetch;
}
