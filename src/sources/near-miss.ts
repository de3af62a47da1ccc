import { NameIndex } from '../support/name-index.js';
import { namesIn, type Source } from './source.js';

/** The sources whose names are assumed not to change. Each gets an index of its names when one is first needed. */
const indexes = new WeakMap<Source, NameIndex | undefined>();

/** Lets many look-ups share one index. For a source that is made for one pass over many variables. */
export function keepNames(source: Source): Source {
  indexes.set(source, undefined);
  return source;
}

/** A variable that is set, and may be a misspelling of `name`. */
export function nearMissOf(name: string, source: Source): string | undefined {
  const index = indexes.get(source) ?? new NameIndex(namesIn(source));
  if (indexes.has(source)) indexes.set(source, index);
  return index.nearMissOf(name);
}
