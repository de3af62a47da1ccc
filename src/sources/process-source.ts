import { fail, failDefinition } from '../errors/errors.js';
import type { Environment, NodeFeatures } from '../host/host.js';
import { host, node } from '../host/index.js';
import { type GetSource, sourceOfEnv } from './from.js';
import { NativeReader } from './native-reader.js';
import { isIndex, objectSource } from './object-source.js';
import type { Source } from './source.js';

/** How an object that is, or was, `process.env` is read, and why. */
export interface Reader {
  readonly source: Source;
  readonly kind: 'native' | 'js';
  readonly reason: string;
}

// Every copy of envish in the process shares this map, so that each can find Node's object behind another's Proxy.
const WRAPPERS = Symbol.for('envish.wrappers');
const shared = globalThis as { [WRAPPERS]?: WeakMap<object, Environment> };

const readers = new WeakMap<object, Reader>();
const readerOfSource = new WeakMap<Source, Reader>();
let lastSeen: object | undefined;
let lastSource: Source;

function jsReader(source: Source, reason: string): Reader {
  return { source, kind: 'js', reason };
}

/** The JS reader of Node's own `process.env`. Like the native reader, it lists only what is in the C environment. */
function stockSource(variables: Environment): Source {
  const source = objectSource(variables);
  return {
    ...source,
    toObject: () => Object.fromEntries(Object.entries(source.toObject()).filter(([name]) => !isIndex(name))),
  };
}

/** V8 keeps `process` as a slow dictionary until it is enumerated as a prototype. After that, it inlines `process.env`. */
export function makePropertiesFast(object: object): void {
  for (const _ in Object.create(object)) break;
}

function chooseReader(variables: Environment): Reader {
  const wanted = variables.ENVISH_READER?.trim().toLowerCase();
  if (wanted && wanted !== 'js' && wanted !== 'native') failDefinition('must be "native" or "js"', 'ENVISH_READER');
  return node
    ? chooseNodeReader(node, variables, wanted)
    : jsReader(objectSource(variables), "this is envish's build for the web");
}

function chooseNodeReader(features: NodeFeatures, variables: Environment, wanted: string | undefined): Reader {
  const isOwn = features.isOwnEnvironment(variables);
  const js = (reason: string): Reader => jsReader((isOwn ? stockSource : objectSource)(variables), reason);
  if (wanted === 'js') return js('ENVISH_READER is js');
  if (!isOwn) return js("process.env is not Node's own object: it was replaced, or this is Jest, Bun or Deno");

  const addon = features.loadAddon();
  if ('declined' in addon) return js(addon.declined);
  if ('failed' in addon) {
    if (wanted) fail({ code: 'file-unreadable', variable: 'ENVISH_READER', problem: `is native, but ${addon.failed}` });
    return js(addon.failed);
  }
  makePropertiesFast(host.process()!);
  const reason = 'the addon is loaded, and proves freshness by comparing content';
  return { source: new NativeReader(addon, variables), kind: 'native', reason };
}

/** Records that `proxy` only adds helpers to `variables`, so reads can go around it. */
export function markWrapper(proxy: object, variables: Environment): void {
  if (!shared[WRAPPERS]) Object.defineProperty(shared, WRAPPERS, { value: new WeakMap(), configurable: true });
  shared[WRAPPERS]!.set(proxy, variables);
}

/** The object behind a Proxy that `install()` made. Any other object is returned as it is. */
export function unwrap(variables: Environment): Environment {
  return shared[WRAPPERS]?.get(variables) ?? variables;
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
  return readerOfSource.get(source) ?? jsReader(source, 'it reads an object');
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
