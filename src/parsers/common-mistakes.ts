// The ways in which text of any type goes wrong on its way to a process, and the warnings that several parsers share.
import { trimAndUnquote } from './convert.js';

/** Why valid text is probably not meant, and how to say that it is. Neither sentence quotes the text. */
export type ValueWarning = readonly [problem: string, hint: string];

export const CONTROL_CHARACTER = /[^ -\uffff]/;

/** A soft hyphen, a zero-width character or a direction mark. */
export const INVISIBLE_CHARACTER = /[\u00ad\u061c\u180e\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]/;

/** What JavaScript and Go templates write for a value that is missing, or is not text. */
export const MISSING_VALUE = /^(?:undefined|null|NaN|\[object \w+\]|<no value>|<nil>)$/;

const TRAILING_COMMENT = /\s#+(?:\s|$)|^[^#]*[^\s,;#]\s+#(?!\d|(?:[\da-f]{3}){1,2}\b|\S+\s+#\S)/i;

const PLACEHOLDER =
  /\$\{\w[^{}]{0,200}\}|\$\(\w[^()]{0,200}\)|\{\{[^{}]{1,200}\}\}|(?<![^/:=])\$[A-Z_][A-Z\d_]*(?![^/:@&?;"'])|^%[A-Za-z_]\w{2,}%/;

/** Whether white space and a # start a comment. They do not in `Track #1`, `solid #fff` or `#general, #random`. */
export function hasTrailingComment(text: string): boolean {
  return text.includes('#') && TRAILING_COMMENT.test(text);
}

/** The first `${NAME}`, `$(NAME)`, `{{name}}`, `$NAME` or `%NAME%` in a text. */
export function findPlaceholder(text: string): string | undefined {
  return /[$%{]/.test(text) ? PLACEHOLDER.exec(text)?.[0] : undefined;
}

export const QUOTE_IT = 'If it is meant, make quotes around it part of the value';

export const COMMENT_WARNING: ValueWarning = [
  'ends in a comment, which docker --env-file and systemd keep',
  `Give the comment a line of its own. ${QUOTE_IT}`,
];

export const LINE_BREAK_WARNING: ValueWarning = [
  'has a line break inside an item',
  'Write the delimiter between the lines. If it is meant, write JSON',
];

export function isQuoted(text: string): boolean {
  return trimAndUnquote(text) !== text.trim();
}

export function missingValueWarning(text: string, ifMeant = QUOTE_IT): ValueWarning | undefined {
  return MISSING_VALUE.test(text.trim())
    ? ['holds what a program writes for a value that it does not have', `Unset the variable instead. ${ifMeant}`]
    : undefined;
}

/** For a type that accepts almost any text, and so would take a comment for part of the value. */
export function freeTextWarning(text: string): ValueWarning | undefined {
  return hasTrailingComment(text) && !isQuoted(text) ? COMMENT_WARNING : missingValueWarning(text);
}

export function placeholderWarning(text: string, ifMeant: string): ValueWarning | undefined {
  return findPlaceholder(text) ? ['holds a placeholder that nothing expanded', ifMeant] : undefined;
}
