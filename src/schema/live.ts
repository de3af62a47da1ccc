import { failDefinition } from '../errors/errors.js';
import type { From } from '../helpers/env-types.js';
import type { Outcome } from '../resolver/resolve.js';
import { checkOptions } from '../settings/options.js';
import { fromRule } from '../sources/from.js';
import { clearSecretCache } from '../sources/secret-file.js';
import { isComparable, isEqual } from '../support/equal.js';
import { type CompiledSchema, isSection } from './compile-schema.js';
import { createConfig, type LoadedSection } from './config.js';
import { accept, load, loadAsync, type LoadResult } from './load.js';
import type { AsyncLiveConfig, CheckResult, LiveConfig, LoadOptions, PartialConfig } from './schema-types.js';

type Listener = (current: PartialConfig, previous: PartialConfig) => void;

/** Calls every listener, even when one throws. */
function notify(listeners: Iterable<Listener>, current: PartialConfig, previous: PartialConfig): void {
  const errors: unknown[] = [];
  for (const listener of [...listeners]) {
    try {
      listener(current, previous);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors.length === 1 ? errors[0] : new AggregateError(errors, 'onChange listeners threw');
}

/** One part of each outcome, as nested lists, to tell whether two loads differ in it. */
function outline({ members }: LoadedSection, partOf: (outcome: Outcome) => unknown): unknown[] {
  return [...members].map(([key, member]) => [
    key,
    isSection<LoadedSection>(member) ? outline(member, partOf) : partOf(member),
  ]);
}

/** Holds the last good config. `reloadWith` gets a function that starts a reload, and one that applies its result. */
function createHolder<Reload>(
  first: LoadResult,
  options: LoadOptions,
  reloadWith: (
    start: (from?: From) => LoadOptions,
    apply: (result: LoadResult, used: LoadOptions) => CheckResult,
  ) => Reload,
): Omit<LiveConfig<PartialConfig>, 'reload'> & { readonly reload: Reload } {
  const listeners = new Set<Listener>();
  let root = accept(first, options);
  let current = createConfig(root, options.conceal);
  let lastFrom = options.from;

  function start(from = lastFrom): LoadOptions {
    checkOptions('reload()', { from }, { from: fromRule });
    clearSecretCache();
    return { ...options, from };
  }

  function apply(result: LoadResult, used: LoadOptions): CheckResult {
    if (!result.root) return { ok: false, issues: result.issues };
    const next = accept(result, used);
    const differIn = (partOf: (outcome: Outcome) => unknown): boolean =>
      !isEqual(outline(root, partOf), outline(next, partOf));
    // An instance of a class may keep its data private, so that two look equal. Then the new one is always taken, and
    // it counts as a change if any variable's text is new.
    const isOpaque = !isComparable(outline(next, ({ value }) => value));
    const hasChanged = differIn(({ value }) => value) || (isOpaque && differIn(({ found }) => found?.text));
    const previous = current;
    lastFrom = used.from;
    root = next;
    if (hasChanged || isOpaque) current = createConfig(next, options.conceal);
    if (hasChanged) notify(listeners, current, previous);
    return { ok: true, issues: [] };
  }

  return {
    get current() {
      return current;
    },
    reload: reloadWith(start, apply),
    onChange(listener) {
      if (typeof listener !== 'function') failDefinition('takes a function', 'onChange()');
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}

export function createLive(schema: CompiledSchema, options: LoadOptions): LiveConfig<PartialConfig> {
  return createHolder(load(schema, options, 'live'), options, (start, apply) => (from?: From) => {
    const used = start(from);
    return apply(load(schema, used, 'live'), used);
  });
}

export async function createAsyncLive(
  schema: CompiledSchema,
  options: LoadOptions,
): Promise<AsyncLiveConfig<PartialConfig>> {
  // Reloads take turns, so that a slow one cannot put an old secret back over a newer one.
  let queue: Promise<unknown> = Promise.resolve();
  return createHolder(await loadAsync(schema, options), options, (start, apply) => (from?: From) => {
    const reload = queue.then(async () => {
      const used = start(from);
      return apply(await loadAsync(schema, used), used);
    });
    queue = reload.catch(() => undefined);
    return reload;
  });
}
