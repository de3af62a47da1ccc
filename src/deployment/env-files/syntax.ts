import type { FilePlace } from '../../internal.js';
import { type Finding, warning } from '../findings.js';

/** One assignment in a file. With neither `text` nor `template` it is a bare name, which is inherited. */
export interface Assignment {
  readonly name: string;
  readonly place: FilePlace;
  readonly text?: string;
  /** Text that Compose has yet to interpolate. */
  readonly template?: string;
  readonly findings?: readonly Finding[];
}

/** Throws where the tool refuses the file, and calls `warn` for a line that the tool passes over. */
export type Parser = (text: string, file: string, warn: (finding: Finding) => void) => Assignment[];

/** Splits `NAME=value` at its first `=`. */
export function splitAssignment(text: string): [name: string, value?: string] {
  const [name = '', value] = text.split(/=(.*)/s, 2);
  return [name, value];
}

/** A wrapped secret's last line can look like an assignment. Its name is not in UPPER_CASE, or its value is padding. */
export function mayBeSecretFragment({ name, text, template }: Assignment): boolean {
  const isWord = (word: string): boolean => /^[A-Z]{0,15}(?:\d{1,4}[A-Z]?)?$/.test(word);
  return !name.split('_').every(isWord) || /^=+["'\s]*$/.test(text ?? template ?? '');
}

export function keptCommentWarning(place: FilePlace, tool: string): Finding {
  return warning(place, `has a # that ${tool} keeps in the value`, 'Put a comment on a line of its own');
}

// What Go takes for white space. Unlike `\s`, it has U+0085 and lacks the byte-order mark.
const GO_SPACE = /[^\S\ufeff]|\x85/;

export function trimStart(text: string): string {
  let start = 0;
  while (GO_SPACE.test(text.charAt(start))) start++;
  return text.slice(start);
}

export function trimEnd(text: string): string {
  let end = text.length;
  while (GO_SPACE.test(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

/** Takes a text apart from left to right, and counts its lines. */
export class Scanner {
  #offset = 0;
  line = 1;

  constructor(readonly text: string) {}

  get done(): boolean {
    return this.#offset >= this.text.length;
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.#offset;
    return pattern.test(this.text);
  }

  /** The text that a sticky pattern matches here, or nothing. */
  peek(pattern: RegExp): string {
    pattern.lastIndex = this.#offset;
    return pattern.exec(this.text)?.[0] ?? '';
  }

  take(pattern: RegExp): string {
    const taken = this.peek(pattern);
    this.#offset += taken.length;
    for (let at = taken.indexOf('\n'); at >= 0; at = taken.indexOf('\n', at + 1)) this.line++;
    return taken;
  }
}
