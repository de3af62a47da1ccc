import { rule } from '../settings/options.js';
import { currentSettings } from '../settings/settings.js';
import type { Source } from '../sources/source.js';
import { oneOf } from '../support/wording.js';
import { trimAndUnquote } from './convert.js';
import { freeTextWarning } from './common-mistakes.js';
import { attempt, refuse, type Parser } from './parser.js';

/** The options of `boolean`. */
export interface BooleanOptions {
  /** Words that mean true, in any letter case. Replaces the configured or built-in list. */
  readonly truthy?: readonly string[];
  /** Words that mean false, in any letter case. Replaces the configured or built-in list. */
  readonly falsey?: readonly string[];
}

type Kind = keyof BooleanOptions;

const BUILT_IN = {
  truthy: ['true', 'yes', 'on', 'enabled', 'enable', 'allow', 't', 'y', '1', 'ok', 'okay'],
  falsey: ['false', 'no', 'off', 'disabled', 'disable', 'deny', 'f', 'n', '0', 'nope'],
};
const LIST_VARIABLES = { truthy: 'ENVIRONMENT_HELPERS_TRUTHY_STRINGS', falsey: 'ENVIRONMENT_HELPERS_FALSEY_STRINGS' };

interface WordList {
  readonly words: readonly string[];
  /** From 3 down to 0: the spec's list, `configure`'s, a variable's, the built-in one. */
  readonly priority: number;
}

function normalise(word: string): string {
  return word.trim().toLowerCase();
}

function wordList(kind: Kind, options: BooleanOptions, source: Source): WordList {
  const given = options[kind] ?? currentSettings()[kind];
  if (given) return { words: given.map(normalise), priority: options[kind] ? 3 : 2 };
  const listed = source.get(LIST_VARIABLES[kind]);
  const words = listed ? trimAndUnquote(listed).split(',').map(normalise).filter(Boolean) : [];
  return words.length > 0 ? { words, priority: 1 } : { words: BUILT_IN[kind], priority: 0 };
}

/** If a word is in both lists, the list with the higher priority decides. */
function meaningOf(text: string, options: BooleanOptions, source: Source): boolean | undefined {
  const word = normalise(text);
  const truthy = wordList('truthy', options, source);
  const falsey = wordList('falsey', options, source);
  if (!truthy.words.includes(word)) return falsey.words.includes(word) ? false : undefined;
  if (!falsey.words.includes(word)) return true;
  if (truthy.priority === falsey.priority) refuse('The word is in both the truthy and the falsey list');
  return truthy.priority > falsey.priority;
}

export function isFalsey(text: string, options: BooleanOptions, source: Source): boolean {
  return attempt(() => meaningOf(text, options, source)) === false;
}

function refuseWord(options: BooleanOptions, source: Source): never {
  const firstWords = (kind: Kind): string => oneOf(wordList(kind, options, source).words.slice(0, 3)) || 'nothing';
  return refuse(`Write ${firstWords('truthy')} to turn it on, and ${firstWords('falsey')} to turn it off`);
}

function wordFor(value: boolean, options: BooleanOptions, source: Source): string {
  const { words } = wordList(value ? 'truthy' : 'falsey', options, source);
  return words.find((word) => meaningOf(word, options, source) === value) ?? refuse('No word stands for this value');
}

export const booleanParser: Parser<boolean, BooleanOptions> = {
  name: 'boolean',
  options: { truthy: rule.texts, falsey: rule.texts },
  zero: false,
  expected: () => 'a boolean',
  parse: (text, options, source) => meaningOf(text, options, source) ?? refuseWord(options, source),
  dump: wordFor,
  accepts: (value) => typeof value === 'boolean',
};

export const stringUnlessFalseyParser: Parser<string | false, BooleanOptions> = {
  name: 'stringUnlessFalsey',
  bounds: 'character',
  options: { falsey: rule.texts },
  zero: false,
  expected: () => 'text, or a word that means false',
  parse: (text, options, source) => (isFalsey(text, options, source) ? false : text),
  warning: freeTextWarning,
  dump: (value, options, source) => (value === false ? wordFor(false, options, source) : value),
  accepts: (value) => value === false,
};
