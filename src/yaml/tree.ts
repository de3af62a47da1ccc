import type * as Yaml from 'yaml';
import type { FileFailure } from '../host/host.js';
import { isSecretName } from '../secrecy/secrecy.js';
import { fileFailure } from '../sources/text-file.js';
import { MAX_NESTING } from '../support/limits.js';
import { isDate } from '../support/objects.js';
import { quote } from '../support/wording.js';
import { loadYaml, type ParsedDocument, parseDocuments, SCHEMA_OF_DIRECTIVE, TOO_DEEP } from './syntax.js';

export interface Size {
  /** The number of values once aliases and references are expanded. A long text counts as several values. */
  readonly weight: number;
  readonly depth: number;
}

interface NodeBase extends Size {
  readonly tag: string | undefined;
  readonly line: number;
  /** The node is under a key such as `password`, so no message may show it. */
  readonly secret: boolean;
}

export type ScalarNode = NodeBase & {
  readonly kind: 'scalar';
  readonly value: unknown;
  readonly text: string;
  readonly plain: boolean;
};
export type ListNode = NodeBase & { readonly kind: 'list'; readonly items: readonly TreeNode[] };
export type MapNode = NodeBase & { readonly kind: 'map'; readonly entries: ReadonlyMap<string, TreeNode> };

/** A YAML node whose aliases and merge keys are applied, but not its tags. An alias is the same node as its anchor. */
export type TreeNode = ScalarNode | ListNode | MapNode;

export const MAX_EXPANSION = 1_000_000;
export const TOO_EXPANDED = 'expands to more than a million values through aliases or !ref';

const CORE_TAG = 'tag:yaml.org,2002:';
const CORE_TYPES: Record<string, string[]> = {
  int: ['bigint'],
  float: ['number'],
  bool: ['boolean'],
  null: ['object'],
  str: ['string'],
};

export function sizeOfText(text: string): Size {
  return { weight: 1 + (text.length >> 6), depth: 0 };
}

export function sizeOfAll(parts: Iterable<Size>): Size {
  let [weight, depth] = [1, 1];
  for (const part of parts) [weight, depth] = [weight + part.weight, Math.max(depth, part.depth + 1)];
  return { weight, depth };
}

/** The node's tag, unless it is a standard one that the parser has already applied. */
function unresolvedTag({ tag, value }: { tag?: string; value?: unknown }): string | undefined {
  if (!tag?.startsWith(CORE_TAG)) return tag === '!' ? undefined : tag;
  const name = tag.slice(CORE_TAG.length);
  const applied = Object.hasOwn(CORE_TYPES, name)
    ? CORE_TYPES[name]?.includes(typeof value)
    : /^(?:map|seq)$/.test(name);
  return applied ? undefined : `!!${name}`;
}

function scalarValue(parsed: unknown, text: string): unknown {
  if (typeof parsed === 'bigint') return Number.isSafeInteger(Number(parsed)) ? Number(parsed) : parsed;
  // Under YAML 1.1 the parser takes text such as "." and "e1" for a float, and gives NaN.
  return Number.isNaN(parsed) && !/^\.nan$/i.test(text) ? text : parsed;
}

/** Under YAML 1.1 the parser would read 2024-02-30 as the first of March. */
function isRealDay(timestamp: string): boolean {
  const [year, month, day] = timestamp.split(/\D/, 3).map(Number) as [number, number, number];
  return new Date(Date.UTC(year, month - 1, day)).getUTCMonth() === month - 1;
}

class TreeBuilder {
  readonly #yaml = loadYaml();
  /** `null` while the anchored value is still being built. */
  readonly #anchors = new Map<string, TreeNode | null>();
  #expansion = 0;

  constructor(
    readonly document: ParsedDocument,
    readonly failFile: FileFailure,
  ) {}

  build(given: unknown, secret: boolean, nearLine: number): TreeNode {
    const source = given as Yaml.ParsedNode | null | undefined;
    const line = source ? this.document.lineAt(source.range[0]) : nearLine;
    if (this.#yaml.isAlias(source)) return this.#resolveAlias(source.source, secret, line);
    if (source?.anchor) this.#anchors.set(source.anchor, null);
    const node = this.#convert(source, { tag: source ? unresolvedTag(source) : undefined, line, secret });
    if (node.depth > MAX_NESTING) this.failFile('file-too-large', TOO_DEEP, line);
    if (source?.anchor) this.#anchors.set(source.anchor, node);
    return node;
  }

  #convert(source: unknown, common: Omit<NodeBase, keyof Size>): TreeNode {
    if (this.#yaml.isSeq(source) && common.tag === '!!omap') {
      const pairs = source.items.map((item) =>
        this.#yaml.isMap(item) && item.items.length === 1
          ? item.items[0]!
          : this.failFile('file-malformed', 'has an !!omap whose items are not single pairs', common.line),
      );
      return this.#map(pairs, { ...common, tag: undefined });
    }
    if (this.#yaml.isSeq(source)) {
      const items = source.items.map((item) => this.build(item, common.secret, common.line));
      return { kind: 'list', items, ...common, ...sizeOfAll(items) };
    }
    if (this.#yaml.isMap(source)) return this.#map(source.items, common);
    const { value = null, source: text = '', type } = (source ?? {}) as Partial<Yaml.Scalar>;
    // The parser refuses `!!float 1`, because it expects a point or an exponent.
    if (common.tag === '!!float' && /^[+-]?\d+$/.test(text)) {
      return this.#convert({ value: Number(text), source: text }, { ...common, tag: undefined });
    }
    if (isDate(value) && !isRealDay(text))
      this.failFile('file-malformed', 'has a date that does not exist', common.line);
    return {
      kind: 'scalar',
      value: scalarValue(value, text),
      text,
      plain: type === 'PLAIN',
      ...common,
      ...sizeOfText(text),
    };
  }

  #resolveAlias(anchor: string, secret: boolean, line: number): TreeNode {
    const node = this.#anchors.get(anchor);
    const alias = secret ? 'an alias (put a value that starts with * in quotes)' : `the alias ${quote(`*${anchor}`)}`;
    if (node === undefined) this.failFile('file-malformed', `has ${alias} before any such anchor`, line);
    if (node === null) this.failFile('file-malformed', `has ${alias} inside its own anchor`, line);
    this.#expansion += node.weight;
    if (this.#expansion > MAX_EXPANSION) this.failFile('file-too-large', TOO_EXPANDED, line);
    return node;
  }

  #map(pairs: readonly Yaml.Pair[], common: Omit<NodeBase, keyof Size>): MapNode {
    const { secret, line: nearLine } = common;
    const entries = new Map<string, TreeNode>();
    const ownLines = new Map<string, number>();
    for (const pair of pairs) {
      const key = this.build(pair.key, secret, nearLine);
      if (key.kind !== 'scalar' || key.tag)
        this.failFile('file-malformed', 'has a key that is not plain text', key.line);
      const value = this.build(pair.value, secret || isSecretName(key.text), key.line);
      if (key.plain && key.text === '<<') {
        this.#merge(entries, value, key.line);
        continue;
      }
      if (ownLines.has(key.text))
        this.failFile('file-malformed', `repeats the key of line ${ownLines.get(key.text)}`, key.line);
      ownLines.set(key.text, key.line);
      entries.set(key.text, value);
    }
    return { kind: 'map', entries, ...common, ...sizeOfAll(entries.values()) };
  }

  /** A map's own keys win over merged ones, and earlier merges over later ones. */
  #merge(entries: Map<string, TreeNode>, merged: TreeNode, line: number): void {
    for (const map of merged.kind === 'list' && !merged.tag ? merged.items : [merged]) {
      if (map.kind !== 'map' || map.tag) this.failFile('file-malformed', 'has a << that is not followed by maps', line);
      for (const [key, value] of map.entries) if (!entries.has(key)) entries.set(key, value);
    }
  }
}

export function buildTree(text: string, file: string): TreeNode {
  const [document, second] = parseDocuments(text, file, undefined, SCHEMA_OF_DIRECTIVE);
  if (second) fileFailure(file)('file-malformed', 'holds more than one YAML document', second.line);
  return new TreeBuilder(document!, fileFailure(file)).build(document!.contents, false, 1);
}

export function isEmpty(node: TreeNode): boolean {
  return node.kind === 'scalar' && node.value === null && !node.tag;
}
