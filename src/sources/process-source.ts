import { types } from 'node:util';
import { fail, failDefinition } from '../core/errors.js';
import { loadAddon } from './addon.js';
import { type GetSource, sourceOfEnv } from './from.js';
import { NativeReader } from './native-reader.js';
import { objectSource } from './object-source.js';
import type { Source } from './source.js';

export interface Reader {
  readonly source: Source;
  readonly reason: string;
}

// The global `process` is a getter.
const host = process;
const wrappedBy = new WeakMap<object, NodeJS.ProcessEnv>();
const readers = new WeakMap<object, Reader>();
let lastSeen: object | undefined;
let lastSource: Source;

/** Only Node's own `process.env` throws this error, so it tells that object from a copy without writing a variable. */
export function isNodeEnvironment(variables: object): boolean {
  if (types.isProxy(variables)) return false;
  const probe = Symbol('probe');
  try {
    Reflect.defineProperty(variables, probe, { configurable: true });
    Reflect.deleteProperty(variables, probe);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_INVALID_OBJECT_DEFINE_PROPERTY';
  }
}

function chooseReader(variables: NodeJS.ProcessEnv): Reader {
  const js = (reason: string): Reader => ({ source: objectSource(variables), reason });
  const wanted = variables.ENVISH_READER?.trim().toLowerCase();
  if (wanted === 'js') return js('ENVISH_READER is js');
  if (wanted && wanted !== 'native') failDefinition('must be "native" or "js"', 'ENVISH_READER');
  if (!isNodeEnvironment(variables)) {
    return js("process.env is not Node's own object: it was replaced, or this is Jest, Bun or Deno");
  }

  const addon = loadAddon();
  if ('declined' in addon) return js(addon.declined);
  if ('failed' in addon) {
    if (wanted) fail({ code: 'file-unreadable', variable: 'ENVISH_READER', problem: `is native, but ${addon.failed}` });
    return js(addon.failed);
  }
  const reason = `the addon is loaded, and proves freshness by comparing ${addon.compares}`;
  return { source: new NativeReader(addon, variables), reason };
}

/** Records that `proxy` only adds helpers to `variables`, so reads can go around it. */
export function markWrapper(proxy: object, variables: NodeJS.ProcessEnv): void {
  wrappedBy.set(proxy, variables);
}

export function unwrap(variables: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return wrappedBy.get(variables) ?? variables;
}

/** The reader of an object that is, or was, `process.env`. */
export function readerOf(wrapper: NodeJS.ProcessEnv): Reader {
  const variables = unwrap(wrapper);
  let reader = readers.get(variables);
  if (!reader) readers.set(variables, (reader = chooseReader(variables)));
  return reader;
}

/** The source of whatever object `process.env` is at this moment. */
export function processSource(): Source {
  const variables = host.env;
  if (variables !== lastSeen) {
    lastSource = readerOf(variables).source;
    lastSeen = variables;
  }
  return lastSource;
}

/** The source that a `from` option names: an object, an env, or by default the process's environment. */
export function sourceFrom(from: object | undefined): GetSource {
  if (from === undefined) return processSource;
  const source = from === host.env ? processSource() : objectSource(from);
  return sourceOfEnv(from) ?? (() => source);
}
