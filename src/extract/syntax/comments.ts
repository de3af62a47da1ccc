import { babelFields } from './nodes.js';
import type { NodeInFrame } from '../interpreter/values.js';

const MAX_LENGTH = 1000;
const DIRECTIVE_OR_CODE =
  /^(?:@|eslint|prettier|biome|TODO|FIXME|[A-Z][A-Z\d_]*(?:\s*=|: \w+[.(])|(?:const|let|var) \S+ =)/;
const RULER = /[-=#*~_\u2013\u2014\u2500-\u259f]{3}/;
const MAX_HEADING_WORDS = 6;
const HEADING_ENDING =
  /^(?:settings?|config(?:uration)?s?|options|variables|vars|section|credentials|keys|setup|related)$/i;
const SENTENCE_WORD =
  /\b(?:the|an?|to|for|of|in|on|if|is|how|where|what|when|your|optional|required|set|use|enable|disable)\b|\.$|:\/\//i;

/** Whether a comment line names a section, as `# Database` and `# Mail settings` do, and so describes no variable. */
function isHeading(line: string, isLikely: boolean): boolean {
  if (/^\[.*\]$/.test(line)) return true;
  const words = line.match(/[\p{L}\d][\p{L}\d.'/-]*/gu) ?? [];
  if (words.length === 0 || words.length > MAX_HEADING_WORDS || SENTENCE_WORD.test(line)) return false;
  const isShort = words.length <= (isLikely ? 4 : 1);
  return isShort || HEADING_ENDING.test(words.at(-1)!) || !/\p{Ll}/u.test(line);
}

/** A comment's lines as one text, without headings, directives or code. `mayHead`: it stands above several variables. */
export function descriptionFrom(lines: readonly string[], mayHead = false): string | undefined {
  const trimmed = lines.map((line) => line.trim());
  const prose = trimmed
    .slice(trimmed.findLastIndex((line) => RULER.test(line)) + 1)
    .filter((line) => line && !DIRECTIVE_OR_CODE.test(line));
  if (prose[0] && isHeading(prose[0], mayHead)) prose.shift();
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
