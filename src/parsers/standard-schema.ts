import { failDefinition } from '../errors/errors.js';
import { tagOf } from '../support/objects.js';
import { messageOf } from '../support/wording.js';
import { attempt, Refusal, refuse, type Parser } from './parser.js';

type Verdict<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string }[] };

/**
 * A validator that can serve as a type: the part of Standard Schema, version 1, that envish uses. zod, valibot and
 * arktype implement it.
 *
 * @example
 * defineSchema({ RATIO: z.coerce.number().max(1) });
 */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => Verdict<Output> | Promise<Verdict<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as Partial<StandardSchema> | undefined)?.['~standard']?.validate === 'function';
}

/** Users' code is called synchronously. A promise from it is a mistake, whose rejection must not go unhandled. */
export function refusePromise<Result>(result: Result | Promise<Result>, what: string, variable: string): Result {
  if (typeof (result as Partial<Promise<Result>> | undefined)?.then !== 'function') return result as Result;
  (result as Promise<Result>).then(undefined, () => undefined);
  return failDefinition(`has an asynchronous ${what}, and configuration is read synchronously`, variable);
}

/** The best guess at text for a value whose type has no `dump`. It refuses one that has a cycle, such as a client. */
export function dumpByGuess(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  const isData =
    typeof value === 'object' && (value?.toString ?? Object.prototype.toString) === Object.prototype.toString;
  try {
    return isData || Array.isArray(value) ? JSON.stringify(value) : String(value);
  } catch {
    return refuse('JSON cannot hold it');
  }
}

/** The same for a report, which must have some text for any value. */
export function guessText(value: unknown): string {
  const text = attempt(() => dumpByGuess(value));
  return text instanceof Refusal ? `[${tagOf(value)}]` : text;
}

/** When a transform throws, zod retries asynchronously and returns a promise. Its safeParse throws the real error. */
function rethrowFromZod(schema: StandardSchema, input: unknown, verdict: Promise<unknown>): void {
  verdict.then(undefined, () => undefined);
  try {
    (schema as { safeParse?(input: unknown): unknown }).safeParse?.(input);
  } catch (error) {
    if (!/synchronous parse/i.test(messageOf(error))) throw error;
  }
}

export function standardSchemaParser(schema: StandardSchema, variable: string): Parser {
  const standard = schema['~standard'];
  // valibot marks an asynchronous schema. Other libraries show it only by returning a promise.
  if ('async' in schema && schema.async === true) refusePromise(Promise.resolve(), 'schema', variable);

  function validate(input: unknown): unknown {
    let verdict;
    try {
      verdict = standard.validate(input);
      if ('then' in verdict) rethrowFromZod(schema, input, verdict);
    } catch (error) {
      refuse(undefined, messageOf(error));
    }
    verdict = refusePromise(verdict, 'schema', variable);
    return verdict.issues ? refuse(undefined, verdict.issues.map((issue) => issue.message).join('; ')) : verdict.value;
  }

  const passes = (input: unknown): boolean => !(attempt(() => validate(input)) instanceof Refusal);
  return {
    name: standard.vendor,
    isCustom: true,
    bounds: 'any',
    expected: () => `text that its ${standard.vendor} schema accepts`,
    parse: validate,
    parseUnset: () => validate(undefined),
    dump: dumpByGuess,
    // A schema can only check an input, so a default is accepted if it, or its text, is a valid input.
    accepts: (value) =>
      typeof value !== 'string' &&
      [value, guessText(value), ...(Array.isArray(value) || value instanceof Date ? [String(value)] : [])].some(passes),
    isVolatile: () => true,
  };
}
