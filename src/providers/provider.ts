// What the built-in providers share: one reader for each load, a limit on parallel requests, and the abort.
import type { Provider, ProviderContext, ProviderResult } from '../resolver/provider-types.js';

/** Runs a request once a place is free. The request gets a signal of its own, which aborts with the load. */
export type Schedule = <Result>(request: (signal: AbortSignal) => Promise<Result>) => Promise<Result>;

/** Reads single secrets during one load. Each function gives `undefined` for a secret that is not found. */
export interface Reader {
  readonly byReference: (reference: string) => Promise<string | undefined>;
  readonly byName?: (name: string) => Promise<string | undefined>;
}

export interface ProviderParts {
  readonly name: string;
  readonly scheme: string;
  /** Whether the options name a place from which unset variables are supplied. */
  readonly suppliesNames: boolean;
  readonly maxParallel: number;
  readonly openReader: (schedule: Schedule) => Reader;
}

interface Load {
  readonly reader: Reader;
  /** Rejects when the load aborts. */
  readonly aborted: Promise<never>;
  readonly close: () => void;
  runningCalls: number;
}

function openLoad({ maxParallel, openReader }: ProviderParts, signal: AbortSignal): Load {
  // The load's signal gets one listener, since Node warns of a leak at the eleventh.
  const running = new Set<AbortController>();
  const waiting: (() => void)[] = [];
  let freePlaces = maxParallel;

  const schedule: Schedule = async (request) => {
    if (freePlaces > 0) freePlaces--;
    else await new Promise<void>((start) => waiting.push(start));
    const controller = new AbortController();
    running.add(controller);
    try {
      signal.throwIfAborted();
      return await request(controller.signal);
    } finally {
      running.delete(controller);
      const next = waiting.pop();
      if (next) next();
      else freePlaces++;
    }
  };

  const reader = openReader(schedule);
  let onAbort: () => void;
  const aborted = new Promise<never>((_, reject) => {
    onAbort = () => {
      reject(signal.reason as Error);
      for (const controller of running) controller.abort(signal.reason);
    };
    signal.addEventListener('abort', onAbort);
  });
  return { reader, aborted, close: () => signal.removeEventListener('abort', onAbort), runningCalls: 0 };
}

export function createProvider(parts: ProviderParts): Provider {
  // A load calls resolve and fetch at once, with one signal. They share a reader, and nothing outlives the two calls.
  const loads = new WeakMap<AbortSignal, Load>();

  async function readAll(by: keyof Reader, keys: readonly string[], signal: AbortSignal): Promise<ProviderResult> {
    signal.throwIfAborted();
    if (keys.length === 0) return {};
    const load = loads.get(signal) ?? openLoad(parts, signal);
    loads.set(signal, load);
    load.runningCalls++;
    try {
      const reads = keys.map(
        async (key) => [key, await load.reader[by]?.(key).catch((error: Error) => error)] as const,
      );
      const entries = await Promise.race([load.aborted, Promise.all(reads)]);
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    } finally {
      if (--load.runningCalls === 0) {
        load.close();
        loads.delete(signal);
      }
    }
  }

  const readAllBy = (by: keyof Reader) => (keys: readonly string[], context: ProviderContext) =>
    readAll(by, keys, context.signal);
  return {
    name: parts.name,
    schemes: [parts.scheme],
    resolve: readAllBy('byReference'),
    ...(parts.suppliesNames && { fetch: readAllBy('byName') }),
  };
}

/** Calls `read` once for each distinct list of arguments. */
export function memoize<Keys extends (string | undefined)[], Result>(
  read: (...keys: Keys) => Result,
): (...keys: Keys) => Result {
  const results = new Map<string, Result>();
  return (...keys) => {
    const id = JSON.stringify(keys.map((key) => key ?? null));
    if (!results.has(id)) results.set(id, read(...keys));
    return results.get(id)!;
  };
}
