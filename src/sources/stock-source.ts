import type { Environment } from '../host/host.js';
import { objectSource } from './object-source.js';
import type { Source } from './source.js';

const MAX_INDEX = 2 ** 32 - 2;

/** Node keeps a key such as `7`, but not `007`, on the object itself, and never asks the C environment for it. */
export function isIndex(key: string | symbol): boolean {
  if (typeof key !== 'string') return false;
  const first = key.charCodeAt(0);
  return first >= 48 && first <= 57 && /^(?:0|[1-9]\d*)$/.test(key) && Number(key) <= MAX_INDEX;
}

/** The JS reader of Node's own `process.env`. Like the native reader, it lists only what is in the C environment. */
export function stockSource(variables: Environment): Source {
  const source = objectSource(variables);
  return {
    ...source,
    toObject: () => Object.fromEntries(Object.entries(source.toObject()).filter(([name]) => !isIndex(name))),
  };
}
