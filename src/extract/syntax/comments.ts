import { babelFields } from './nodes.js';
import type { NodeInFrame } from '../interpreter/values.js';

const MAX_LENGTH = 1000;
const DIRECTIVE_OR_CODE =
  /^(?:@|eslint|prettier|biome|TODO|FIXME|[A-Z][A-Z\d_]*(?:\s*=|: \w+[.(])|(?:const|let|var) \S+ =)/;
const RULER = /[-=#*~_\u2013\u2014\u2500-\u259f]{3}/;
const MAX_HEADING_WORDS = 6;
const HEADING_ENDING =
  /^(?:settings?|config(?:uration)?s?|options|variables|vars|section|credentials|keys|setup|related|services|flags|providers|integrations|urls|secrets)$/i;
const SENTENCE_WORD =
  /\b(?:the|an?|to|for|of|in|on|if|is|how|where|what|when|your|optional|required|set|use|enable|disable)\b|\.$|:\/\//i;

/** A line about the file or about several variables, or one that only stands in for a value. */
export const NO_DESCRIPTION =
  /\b(?:copy|rename|duplicate)\b.*(?:this file|\.env\b)|^this (?:file|is an? (?:example|sample|template))\b|\b(?:these|below|following) (?:env\w* )?(?:variables|vars|settings|values)\b|^(?:put|paste|add|insert|enter|your)\b.{0,30} here\W*$|^\W*(?:optional|required)\W*$/i;
/** A line that ends in such a word, or is this long, was wrapped in mid-sentence. */
const WRAPPED_LINE = /\b(?:the|an?|to|for|of|in|on|by|at|with|from|and|or|as|like|your)$|^.{65}/i;
const MAX_DESCRIPTION_LENGTH = 200;

function joinLines(lines: readonly string[]): string {
  const endsSentence = (line: string, next = ''): boolean =>
    /\w$/.test(line) && /^[A-Z][a-z]/.test(next) && !WRAPPED_LINE.test(line);
  return lines.map((line, index) => (endsSentence(line, lines[index + 1]) ? `${line}.` : line)).join(' ');
}

/** As many whole sentences as fit, and always the first. */
function leadingSentences(text: string): string {
  if (text.length <= MAX_DESCRIPTION_LENGTH) return text;
  const ends = [...text.matchAll(/(?<!\b(?:e\.g|i\.e|etc))[.!?](?= [A-Z"])/g)].map(({ index }) => index + 1);
  return text.slice(0, ends.findLast((end) => end <= MAX_DESCRIPTION_LENGTH) ?? ends[0]);
}

/** Whether a comment line names a section, as `# Database` and `# Mail settings` do, and so describes no variable. */
function isHeading(line: string, isLikely: boolean): boolean {
  if (/^\[.*\]$|^\d+[.)] \S+(?: \S+){0,3}$/.test(line)) return true;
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
  const sentences = joinLines(prose).split(/(?<=[.!?]) (?=[A-Z])/);
  return leadingSentences(sentences.filter((sentence) => !NO_DESCRIPTION.test(sentence)).join(' ')) || undefined;
}

/** The comment that ends on the line above a node. */
export function commentAbove({ node, frame }: NodeInFrame): string | undefined {
  const { start } = babelFields(node);
  const lines = frame.source.code.slice(Math.max(0, start - MAX_LENGTH), start).split('\n');
  if (!/^\s*(?:(?:export|const|let|var)\s+)*$/.test(lines.pop() ?? '')) return undefined;
  const above = lines.slice(lines.findLastIndex((line) => !/^\s*(?:\/\/|\/?\*)/.test(line)) + 1);
  return descriptionFrom(above.map((line) => line.replace(/\*\/\s*$/, '').replace(/^\s*[/*]+/, '')));
}
