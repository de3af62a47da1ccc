// What the API server refuses or drops in the fields that set variables. A check gives a finding, or nothing.
import { oneOf } from '../../internal.js';
import type { EnvValue } from '../env-value.js';
import { type Finding, type Findings, placeOf, refusal, warning } from '../findings.js';
import { entriesAt, isNull, nodeAt, textAt, type YamlNode } from '../yaml/nodes.js';
import { booleanOf, nonStringText, numberText } from '../yaml/scalars.js';
import {
  API_VERSION,
  DATA_KEY,
  divisorOf,
  ENV_FROM_NAME,
  FIELD_PATH,
  type Format,
  OBJECT_NAME,
  RESOURCE,
  VARIABLE_NAME,
} from './formats.js';
import type { Manifest } from './manifests.js';
import { looksLikeHelm, refuseTemplate } from './templates.js';

/** The sources of a `valueFrom` whose text only the cluster knows. */
export const UNSEEN_SOURCES = ['fieldRef', 'resourceFieldRef', 'fileKeyRef'];
const KEY_SOURCES = ['configMapKeyRef', 'secretKeyRef'];
const ENTRY_KEYS = ['name', 'value', 'valueFrom'];
const ENV_FROM_SOURCES = ['configMapRef', 'secretRef'];
const ITEM_KEYS = [...ENTRY_KEYS, ...ENV_FROM_SOURCES, ...KEY_SOURCES, ...UNSEEN_SOURCES, 'prefix', 'key', 'optional'];

/** The keys of each kind of reference. */
const REFERENCES: Record<string, { required: Record<string, Format | undefined>; optional: readonly string[] }> = {
  configMapRef: { required: { name: ENV_FROM_NAME }, optional: ['optional'] },
  secretRef: { required: { name: ENV_FROM_NAME }, optional: ['optional'] },
  configMapKeyRef: { required: { name: OBJECT_NAME, key: DATA_KEY }, optional: ['optional'] },
  secretKeyRef: { required: { name: OBJECT_NAME, key: DATA_KEY }, optional: ['optional'] },
  fieldRef: { required: { fieldPath: FIELD_PATH }, optional: ['apiVersion'] },
  resourceFieldRef: { required: { resource: RESOURCE }, optional: ['containerName', 'divisor'] },
  fileKeyRef: { required: { volumeName: undefined, path: undefined, key: VARIABLE_NAME }, optional: ['optional'] },
};

/** Kubernetes' refusal of a field that must be a string. The message never has the text. */
export function checkString(node: YamlNode, where = ''): Finding | undefined {
  const { text, plain } = node;
  const hint = 'Put the value in quotes';
  if (text === undefined) return refusal(node, `is a list or a map${where}, which Kubernetes refuses`, hint);
  const type = numberText(text) !== undefined ? 'number' : booleanOf(text) !== undefined && 'boolean';
  if (!plain || !type) return undefined;
  return refusal(node, `has no quotes${where}, so it is a ${type}, which Kubernetes refuses`, hint);
}

function checkBoolean(map: YamlNode | undefined, key: string): Finding | undefined {
  const node = nodeAt(map, key);
  if (!node || (node.plain && booleanOf(node.text) !== undefined)) return undefined;
  const hint = 'Write true or false, with no quotes';
  return refusal(node, `has an ${key} that is not a boolean, which Kubernetes refuses`, hint);
}

function checkKeys(map: YamlNode | undefined, keys: readonly string[], where = ''): Finding | undefined {
  const unexpected = [...entriesAt(map)].find(([key]) => !keys.includes(key))?.[1];
  const problem = `has a key other than ${oneOf(keys)}${where}, which Kubernetes refuses or drops`;
  return unexpected && refusal(unexpected, problem, 'Check its spelling and indentation');
}

/** Checks a string field, if it is there and not empty. */
function checkFormat(node: YamlNode | undefined, field: string, format?: Format): Finding | undefined {
  if (!node || node.text === '') return undefined;
  if (looksLikeHelm(node.text ?? '')) refuseTemplate(node);
  const refused = checkString(node, ` around its ${field}`);
  if (refused || !format || format.accepts(node.text!)) return refused;
  const article = /^[aeiou]/.test(field) ? 'an' : 'a';
  return refusal(node, `has ${article} ${field} that Kubernetes refuses`, `Use ${format.description}`);
}

/** Checks the map under `field`, which is one of the keys of REFERENCES. */
function checkReference(parent: YamlNode, field: string): Finding | undefined {
  const [reference, { required, optional }] = [parent.entries!.get(field)!, REFERENCES[field]!];
  for (const [key, format] of Object.entries(required)) {
    const node = nodeAt(reference, key);
    const problem = `has a ${field} with no ${key}, which Kubernetes refuses`;
    const refused = node?.text ? checkFormat(node, key, format) : refusal(reference, problem, `Write ${key}: under it`);
    if (refused) return refused;
  }
  const [divisor, resource = ''] = [nodeAt(reference, 'divisor'), textAt(reference, 'resource')];
  return (
    checkKeys(reference, [...Object.keys(required), ...optional], ` in its ${field}`) ??
    checkBoolean(reference, 'optional') ??
    checkFormat(nodeAt(reference, 'apiVersion'), 'apiVersion', API_VERSION) ??
    // A divisor is the one field that may be a number.
    checkFormat(
      divisor && { ...divisor, text: nonStringText(divisor) ?? divisor.text, plain: false },
      'divisor',
      divisorOf(resource),
    )
  );
}

/** Kubernetes' refusal of an item of `envFrom`. */
export function checkEnvFromItem(item: YamlNode): Finding | undefined {
  const [field, second] = ENV_FROM_SOURCES.filter((key) => nodeAt(item, key));
  if (!field) return refusal(item, 'has no configMapRef or secretRef, so Kubernetes refuses it');
  if (second)
    return refusal(item, 'has both configMapRef and secretRef, which Kubernetes refuses', 'Start each with a dash');
  return (
    checkReference(item, field) ??
    checkKeys(item, [...ENV_FROM_SOURCES, 'prefix']) ??
    checkFormat(nodeAt(item, 'prefix'), 'prefix', VARIABLE_NAME)
  );
}

/** The message never has the name, which may have a secret after its `=`. */
export function checkEnvName(item: YamlNode): Finding | undefined {
  const node = nodeAt(item, 'name');
  const hint = 'Write - name: NAME, and value: below it';
  if (!node?.text) return refusal(item, 'has an item of env with no name, which Kubernetes refuses', hint);
  if (node.text.includes('=')) return refusal(node, 'has = in a name, which Kubernetes refuses', hint);
  return checkFormat(node, 'name', VARIABLE_NAME);
}

function checkValueFrom(source: YamlNode): Finding | undefined {
  const all = [...KEY_SOURCES, ...UNSEEN_SOURCES];
  const [field, second] = all.filter((key) => nodeAt(source, key));
  if (!field || second) return refusal(source, `needs one of ${oneOf(all)} in its valueFrom, or Kubernetes refuses it`);
  return checkReference(source, field) ?? checkKeys(source, all, ' in its valueFrom');
}

/** Kubernetes' refusal of an item of `env`. */
export function checkEnvItem(item: YamlNode): Finding | undefined {
  const [value, source] = [nodeAt(item, 'value'), nodeAt(item, 'valueFrom')];
  const unexpected = checkKeys(item, ENTRY_KEYS);
  if (unexpected) return unexpected;
  if (source && value?.text) return refusal(value, 'has both value and valueFrom, which Kubernetes refuses');
  return (value && checkString(value)) ?? (source && checkValueFrom(source));
}

/** A `value`, or an entry of `data`. Null is empty. */
export function stringValue(node: YamlNode): EnvValue {
  const place = placeOf(node);
  const text = isNull(node) ? '' : (node.text ?? '');
  if (!looksLikeHelm(text) || text.includes('\n')) return { text, place };
  if (node.plain) refuseTemplate(place);
  const hint = 'If this is a chart, render it first, with helm template';
  return { text, place, findings: [warning(place, 'holds what looks like a Helm template', hint)] };
}

/** Of two keys of one name in a map, the tools keep the later without a word. */
export function repeatedKeyWarning(node: YamlNode | undefined, subject: string, hint = 'Keep one'): Finding[] {
  if (node?.replacedLine === undefined) return [];
  return [warning(node, `${subject} again, so the one on line ${node.replacedLine} is dropped`, hint)];
}

/** The first key that an item of `env` or `envFrom` has twice, as when the next item's dash is forgotten. */
function firstRepeatedKeyIn(item: YamlNode): Finding[] {
  const known = [...entriesAt(item)].filter(([key]) => ITEM_KEYS.includes(key));
  const own = known.flatMap(([key, node]) =>
    repeatedKeyWarning(node, `has ${key}`, 'Keep one, or start a new item with a dash'),
  );
  if (own.length > 0) return own.slice(0, 1);
  const sources = known.filter(([key]) => key === 'valueFrom' || key.endsWith('Ref'));
  return sources.slice(0, 1).flatMap(([, node]) => firstRepeatedKeyIn(node));
}

export function listAt(node: YamlNode, key: string, findings: Findings): readonly YamlNode[] {
  const list = nodeAt(node, key);
  findings.addAll(repeatedKeyWarning(node.entries?.get(key), `has ${key}`));
  if (list && !list.items) findings.add(refusal(list, `has an ${key} that is not a list, which Kubernetes refuses`));
  findings.addAll(list?.items?.flatMap(firstRepeatedKeyIn));
  return list?.items ?? [];
}

type Level = 'container' | 'pod' | 'workload';

// A resource of any other API group may have a field of its own that is named like `env`.
const KNOWN_GROUPS = ['', 'apps', 'batch', 'argoproj.io', 'keda.sh', 'serving.knative.dev'];
const LIKE_ENV = /^(?:envs?|environments?|env[_-]?(?:from|form|vars?|files?))$/i;
const LIKE_LINKS = /^enable[_-]?service[_-]?links?$/i;
const NESTED_KEYS = ['configMapRef', 'secretRef', 'valueFrom'];

function hintFor(key: string, level: Level): string | undefined {
  if (LIKE_LINKS.test(key)) {
    return level === 'pod' && key === 'enableServiceLinks' ? undefined : 'Write enableServiceLinks beside containers';
  }
  if (NESTED_KEYS.includes(key)) return 'Check its indentation';
  if (!LIKE_ENV.test(key) || (level === 'container' && (key === 'env' || key === 'envFrom'))) return undefined;
  return 'Write env or envFrom, in a container';
}

function misplacedIn(node: YamlNode, level: Level): Finding[] {
  return [...entriesAt(node)].flatMap(([key, value]) => {
    const hint = hintFor(key, level);
    return hint ? refusal(value, `has ${key} on the ${level}, which Kubernetes refuses or drops`, hint) : [];
  });
}

function hasKnownFields({ group }: Manifest): boolean {
  return KNOWN_GROUPS.includes(group);
}

/** `path` leads from the manifest to the pod's spec. */
export function checkPodFields(manifest: Manifest, path: readonly string[]): Finding[] {
  const spec = nodeAt(manifest.node, ...path)!;
  const above = path.map((_, index) => nodeAt(manifest.node, ...path.slice(0, index))!);
  const misplaced = [...above.flatMap((node) => misplacedIn(node, 'workload')), ...misplacedIn(spec, 'pod')];
  return [
    ...(hasKnownFields(manifest) ? misplaced : []),
    ...[checkBoolean(spec, 'enableServiceLinks') ?? []].flat(),
    ...['containers', 'initContainers'].flatMap((key) => repeatedKeyWarning(spec.entries?.get(key), `has ${key}`)),
  ];
}

export function checkContainerFields(container: YamlNode, manifest: Manifest): Finding[] {
  return [
    ...(hasKnownFields(manifest) ? misplacedIn(container, 'container') : []),
    ...repeatedKeyWarning(nodeAt(container, 'name'), 'has name', 'Start each container with a dash'),
  ];
}
