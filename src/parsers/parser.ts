import type { OptionRules, Options } from '../settings/options.js';
import type { Source } from '../sources/source.js';
import type { ValueWarning } from './common-mistakes.js';

/** Converts text to the values of one type, and back. Every front end finds these in the registry. */
export interface Parser<Value = unknown, Given extends object = Options> {
  readonly name: string;
  /** The type's own options. `'any'` is for a custom type that does not list them. */
  readonly options?: OptionRules | 'any';
  /** Defined by the program, so its values may be of any class. */
  readonly isCustom?: boolean;
  /** What `parse` and `register` give for an unset variable. */
  readonly zero?: Value;
  /** What `min` and `max` bound: the value, a length in this unit, or for `'any'` whichever the value has. */
  readonly bounds?: 'number' | 'date' | 'version' | 'character' | 'item' | 'byte' | 'any';
  /** Whether a custom type may have its own meaning for `min`, `max`, `pattern` or `ignoreCase`. */
  claims?(option: string, spec?: Options): boolean;
  /** For a custom type that does not list its options: what is known of the ones that its `parse` uses. */
  readonly optionUse?: OptionUse;
  /** Completes "expected …". */
  expected(options: Given): string;
  /** Strips what deployment tools add around a value. The default strips white space and one pair of quotes. */
  clean?(text: string, options?: Given): string;
  /** Throws a `Refusal` when the text is not a value. */
  parse(text: string, options: Given, source: Source): Value;
  /** The value of an unset variable, for a validator that has a default of its own. Throws a `Refusal` if it has none. */
  parseUnset?(): unknown;
  /** Why text that `parse` accepted is probably not meant. It gets the text before `clean`. */
  warning?(text: string, options: Given): ValueWarning | undefined;
  /** Whether the text decodes to something that is secret under any name, such as a private key. */
  isSecret?(text: string, options: Given): boolean;
  dump(value: Value, options: Given, source: Source): string;
  /** Whether a JavaScript value, such as a default, is already of this type. If not, a string is parsed. */
  accepts(value: unknown, options: Given, source: Source): boolean;
  /** Whether the same text can give another value later: it depends on the clock, the disk or users' code. */
  isVolatile?(options: Given): boolean;
}

export interface OptionUse {
  /** Whether `parse` declares a parameter for the options. One with a default value does not count. */
  readonly hasParameter: boolean;
  /** The options that the latest call of `parse` read. */
  readonly read: ReadonlySet<string>;
}

/**
 * Why a text is not a value. `hint` never quotes the text, so it is safe to show for a secret. `detail` comes from
 * code that may quote it, and is dropped for a secret.
 */
export class Refusal extends Error {
  constructor(
    readonly hint?: string,
    readonly detail?: string,
  ) {
    super(hint);
  }
}

export function refuse(hint?: string, detail?: string): never {
  throw new Refusal(hint, detail);
}

/** Runs a conversion, and returns a `Refusal` in place of throwing it. */
export function attempt<Result>(convert: () => Result): Result | Refusal {
  try {
    return convert();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** A parser for a type whose values are strings of some form. */
export function textParser<Given extends object = Options>(
  name: string,
  expected: string,
  parse: (text: string, options: Given) => string,
): Parser<string, Given> {
  return { name, bounds: 'character', expected: () => expected, parse, dump: (value) => value, accepts: () => false };
}
