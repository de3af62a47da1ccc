import type * as Yaml from 'yaml';
import {
  fileFailure,
  loadYaml,
  MAX_EXPANSION,
  MAX_NESTING,
  parseDocuments,
  sizeOfAll,
  sizeOfText,
  TOO_DEEP,
} from '../../internal.js';
import { failAt } from '../findings.js';
import { goLexer } from './go-lexer.js';
import { isNull, isReplacing, type YamlNode } from './nodes.js';
import { kubernetesKey, nonStringText, taggedScalar } from './scalars.js';

/** In a list after `<<`, Compose drops the entries tagged `!reset`, and otherwise ignores the tags. */
function withoutTags(node: YamlNode): YamlNode {
  const entries = node.entries && [...node.entries].filter(([, { tag }]) => tag !== '!reset');
  return {
    ...node,
    tag: undefined,
    entries: entries && new Map(entries.map(([key, each]) => [key, withoutTags(each)])),
  };
}

/** The entries that a `<<` brings in. Of several maps, the first wins. */
function mergedBy(key: YamlNode, value: YamlNode): Map<string, YamlNode> {
  const maps = value.items?.map(withoutTags).toReversed() ?? [value];
  return new Map(maps.flatMap(({ entries }) => [...(entries ?? failAt(key, 'has a << that is not followed by maps'))]));
}

/** Lays a map's own value over one from `<<`. Compose records the tags of both, and takes out a `!reset`, before it merges. */
function overMerged(merged: YamlNode | undefined, own: YamlNode): YamlNode {
  if (!merged) return own;
  if (own.tag === '!reset') return merged.tag === '!reset' ? own : { ...merged, tag: '!override' };
  return isReplacing(merged) ? { ...own, tag: '!override' } : { ...own, shadowed: merged };
}

function checkKey(key: YamlNode, earlier: ReadonlySet<string>): void {
  if (earlier.has(key.text!)) failAt(key, 'repeats a key, which Compose refuses');
  if (isNull(key) || nonStringText(key) !== undefined)
    failAt(key, 'has a key that is not text, which Compose refuses; put it in quotes');
}

/**
 * The documents, as a platform reads them. Kubernetes skips empty ones, and lets a later key replace an earlier one,
 * even through `<<`. Compose refuses a repeated key, and lets a map's own keys beat merged ones.
 */
export function* readDocuments(text: string, file: string, platform: 'compose' | 'kubernetes'): Generator<YamlNode> {
  const { isAlias, isMap, isSeq } = loadYaml();
  const anchors = new Map<string, YamlNode>();
  let expansion = 0;
  let overrides = 0;
  let lineAt: (offset: number) => number;

  function resolveAlias(anchor: string, line: number): YamlNode {
    // The message does not name the alias, which may be a password that starts with *.
    const cause = 'has an alias with no finished anchor before it; put a value that starts with * in quotes';
    const node = anchors.get(anchor) ?? failAt({ file, line }, cause);
    expansion += node.weight;
    if (expansion <= MAX_EXPANSION) return node;
    return fileFailure(file)('file-too-large', 'expands to more than a million values through aliases', line);
  }

  function entriesOf(map: Yaml.YAMLMap): Map<string, YamlNode> {
    const entries = new Map<string, YamlNode>();
    const own = new Set<string>();
    for (const pair of map.items) {
      const key = build(pair.key);
      const written = key.text ?? failAt(key, 'has a key that is not plain text');
      const name = platform === 'kubernetes' && key.plain ? kubernetesKey(written) : written;
      const value = build(pair.value, key.line);
      if (platform === 'compose') checkKey(key, own);
      const replacedLine = own.has(name) ? entries.get(name)?.line : undefined;
      const writtenKey = name === written ? undefined : written;
      const node = replacedLine || writtenKey ? { ...value, replacedLine, writtenKey } : value;
      if (!key.plain || name !== '<<')
        entries.set(name, platform === 'compose' ? overMerged(entries.get(name), node) : node);
      else {
        for (const [other, merged] of mergedBy(key, value)) {
          entries.set(
            other,
            platform === 'compose' && own.has(other) ? overMerged(merged, entries.get(other)!) : merged,
          );
        }
      }
      own.add(name);
    }
    return entries;
  }

  function convert(source: Yaml.ParsedNode | undefined, line: number): YamlNode {
    const { tag: written, source: scalar = '', type = 'PLAIN' } = (source ?? {}) as Partial<Yaml.Scalar>;
    // Compose does not look for tags inside an `!override`.
    const tag = overrides > (written === '!override' ? 1 : 0) ? undefined : written;
    if (isSeq(source)) {
      const items = source.items.map((item) => build(item));
      return { file, line, tag, items, ...sizeOfAll(items) };
    }
    if (isMap(source)) {
      const entries = entriesOf(source);
      return { file, line, tag, entries, ...sizeOfAll(entries.values()) };
    }
    const read =
      taggedScalar(scalar, written, type === 'PLAIN') ??
      failAt({ file, line }, 'has a value that does not fit its tag');
    return { file, line, tag, ...read, ...sizeOfText(scalar) };
  }

  /** A value in a map is reported on the line of its key. */
  function build(given: unknown, keyLine?: number): YamlNode {
    const source = (given ?? undefined) as Yaml.ParsedNode | undefined;
    const line = keyLine ?? lineAt(source?.range[0] ?? 0);
    if (isAlias(source)) return resolveAlias(source.source, line);
    const step = source?.tag === '!override' ? 1 : 0;
    overrides += step;
    const node = convert(source, line);
    overrides -= step;
    if (node.depth > MAX_NESTING) fileFailure(file)('file-too-large', TOO_DEEP, line);
    if (source?.anchor) anchors.set(source.anchor, node);
    return node;
  }

  const reader = platform === 'compose' ? 'Compose' : /^\s*[{[]/.test(text) ? undefined : 'Kubernetes';
  for (const parsed of parseDocuments(text, file, goLexer(file, reader))) {
    lineAt = (offset) => parsed.lineAt(offset);
    // kubectl and Helm split a file into documents before they parse it.
    if (platform === 'kubernetes') anchors.clear();
    const root = build(parsed.contents);
    if (platform === 'compose' ? parsed.contents : !isNull(root)) yield root;
  }
}
