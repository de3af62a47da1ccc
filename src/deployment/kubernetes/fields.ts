import { oneOf } from '../../internal.js';
import { type Note, type Notes, placeOf, refusal, warning } from '../notes.js';
import type { Value } from '../values.js';
import { at, entriesAt, isNull, type Node } from '../yaml/nodes.js';
import { booleanOf, numberText } from '../yaml/scalars.js';
import { looksLikeHelm, refuseTemplate } from './unrendered.js';

/** The sources of a `valueFrom` whose text only the cluster knows. */
export const UNSEEN_SOURCES = ['fieldRef', 'resourceFieldRef', 'fileKeyRef'];
const KEY_SOURCES = ['configMapKeyRef', 'secretKeyRef'];
const ENTRY_KEYS = ['name', 'value', 'valueFrom'];
const WHOLE_SOURCES = ['configMapRef', 'secretRef'];
const ITEM_KEYS = [...ENTRY_KEYS, ...WHOLE_SOURCES, ...KEY_SOURCES, ...UNSEEN_SOURCES, 'prefix', 'key', 'optional'];

/** Kubernetes' refusal of a field that must be a string. It never gives the text. */
export function notString(node: Node, where = ''): Note | undefined {
  const { text, plain } = node;
  const hint = 'Put the value in quotes';
  if (text === undefined) return refusal(node, `is a list or a map${where}, which Kubernetes refuses`, hint);
  const type = numberText(text) !== undefined ? 'number' : booleanOf(text) !== undefined && 'boolean';
  if (!plain || !type) return undefined;
  return refusal(node, `has no quotes${where}, so it is a ${type}, which Kubernetes refuses`, hint);
}

export function notBoolean(map: Node | undefined, key: string): Note | undefined {
  const node = at(map, key);
  if (!node || (node.plain && booleanOf(node.text) !== undefined)) return undefined;
  return refusal(
    node,
    `has an ${key} that is not a boolean, which Kubernetes refuses`,
    'Write true or false, with no quotes',
  );
}

function strayKey(map: Node | undefined, keys: readonly string[], where = ''): Note | undefined {
  const stray = [...entriesAt(map)].find(([key]) => !keys.includes(key))?.[1];
  const problem = `has a key other than ${oneOf(keys)}${where}, which Kubernetes refuses or drops`;
  return stray && refusal(stray, problem, 'Check its spelling and indentation');
}

/** `needed` are the keys that say what is referred to. */
function wrongReference(parent: Node, field: string, needed: readonly string[]): Note | undefined {
  const reference = parent.entries!.get(field)!;
  for (const key of needed) {
    const node = at(reference, key);
    const problem = `has a ${field} with no ${key}, which Kubernetes refuses`;
    const wrong = node?.text
      ? notString(node, ` around its ${key}`)
      : refusal(reference, problem, `Write ${key}: under it`);
    if (wrong) return wrong;
  }
  return strayKey(reference, [...needed, 'optional'], ` in its ${field}`) ?? notBoolean(reference, 'optional');
}

/** Kubernetes' refusal of an item of `envFrom`. */
export function wrongEnvFrom(item: Node): Note | undefined {
  const [field, second] = WHOLE_SOURCES.filter((key) => at(item, key));
  if (!field) return refusal(item, 'has no configMapRef or secretRef, so Kubernetes refuses it');
  if (second)
    return refusal(item, 'has both configMapRef and secretRef, which Kubernetes refuses', 'Start each with a dash');
  const prefix = at(item, 'prefix');
  return (
    wrongReference(item, field, ['name']) ??
    strayKey(item, [...WHOLE_SOURCES, 'prefix']) ??
    (prefix && notString(prefix, ' around its prefix'))
  );
}

/** It never gives the name, which may have a secret after its `=`. */
export function wrongName(item: Node): Note | undefined {
  const node = at(item, 'name');
  const hint = 'Write - name: NAME, and value: below it';
  if (!node?.text) return refusal(item, 'has an item of env with no name, which Kubernetes refuses', hint);
  if (node.text.includes('=')) return refusal(node, 'has = in a name, which Kubernetes refuses', hint);
  return notString(node, ' around its name');
}

function wrongSource(source: Node): Note | undefined {
  const all = [...KEY_SOURCES, ...UNSEEN_SOURCES];
  const [field, second] = all.filter((key) => at(source, key));
  if (!field || second) return refusal(source, `needs one of ${oneOf(all)} in its valueFrom, or Kubernetes refuses it`);
  return KEY_SOURCES.includes(field) ? wrongReference(source, field, ['name', 'key']) : undefined;
}

/** Kubernetes' refusal of an item of `env`. */
export function wrongEntry(item: Node): Note | undefined {
  const [value, source] = [at(item, 'value'), at(item, 'valueFrom')];
  const stray = strayKey(item, ENTRY_KEYS);
  if (stray) return stray;
  if (source && value?.text) return refusal(value, 'has both value and valueFrom, which Kubernetes refuses');
  return (value && notString(value)) ?? (source && wrongSource(source));
}

/** A `value`, or an entry of `data`. Null is empty. */
export function stringValue(node: Node): Value {
  const place = placeOf(node);
  const text = isNull(node) ? '' : (node.text ?? '');
  if (!looksLikeHelm(text) || text.includes('\n')) return { text, place };
  if (node.plain) refuseTemplate(place);
  const hint = 'If this is a chart, render it first, with helm template';
  return { text, place, notes: [warning(place, 'holds what looks like a Helm template', hint)] };
}

/** Of two keys of one name in a map, the tools keep the later without a word. */
export function repeatedKey(node: Node | undefined, subject: string, hint = 'Keep one'): Note[] {
  if (node?.replacedLine === undefined) return [];
  return [warning(node, `${subject} again, so the one on line ${node.replacedLine} is dropped`, hint)];
}

/** The first key that an item of `env` or `envFrom` has twice, as when the next item's dash is forgotten. */
function repeatedIn(item: Node): Note[] {
  const known = [...entriesAt(item)].filter(([key]) => ITEM_KEYS.includes(key));
  const own = known.flatMap(([key, node]) =>
    repeatedKey(node, `has ${key}`, 'Keep one, or start a new item with a dash'),
  );
  if (own.length > 0) return own.slice(0, 1);
  const sources = known.filter(([key]) => key === 'valueFrom' || key.endsWith('Ref'));
  return sources.slice(0, 1).flatMap(([, node]) => repeatedIn(node));
}

export function listAt(node: Node, key: string, notes: Notes): readonly Node[] {
  const list = at(node, key);
  repeatedKey(node.entries?.get(key), `has ${key}`).forEach((note) => notes.add(note));
  if (list && !list.items) notes.add(refusal(list, `has an ${key} that is not a list, which Kubernetes refuses`));
  list?.items?.flatMap(repeatedIn).forEach((note) => notes.add(note));
  return list?.items ?? [];
}
