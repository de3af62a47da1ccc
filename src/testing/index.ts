import { failDefinition } from '../errors/errors.js';
import { checkOptions, rule } from '../settings/options.js';
import { objectSource } from '../sources/object-source.js';
import type { Variables } from '../sources/source.js';
import { isObject } from '../support/objects.js';
import { isInIsolation, openScope } from './isolation.js';
import { type Override, Overrides } from './overrides.js';

/** The options of `withEnv`. */
export interface WithEnvOptions {
  /** Keep the overrides in this async context, so that tests running at the same time see different values. */
  readonly isolated?: boolean;
}

function toOverrides(variables: Variables): Override[] {
  if (!isObject(variables)) failDefinition('takes an object of variables first', 'withEnv()');
  const source = objectSource(variables);
  const overrides = Object.keys(variables).map((name): Override => [name, source.get(name)]);
  for (const [name, text] of overrides) {
    if (!/^[^=\0]+$/.test(name) || text?.includes('\0'))
      failDefinition('has a name or text that no variable can have', name);
  }
  return overrides;
}

/** What each call that is still running must put back, oldest first. */
const running: { readonly variables: object; readonly before: Overrides }[] = [];

/** Applies the overrides, and returns a function that undoes them. */
function override(overrides: readonly Override[]): () => void {
  const variables = process.env;
  const apply = (texts: Iterable<Override>): void => {
    for (const [name, text] of texts) {
      if (text === undefined) Reflect.deleteProperty(variables, name);
      else variables[name] = text;
    }
  };
  const before = new Overrides(overrides.map(([name]) => [name, objectSource(variables).get(name)]));
  const call = { variables, before };
  running.push(call);
  apply(overrides);
  return () => {
    const index = running.indexOf(call);
    running.splice(index, 1);
    // If async calls overlap, a later call has saved this call's override. It must restore the original value instead.
    for (const [name, text] of before) {
      const heir = running.slice(index).find((later) => later.variables === variables && later.before.has(name));
      if (!heir) continue;
      heir.before.set(name, text);
      before.delete(name);
    }
    apply(before);
  };
}

function withCleanUp<Result>(body: () => Result, cleanUp: () => void): Result {
  let pending = false;
  try {
    const result = body();
    pending = typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
    return pending ? (Promise.resolve(result).finally(cleanUp) as Result) : result;
  } finally {
    if (!pending) cleanUp();
  }
}

/**
 * Runs `body`, sync or async, with these variables set, or unset by `undefined`. They are restored however it ends.
 *
 * @example
 * withEnv({ PORT: '80', DEBUG: undefined }, () => schema.load());
 */
export function withEnv<Result>(variables: Variables, body: () => Result, options: WithEnvOptions = {}): Result {
  checkOptions('withEnv()', options, { isolated: rule.boolean });
  if (typeof body !== 'function') failDefinition('takes a function second', 'withEnv()');
  const overrides = toOverrides(variables);
  if (!options.isolated && !isInIsolation()) return withCleanUp(body, override(overrides));
  const scope = openScope(overrides);
  return withCleanUp(
    () => scope.run(body),
    () => scope.close(),
  );
}
