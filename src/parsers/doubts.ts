import { trimAndUnquote } from './convert.js';

/** Why valid text is probably not meant, and how to say that it is. Neither quotes the text. */
export type Doubt = readonly [problem: string, hint: string];

export const CONTROL = /[^ -\uffff]/;

export const PLACEHOLDER = /\$\{[a-z_][^{}]{0,200}\}|\$\([a-z_][\w.-]{0,200}\)|\{\{[^{}]{1,200}\}\}/i;

/** What JavaScript and Go templates write for a value that is not text, or not there. */
export const WRONG_ASSIGNMENT = /^(?:undefined|null|NaN|\[object \w+\]|<no value>|<nil>)$/;

export const QUOTE_IT = 'If it is meant, make quotes around it part of the value';

export const COMMENT: Doubt = [
  'ends in a comment, which docker --env-file and systemd keep',
  `Give the comment a line of its own. ${QUOTE_IT}`,
];

export const LINE_BREAK: Doubt = [
  'has a line break inside an item',
  'Write the delimiter between the lines. If it is meant, write JSON',
];

export function isQuoted(text: string): boolean {
  return trimAndUnquote(text) !== text.trim();
}

export function doubtAssignment(text: string, silencer = QUOTE_IT): Doubt | undefined {
  return WRONG_ASSIGNMENT.test(text.trim())
    ? ['holds what a program writes for a value that it does not have', `Unset the variable instead. ${silencer}`]
    : undefined;
}

/** For text that has no form of its own to give a comment away. */
export function doubtFreeText(text: string): Doubt | undefined {
  // Not `#general, #random` or `Track #1`.
  return /\s#(?:\s|$)|^[^#]*[^\s,;#]\s+#[a-z][^#]*$/i.test(text) && !isQuoted(text) ? COMMENT : doubtAssignment(text);
}

export function doubtPlaceholder(text: string, silencer: string): Doubt | undefined {
  return PLACEHOLDER.test(text) || /(?:^|[/:=])\$[A-Z][A-Z\d_]+(?:[/:@&?;"']|$)|^%[A-Za-z_]{3,}%/.test(text)
    ? ['holds a placeholder that nothing expanded', silencer]
    : undefined;
}
