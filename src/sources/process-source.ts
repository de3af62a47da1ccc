import { fail, failDefinition } from '../errors/errors.js';
import type { Environment } from '../host/host.js';
import { host, node } from '../host/index.js';
import { type GetSource, sourceOfEnv } from './from.js';
import { NativeReader } from './native-reader.js';
import { objectSource } from './object-source.js';
import type { Source } from './source.js';

export interface Reader {
  readonly source: Source;
  readonly kind: 'native' | 'js';
  readonly reason: string;
}

const wrappedBy = new WeakMap<object, Environment>();
const readers = new WeakMap<object, Reader>();
const readerOfSource = new WeakMap<Source, Reader>();
let lastSeen: object | undefined;
let lastSource: Source;

function chooseReader(variables: Environment): Reader {
  const js = (reason: string): Reader => ({ source: objectSource(variables), kind: 'js', reason });
  const wanted = variables.ENVISH_READER?.trim().toLowerCase();
  if (wanted === 'js') return js('ENVISH_READER is js');
  if (wanted && wanted !== 'native') failDefinition('must be "native" or "js"', 'ENVISH_READER');
  if (!node) return js("this is envish's build for the web");
  if (!node.isOwnEnvironment(variables)) {
    return js("process.env is not Node's own object: it was replaced, or this is Jest, Bun or Deno");
  }

  const addon = node.loadAddon();
  if ('declined' in addon) return js(addon.declined);
  if ('failed' in addon) {
    if (wanted) fail({ code: 'file-unreadable', variable: 'ENVISH_READER', problem: `is native, but ${addon.failed}` });
    return js(addon.failed);
  }
  const reason = `the addon is loaded, and proves freshness by comparing ${addon.compares}`;
  return { source: new NativeReader(addon, variables), kind: 'native', reason };
}

/** Records that `proxy` only adds helpers to `variables`, so reads can go around it. */
export function markWrapper(proxy: object, variables: Environment): void {
  wrappedBy.set(proxy, variables);
}

export function unwrap(variables: Environment): Environment {
  return wrappedBy.get(variables) ?? variables;
}

/** The reader of an object that is, or was, `process.env`. */
export function readerOf(wrapper: Environment): Reader {
  const variables = unwrap(wrapper);
  let reader = readers.get(variables);
  if (!reader) {
    readers.set(variables, (reader = chooseReader(variables)));
    readerOfSource.set(reader.source, reader);
  }
  return reader;
}

/** The reader behind a source. */
export function readerBehind(source: Source): Reader {
  return readerOfSource.get(source) ?? { source, kind: 'js', reason: 'it reads an object' };
}

/** The source of whatever object `process.env` is at this moment. */
export function processSource(): Source {
  const variables = host.environment();
  if (variables !== lastSeen) {
    lastSource = readerOf(variables).source;
    lastSeen = variables;
  }
  return lastSource;
}

/** The source that a `from` option names: an object, an env, or by default the process's environment. */
export function sourceFrom(from: object | undefined): GetSource {
  if (from === undefined) return processSource;
  const source = from === host.environment() ? processSource() : objectSource(from);
  return sourceOfEnv(from) ?? (() => source);
}
