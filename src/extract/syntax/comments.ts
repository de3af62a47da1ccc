import { babelFields } from './nodes.js';
import type { NodeInFrame } from '../interpreter/values.js';

const MAX_LENGTH = 1000;
const DIRECTIVE_OR_CODE =
  /^(?:@|eslint|prettier|biome|TODO|FIXME|[A-Z][A-Z\d_]*(?:\s*=|: \w+[.(])|(?:const|let|var) \S+ =)/;
const RULER = /[-=#*~_\u2013\u2014\u2500-\u259f]{3}/;

/** A comment's lines as one text, without tool directives or commented-out code. Headings are dropped too. */
export function descriptionFrom(lines: readonly string[]): string | undefined {
  const trimmed = lines.map((line) => line.trim());
  const prose = trimmed
    .slice(trimmed.findLastIndex((line) => RULER.test(line)) + 1)
    .filter((line) => line && !DIRECTIVE_OR_CODE.test(line));
  return (
    prose
      .join('\n')
      .replace(/(?<=\w)\n(?=[A-Z][a-z])/g, '. ')
      .replaceAll('\n', ' ') || undefined
  );
}

/** The comment that ends on the line above a node. */
export function commentAbove({ node, frame }: NodeInFrame): string | undefined {
  const { start } = babelFields(node);
  const lines = frame.source.code.slice(Math.max(0, start - MAX_LENGTH), start).split('\n');
  if (!/^\s*(?:(?:export|const|let|var)\s+)*$/.test(lines.pop() ?? '')) return undefined;
  const above = lines.slice(lines.findLastIndex((line) => !/^\s*(?:\/\/|\/?\*)/.test(line)) + 1);
  return descriptionFrom(above.map((line) => line.replace(/\*\/\s*$/, '').replace(/^\s*[/*]+/, '')));
}
