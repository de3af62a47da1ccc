import { oneOf } from '../../../support/wording.js';
import { type Note, type Notes, placeOf, refusal, warning } from '../notes.js';
import type { Value } from '../values.js';
import { at, entriesAt, isNull, type Node, textAt } from '../yaml/nodes.js';
import { booleanOf, numberText } from '../yaml/scalars.js';
import { looksLikeHelm, refuseTemplate } from './unrendered.js';

/** The sources of a `valueFrom` whose text only the cluster knows. */
export const UNSEEN_SOURCES = ['fieldRef', 'resourceFieldRef', 'fileKeyRef'];
const KEY_SOURCES = ['configMapKeyRef', 'secretKeyRef'];
const ENTRY_KEYS = ['name', 'value', 'valueFrom'];

/** Kubernetes' refusal of a field that must be a string. It never gives the text. */
export function notString(node: Node, where = ''): Note | undefined {
  const { text, plain } = node;
  const hint = 'Put the value in quotes';
  if (text === undefined) return refusal(node, `is a list or a map${where}, which Kubernetes refuses`, hint);
  const type = numberText(text) !== undefined ? 'number' : booleanOf(text) !== undefined && 'boolean';
  if (!plain || !type) return undefined;
  return refusal(node, `has no quotes${where}, so it is a ${type}, which Kubernetes refuses`, hint);
}

function wrongSource(source: Node): Note | undefined {
  const all = [...KEY_SOURCES, ...UNSEEN_SOURCES];
  const [field, second] = all.filter((key) => at(source, key));
  if (!field || second) return refusal(source, `needs one of ${oneOf(all)} in its valueFrom, or Kubernetes refuses it`);
  const lacking = KEY_SOURCES.includes(field) && ['name', 'key'].find((key) => !textAt(source, field, key));
  return lacking ? refusal(source, `has a ${field} with no ${lacking}, which Kubernetes refuses`) : undefined;
}

/** Kubernetes' refusal of an item of `env`. */
export function wrongEntry(item: Node): Note | undefined {
  const [value, source] = [at(item, 'value'), at(item, 'valueFrom')];
  const stray = [...entriesAt(item)].find(([key]) => !ENTRY_KEYS.includes(key))?.[1];
  const hint = 'Check its spelling and indentation';
  if (stray)
    return refusal(stray, `has a key other than ${oneOf(ENTRY_KEYS)}, which Kubernetes refuses or drops`, hint);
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
export function repeatedKey(node: Node | undefined, subject: string): Note[] {
  if (node?.replacedLine === undefined) return [];
  return [warning(node, `${subject} again, so the one on line ${node.replacedLine} is dropped`, 'Keep one')];
}

export function listAt(node: Node, key: string, notes: Notes): readonly Node[] {
  const list = at(node, key);
  repeatedKey(node.entries?.get(key), `has ${key}`).forEach((note) => notes.add(note));
  if (list && !list.items) notes.add(refusal(list, `has an ${key} that is not a list, which Kubernetes refuses`));
  return list?.items ?? [];
}
