import { MAX_NESTING } from '../../support/limits.js';

/** A value of a .env file, as text and references. */
export type Template = readonly (string | Reference)[];

export interface Reference {
  readonly name: string;
  /** `$NAME`, with no braces. */
  readonly isBare?: boolean;
  /** A colon before the operator: an empty variable counts as unset. */
  readonly emptyIsUnset?: boolean;
  readonly operator?: '-' | '+' | '?';
  /** What follows the operator: parsed, and as it was typed. */
  readonly operand?: Template;
  readonly operandText?: string;
}

// A lone $_ is no reference, because passwords hold it by chance and every shell sets that variable.
const TOKEN = /\\\$|\$([A-Za-z]\w*|_\w+)|\$\{(?:([\w.]+)(?:\}|(:?)([-+?])))?|[{}]/g;

/** Calls `refuse` with the rest of a sentence about the variable. */
export function parseTemplate(text: string, refuse: (problem: string) => never): Template {
  let at = 0;

  /** Reads to the end of the text or, within a reference, past its closing brace. */
  function readParts(depth: number): Template {
    if (depth > MAX_NESTING) refuse(`nests references deeper than the limit of ${MAX_NESTING} levels`);
    const parts: (string | Reference)[] = [];
    for (let openBraces = 0; ;) {
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(text);
      if (!match) return depth === 0 ? [...parts, text.slice(at)] : refuse('has a ${ that is not closed');
      const [token, bare, name, colon, operator] = match;
      if (match.index > at) parts.push(text.slice(at, match.index));
      const start = (at = TOKEN.lastIndex);
      if (bare) {
        parts.push({ name: bare, isBare: true });
      } else if (name && operator) {
        const operand = readParts(depth + 1);
        const operandText = text.slice(start, at - 1);
        parts.push({
          name,
          emptyIsUnset: colon === ':',
          operator: operator as Reference['operator'],
          operand,
          operandText,
        });
      } else if (name) {
        parts.push({ name });
      } else if (token === '${') {
        refuse('has a ${ that starts no reference such as ${NAME} or ${NAME:-default}');
      } else {
        // Braces pair up, so that a default may be JSON.
        if (token === '{') openBraces++;
        if (token === '}' && openBraces-- === 0 && depth > 0) return parts;
        parts.push(token.slice(-1));
      }
    }
  }

  return readParts(0);
}
