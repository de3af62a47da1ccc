import { types } from 'node:util';
import { isObject, type OptionRule } from '../core/options.js';
import { objectSource } from './object-source.js';
import { processSource, readerOf } from './process-source.js';
import type { Source } from './source.js';

/** Asked on each read, since `process.env` can be replaced. */
export type GetSource = () => Source;

const sourcesOfEnvs = new WeakMap<object, GetSource>();

export const fromRule: OptionRule = {
  expected: 'an object of variables, or an env',
  accepts: (value) => isObject(value) && !types.isMap(value) && !types.isPromise(value),
};

export function linkSource(env: object, getSource: GetSource): void {
  sourcesOfEnvs.set(env, getSource);
}

/** The source that a `from` option names: an object, an env, or by default the process's environment. */
export function sourceFrom(from: object | undefined): GetSource {
  if (from === undefined) return processSource;
  const linked = sourcesOfEnvs.get(from);
  if (linked) return linked;
  const source = from === process.env ? readerOf(process.env).source : objectSource(from);
  return () => source;
}
