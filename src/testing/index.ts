import { failDefinition } from '../core/errors.js';
import { checkOptions, isObject, rule } from '../core/options.js';
import { objectSource } from '../sources/object-source.js';
import type { Variables } from '../sources/source.js';
import { isInIsolation, openScope, type Overrides } from './isolation.js';

export interface WithEnvOptions {
  /** Keep the overrides in this async context, so that tests running at the same time see different values. */
  readonly isolated?: boolean;
}

function toOverrides(variables: Variables): Overrides {
  if (!isObject(variables)) failDefinition('takes an object of variables first', 'withEnv()');
  const source = objectSource(variables);
  const overrides: Overrides = new Map(Object.keys(variables).map((name) => [name, source.get(name)]));
  for (const [name, text] of overrides) {
    if (!/^[^=\0]+$/.test(name) || text?.includes('\0'))
      failDefinition('has a name or text that no variable can have', name);
  }
  return overrides;
}

/** Applies the overrides, and returns a function that undoes them. */
function override(overrides: Overrides): () => void {
  const variables = process.env;
  const apply = (texts: Overrides): void => {
    for (const [name, text] of texts) {
      if (text === undefined) Reflect.deleteProperty(variables, name);
      else variables[name] = text;
    }
  };
  const before: Overrides = new Map([...overrides.keys()].map((name) => [name, objectSource(variables).get(name)]));
  apply(overrides);
  return () => apply(before);
}

function finishing<Result>(body: () => Result, finish: () => void): Result {
  let pending = false;
  try {
    const result = body();
    pending = typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
    return pending ? (Promise.resolve(result).finally(finish) as Result) : result;
  } finally {
    if (!pending) finish();
  }
}

/** Runs `body`, sync or async, with these variables set, or unset by `undefined`. They are restored however it ends. */
export function withEnv<Result>(variables: Variables, body: () => Result, options: WithEnvOptions = {}): Result {
  checkOptions('withEnv()', options, { isolated: rule.boolean });
  if (typeof body !== 'function') failDefinition('takes a function second', 'withEnv()');
  const overrides = toOverrides(variables);
  if (!options.isolated && !isInIsolation()) return finishing(body, override(overrides));
  const scope = openScope(overrides);
  return finishing(
    () => scope.run(body),
    () => scope.close(),
  );
}
