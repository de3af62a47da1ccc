import { rule } from '../settings/options.js';
import { missingValueWarning, freeTextWarning } from './common-mistakes.js';
import type { Parser } from './parser.js';

/** While it infers a schema, TypeScript checks a spec such as `'port'` against these options. That string has a `trim`. */
type StringMethod = string['trim'];

/** The options of `string`. */
export interface StringOptions {
  /** `true` strips the white space around the text. `false` keeps it, and turns off the warnings about it. */
  readonly trim?: boolean | undefined | StringMethod;
}

export const stringParser: Parser<string, StringOptions> = {
  name: 'string',
  options: { trim: rule.boolean },
  zero: '',
  bounds: 'character',
  expected: () => 'text',
  clean: (text, options) => (options?.trim ? text.trim() : text),
  parse: (text) => text,
  warning(text, { trim }) {
    if (trim === undefined && /^[^\r\n]+(?:\r?\n|\r)$/.test(text) && text.trim()) {
      return [
        'ends in a line break, as echo without -n leaves one',
        'Set trim: true to drop it, or trim: false to keep it',
      ];
    }
    return trim === false ? undefined : missingValueWarning(text, 'If it is meant, set trim: false');
  },
  dump: (value) => value,
  accepts: (value) => typeof value === 'string',
};

export const symbolParser: Parser<symbol> = {
  name: 'symbol',
  expected: () => 'a name',
  parse: (text) => Symbol.for(text),
  warning: freeTextWarning,
  dump: (value) => value.description ?? '',
  accepts: (value) => typeof value === 'symbol',
};
