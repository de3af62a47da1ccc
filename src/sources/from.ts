import { type OptionRule, rule } from '../settings/options.js';
import { isObject, tagOf } from '../support/objects.js';
import type { Source } from './source.js';

/** Gives the current source. It is called at each read, since `process.env` can be replaced. */
export type GetSource = () => Source;

/** The key under which an env keeps its `GetSource`. */
export const SOURCE_OF_ENV = Symbol.for('envish.source');

function holdsVariables(value: unknown): boolean {
  return isObject(value) && !['Map', 'Promise'].includes(tagOf(value));
}

export const fromRule: OptionRule = {
  expected: 'an object of variables, an env, or a list of them',
  accepts: (value) => [value].flat().every((each) => each === undefined || holdsVariables(each)),
};

export const pathRule: OptionRule = {
  expected: 'a path or a file URL',
  accepts: (value) => rule.text.accepts(value) || (value instanceof URL && value.protocol === 'file:'),
};

export function isPath(value: unknown): value is string | URL {
  return pathRule.accepts(value);
}

export function sourceOfEnv(from: object): GetSource | undefined {
  return (from as { [SOURCE_OF_ENV]?: GetSource })[SOURCE_OF_ENV];
}
