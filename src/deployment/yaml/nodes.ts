import type { FilePlace, Size } from '../../internal.js';

/** YAML with aliases and merge keys worked out. A scalar has `text`, a list `items`, and a map `entries`. */
export interface YamlNode extends FilePlace, Size {
  readonly tag: string | undefined;
  readonly text?: string;
  /** The scalar has no quotes and no tag, so its text decides its type. */
  readonly plain?: boolean;
  /** The line of an earlier key of the same name, whose value this one replaces. */
  readonly replacedLine?: number;
  /** Its key as written, if Kubernetes reads that as a boolean or a number and so changes it. */
  readonly writtenKey?: string;
  /** The value from a `<<` that this one beats. Compose still obeys the `!reset` and `!override` tags in it. */
  readonly shadowed?: YamlNode;
  readonly items?: readonly YamlNode[];
  readonly entries?: ReadonlyMap<string, YamlNode>;
}

export function isNull(node: Pick<YamlNode, 'text' | 'plain'> | undefined): boolean {
  return !node || (node.plain === true && /^(?:~|null|Null|NULL|)$/.test(node.text ?? ''));
}

/** Whether the node is tagged so that Compose drops the earlier value. */
export function isReplacing(node: YamlNode | undefined): boolean {
  return node?.tag === '!reset' || node?.tag === '!override';
}

/** The map's entry for this key, if it is tagged `!reset` or `!override`. Compose takes the key `*` for any key. */
export function replacingEntry(map: YamlNode | undefined, key: string): YamlNode | undefined {
  return [map, map?.shadowed].flatMap((each) => [each?.entries?.get(key), each?.entries?.get('*')]).find(isReplacing);
}

/** The node at the end of these keys, unless it is null. */
export function nodeAt(node: YamlNode | undefined, ...keys: string[]): YamlNode | undefined {
  const found = keys.reduce((parent, key) => parent?.entries?.get(key), node);
  return isNull(found) ? undefined : found;
}

export function textAt(node: YamlNode | undefined, ...keys: string[]): string | undefined {
  return nodeAt(node, ...keys)?.text;
}

export function itemsAt(node: YamlNode | undefined, ...keys: string[]): readonly YamlNode[] {
  return nodeAt(node, ...keys)?.items ?? [];
}

export function entriesAt(node: YamlNode | undefined, ...keys: string[]): ReadonlyMap<string, YamlNode> {
  return nodeAt(node, ...keys)?.entries ?? new Map<string, YamlNode>();
}

/** For a key that takes one value or a list of them. */
export function oneOrMore(node: YamlNode | undefined): readonly YamlNode[] {
  return node ? (node.items ?? [node]) : [];
}
