import type * as Yaml from 'yaml';
import { failureIn } from '../../../sources/text-file.js';
import { MAX_NESTING } from '../../../support/limits.js';
import { loadYaml, parseDocuments, TOO_DEEP } from '../../../yaml/syntax.js';
import { MAX_EXPANSION, sizeOfAll, sizeOfText } from '../../../yaml/tree.js';
import { failAt, isNull, type Node, oneOrMore } from './nodes.js';

type Step = (this: { indentNext: number }) => Generator<string, unknown>;

/** Go's readers take any indentation inside quotes and brackets. The library has no option for that. */
function lenientLexer(): Yaml.Lexer {
  const lexer = new (loadYaml().Lexer)();
  for (const name of ['parseQuotedScalar', 'parseFlowCollection']) {
    const step = Reflect.get(lexer, name) as Step;
    const unindented: Step = function* () {
      const { indentNext } = this;
      this.indentNext = 0;
      const next = yield* step.call(this);
      this.indentNext = indentNext;
      return next;
    };
    Reflect.set(lexer, name, unindented);
  }
  return lexer;
}

/**
 * The documents that are not empty, as a platform reads them. For Kubernetes a later key replaces an earlier one,
 * even through `<<`. Compose refuses a repeated key, and lets a map's own keys beat merged ones.
 */
export function* readDocuments(text: string, file: string, platform: 'compose' | 'kubernetes'): Generator<Node> {
  const { isAlias, isMap, isSeq } = loadYaml();
  const anchors = new Map<string, Node>();
  let expansion = 0;
  let lineAt: (offset: number) => number;

  function follow(anchor: string, line: number): Node {
    // The alias goes unnamed: it may be a password that starts with *.
    const cause = 'has an alias with no finished anchor before it; put a value that starts with * in quotes';
    const node = anchors.get(anchor) ?? failAt({ file, line }, cause);
    expansion += node.weight;
    if (expansion <= MAX_EXPANSION) return node;
    return failureIn(file)('file-too-large', 'expands to more than a million values through aliases', line);
  }

  function entriesOf(map: Yaml.YAMLMap): Map<string, Node> {
    const entries = new Map<string, Node>();
    const own = new Set<string>();
    for (const pair of map.items) {
      const key = build(pair.key);
      const name = key.text ?? failAt(key, 'has a key that is not plain text');
      const value = build(pair.value, key.line);
      if (platform === 'compose' && own.has(name)) failAt(key, 'repeats a key, which Compose refuses');
      const replacedLine = own.has(name) ? entries.get(name)?.line : undefined;
      if (!key.plain || name !== '<<') entries.set(name, replacedLine ? { ...value, replacedLine } : value);
      else {
        for (const merged of oneOrMore(value).toReversed()) {
          for (const [other, node] of merged.entries ?? failAt(key, 'has a << that is not followed by maps')) {
            if (platform === 'kubernetes' || !own.has(other)) entries.set(other, node);
          }
        }
      }
      own.add(name);
    }
    return entries;
  }

  function convert(source: Yaml.ParsedNode | undefined, line: number): Node {
    const { tag, source: scalar = '', type = 'PLAIN' } = (source ?? {}) as Partial<Yaml.Scalar>;
    if (isSeq(source)) {
      const items = source.items.map((item) => build(item));
      return { file, line, tag, items, ...sizeOfAll(items) };
    }
    if (isMap(source)) {
      const entries = entriesOf(source);
      return { file, line, tag, entries, ...sizeOfAll(entries.values()) };
    }
    const plain = type === 'PLAIN' && tag !== 'tag:yaml.org,2002:str';
    return { file, line, tag, text: scalar, plain, ...sizeOfText(scalar) };
  }

  /** A map's value stands on the line of its key. */
  function build(given: unknown, keyLine?: number): Node {
    const source = (given ?? undefined) as Yaml.ParsedNode | undefined;
    const line = keyLine ?? lineAt(source?.range[0] ?? 0);
    if (isAlias(source)) return follow(source.source, line);
    const node = convert(source, line);
    if (node.depth > MAX_NESTING) failureIn(file)('file-too-large', TOO_DEEP, line);
    if (source?.anchor) anchors.set(source.anchor, node);
    return node;
  }

  for (const parsed of parseDocuments(text, file, lenientLexer())) {
    lineAt = (offset) => parsed.lineAt(offset);
    // kubectl and Helm split a file into documents before they parse it.
    if (platform === 'kubernetes') anchors.clear();
    const root = build(parsed.contents);
    if (!isNull(root)) yield root;
  }
}
