import { quote } from '../../../support/wording.js';
import { keptQuotes, placeOf, refusal, warning } from '../notes.js';
import { REFUSED, type Value } from '../values.js';
import { isNull, type Node } from '../yaml/nodes.js';
import { typedText } from '../yaml/scalars.js';
import type { Scope } from './scope.js';

/** A service's `environment`. A bare name has a value with a place and no text. */
export interface Environment {
  readonly values: ReadonlyMap<string, Value>;
  /** The names that are tagged `!reset`. */
  readonly resets: ReadonlyMap<string, Node>;
  /** Compose makes a list of any two that it merges, and `!reset` finds a name only in a map. */
  readonly isMap: boolean;
}

function mapValue(name: string, node: Node, scope: Scope): Value {
  const place = placeOf(node);
  if (isNull(node)) return { place };
  if (node.text === undefined) {
    const note = refusal(place, 'is a list or a map, which Compose refuses', 'Put the value in quotes');
    scope.files.notes.add({ ...note, variable: name });
    return REFUSED;
  }
  const text = typedText(node);
  if (text === undefined || text === node.text) return scope.valueOf(node);
  const open = { problem: `has no quotes, so Compose changes ${quote(node.text)} to ${quote(text)}` };
  const note = warning(place, 'has no quotes, so Compose changes it', 'Put the value in quotes');
  return { text, place, notes: [{ ...note, open }] };
}

function listEntries(node: Node, scope: Scope): [string, Value][] {
  const place = placeOf(node);
  if (node.text === undefined || isNull(node) || typedText(node) !== undefined) {
    const hint = 'Write - NAME=value, in quotes if the value holds ": "';
    scope.files.notes.add(refusal(place, 'has an item of environment that is not text, which Compose refuses', hint));
    return [...(node.entries?.keys() ?? [])].map((key) => [key.split('=', 1)[0]!, REFUSED]);
  }
  const value = scope.valueOf(node);
  const [name = '', text] = (value.text ?? node.text).split(/=(.*)/s, 2);
  if (value.text === undefined) return [[name, value]];
  if (name !== name.trimEnd()) {
    scope.files.notes.add(refusal(place, 'has a blank after a name, which Compose refuses', 'Write - NAME=value'));
    return [[name.trimEnd(), REFUSED]];
  }
  if (text === undefined) return [[name, scope.lookUp(name) ? { place, ...scope.lookUp(name) } : { place }]];
  return [[name, { ...value, text, notes: [...(value.notes ?? []), ...keptQuotes(text, place, 'Compose')] }]];
}

export function readEnvironment(node: Node, scope: Scope): Environment {
  if (node.text !== undefined) {
    scope.files.notes.add(refusal(node, 'has an environment that is no map or list, which Compose refuses'));
  }
  const entries = [...(node.entries ?? [])];
  const mapped = entries.flatMap(([name, value]) =>
    value.tag === '!reset' ? [] : [[name, mapValue(name, value, scope)] as const],
  );
  const listed = node.items?.flatMap((item) => (item.tag === '!reset' ? [] : listEntries(item, scope)));
  const resets = new Map(entries.filter(([, { tag }]) => tag === '!reset'));
  return { values: new Map(listed ?? mapped), resets, isMap: !listed };
}

export function mergeEnvironments(earlier: Environment, later: Environment): Environment {
  const values = new Map(earlier.values);
  for (const [name, node] of later.resets) {
    const value = values.get(name);
    const problem = 'is still set: Compose applies !reset to a name only in a map that was not merged before';
    const note = warning(node, problem, 'Write the whole environment with !override');
    if (earlier.isMap) values.delete(name);
    else if (value) values.set(name, { ...value, notes: [...(value.notes ?? []), note] });
  }
  later.values.forEach((value, name) => values.set(name, value));
  return { values, resets: later.resets, isMap: false };
}
