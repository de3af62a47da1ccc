import { MAX_NESTING } from '../support/limits.js';
import { isPlainObject } from '../support/objects.js';
import { messageOf } from '../support/wording.js';
import { insideQuotes } from './convert.js';
import { freshCopy } from './copies.js';
import { attempt, Refusal, refuse, type Parser } from './parser.js';

/** The value of the type `json`. It is deeply frozen. */
export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

// This takes linear time only on valid JSON, where every string is closed.
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|-?\d[\d.e+-]*/gi;

export class MalformedJson extends Refusal {
  /** `statement` says that the JSON is malformed, and where. */
  constructor(readonly statement: string) {
    super(
      `${statement}. It needs double quotes, which a shell may have removed, and takes no comments or trailing commas`,
    );
  }
}

function parseSyntax(text: string): Json {
  try {
    return JSON.parse(text) as Json;
  } catch (error) {
    // Only the position is kept, since the message quotes the text.
    const position = /at position (\d+)/.exec(messageOf(error).slice(-60))?.[1];
    throw new MalformedJson(
      `The JSON is malformed${position === undefined ? '' : ` at character ${Number(position) + 1}`}`,
    );
  }
}

function checkExact(number: string): void {
  const value = Number(number);
  const rounded = /^-?\d+$/.test(number) && !Number.isSafeInteger(value) && String(value) !== number;
  if (rounded || !Number.isFinite(value)) refuse('A number in it is too large to be exact: write it as a string');
}

/** With `itemsAsText`, a number directly inside the outer array or object keeps its digits, as a string. */
export function parseJson(text: string, itemsAsText = false): Json {
  const value = parseSyntax(text);
  let depth = 0;
  const rewritten = text.replace(TOKEN, (token) => {
    if (token === '[' || token === '{') {
      if (++depth > MAX_NESTING) refuse(`It nests deeper than ${MAX_NESTING} levels`);
    } else if (token === ']' || token === '}') {
      depth--;
    } else if (!token.startsWith('"')) {
      if (itemsAsText && depth === 1) return `"${token}"`;
      checkExact(token);
    }
    return token;
  });
  return rewritten.length === text.length ? value : parseSyntax(rewritten);
}

function isJson(value: unknown, depth = 0): boolean {
  if (Array.isArray(value) || isPlainObject(value)) {
    return depth < MAX_NESTING && Object.values(value).every((item) => isJson(item, depth + 1));
  }
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

function isWellFormed(text: string): boolean {
  return !(attempt(() => parseSyntax(text)) instanceof Refusal);
}

export const jsonParser: Parser<Json> = {
  name: 'json',
  bounds: 'any',
  expected: () => 'JSON',
  clean(text) {
    const trimmed = text.trim();
    const inside = insideQuotes(trimmed);
    return inside === undefined || isWellFormed(trimmed) ? trimmed : inside;
  },
  parse: (text) => freshCopy(parseJson(text)) as Json,
  warning: (text) =>
    /^\s*"(?:\[(?:\{?\\"|\d)|\{\\")/.test(text) && isWellFormed(text) && isWellFormed(parseSyntax(text) as string)
      ? [
          'is JSON inside a JSON string, so its value is that string',
          "Encode it once. If it is meant, use the type 'string'",
        ]
      : undefined,
  dump: (value) => JSON.stringify(value),
  // A default that is JSON text, or starts like it, is parsed. Any other string is taken as the value.
  accepts: (value) => (typeof value === 'string' ? !/^\s*[[{]/.test(value) && !isWellFormed(value) : isJson(value)),
};
