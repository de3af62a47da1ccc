import { EnvError } from '../errors/errors.js';
import { type Options, rule } from '../settings/options.js';
import { messageOf } from '../support/wording.js';
import { guessText, refusePromise } from './standard-schema.js';
import { attempt, Refusal, refuse, type Parser } from './parser.js';

/**
 * What `defineType` takes.
 *
 * @example
 * defineType('percent', { expected: 'a percentage', parse: (text) => parseFloat(text) / 100 });
 */
export interface TypeDefinition<Value, Given = Options> {
  /** Gets the text, without surrounding white space and quotes, and the spec. It throws if the text is invalid. */
  readonly parse: (text: string, options: Given) => Value;
  /** Returns text that parses back to the value. With it, a default that is not text is checked too. */
  readonly dump?: (value: Value, options: Given) => string;
  /** More names for the type. */
  readonly aliases?: readonly string[];
  /** The type's zero: what `parse` and `register` give for an unset variable. */
  readonly ifUnset?: Value;
  /**
   * The names of the type's options. With this list, any other option is a `DefinitionError`. Without it, envish
   * applies `min`, `max` and `pattern` unless `parse` reads them.
   */
  readonly options?: readonly string[];
  /** Completes "expected …" in errors. */
  readonly expected?: string;
}

/** Turns what a program's own code throws into a refusal. */
export function refusing<Result>(usersCode: () => Result): Result {
  try {
    return usersCode();
  } catch (error) {
    const [issue] = error instanceof EnvError ? error.issues : [];
    if (issue?.code === 'definition') throw error;
    const fromOtherType =
      issue?.expected && [`Part of it is not ${issue.expected}`, issue.hint].filter(Boolean).join('. ');
    return refuse(undefined, fromOtherType ?? messageOf(error));
  }
}

/** A copy of a spec that adds to `read` each of its constraints that is read. */
function recordingReads(spec: Options, read: Set<string>): Options {
  const copy = { ...spec };
  for (const option of ['min', 'max', 'pattern'].filter((each) => each in spec)) {
    let value = spec[option];
    Object.defineProperty(copy, option, {
      get: () => (read.add(option), value),
      set: (next: unknown) => (value = next),
    });
  }
  return copy;
}

export function customParser(name: string, definition: TypeDefinition<unknown>): Parser {
  const { ifUnset, options, expected = `a valid ${name}` } = definition;
  const optionUse = options ? undefined : { hasParameter: definition.parse.length > 1, read: new Set<string>() };
  const parse = (text: string, given: Options): unknown => {
    const read = new Set<string>();
    try {
      const value = refusing(() => definition.parse(text, optionUse ? recordingReads(given, read) : { ...given }));
      return refusePromise(value, 'parse', `The type ${name}`) ?? (value === null ? null : refuse());
    } finally {
      if (optionUse) optionUse.read = read;
    }
  };
  const dump = (value: unknown, given: Options): string =>
    refusing(() => (definition.dump ?? guessText)(value, { ...given }));
  return {
    name,
    isCustom: true,
    bounds: 'any',
    claims: (option, spec) =>
      options?.includes(option) ??
      !(option === 'ignoreCase' && spec?.ignoreCase === true && Array.isArray(spec.fromSet)),
    optionUse,
    zero: ifUnset,
    options: options ? Object.fromEntries(options.map((option) => [option, rule.anything])) : 'any',
    expected: () => expected,
    parse,
    dump,
    accepts: (value, given) =>
      typeof value !== 'string' &&
      !(definition.dump && attempt(() => parse(dump(value, given), given)) instanceof Refusal),
    isVolatile: () => true,
  };
}
