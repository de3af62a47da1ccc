import { fileFailure, type FilePlace, type Size } from '../../internal.js';

/** YAML with aliases and merge keys worked out. A scalar has `text`, a list `items`, and a map `entries`. */
export interface Node extends FilePlace, Size {
  readonly tag: string | undefined;
  readonly text?: string;
  /** With no quotes and no tag to keep it text, the reader decides on its type. */
  readonly plain?: boolean;
  /** The line of an earlier key of the same name, whose value this one replaces. */
  readonly replacedLine?: number;
  /** The value from a `<<` that this one beats. Compose heeds the tags in it all the same. */
  readonly shadowed?: Node;
  readonly items?: readonly Node[];
  readonly entries?: ReadonlyMap<string, Node>;
}

export function failAt({ file, line }: FilePlace, cause: string): never {
  return fileFailure(file)('file-malformed', cause, line);
}

export function isNull(node: Pick<Node, 'text' | 'plain'> | undefined): boolean {
  return !node || (node.plain === true && /^(?:~|null|Null|NULL|)$/.test(node.text ?? ''));
}

/** Whether Compose drops what came before this node. */
export function isReplacing(node: Node | undefined): boolean {
  return node?.tag === '!reset' || node?.tag === '!override';
}

/** The entry by which a map has Compose drop what came before under this key. `*` stands for any key. */
export function replacing(map: Node | undefined, key: string): Node | undefined {
  return [map, map?.shadowed].flatMap((each) => [each?.entries?.get(key), each?.entries?.get('*')]).find(isReplacing);
}

/** The node at the end of these keys, unless it is null. */
export function at(node: Node | undefined, ...keys: string[]): Node | undefined {
  const found = keys.reduce((parent, key) => parent?.entries?.get(key), node);
  return isNull(found) ? undefined : found;
}

export function textAt(node: Node | undefined, ...keys: string[]): string | undefined {
  return at(node, ...keys)?.text;
}

export function itemsAt(node: Node | undefined, ...keys: string[]): readonly Node[] {
  return at(node, ...keys)?.items ?? [];
}

export function entriesAt(node: Node | undefined, ...keys: string[]): ReadonlyMap<string, Node> {
  return at(node, ...keys)?.entries ?? new Map<string, Node>();
}

/** For a key that takes one value or a list of them. */
export function oneOrMore(node: Node | undefined): readonly Node[] {
  return node ? (node.items ?? [node]) : [];
}
