import { failDefinition } from '../errors/errors.js';
import { dumpFor } from '../resolver/dump.js';
import { resolve, valueOrThrow } from '../resolver/resolve.js';
import type { AnySpec, CheckedSpec, KindOf, OrText, SpecOrDraft } from '../resolver/check-types.js';
import type { SetValue, TypeOf } from '../resolver/spec-types.js';
import { compileSpec, type Variable, withValidator } from '../resolver/spec.js';
import { processSource } from '../sources/process-source.js';
import type { Source } from '../sources/source.js';
import type { Parse } from './env-types.js';

/** Any value passes beside a misspelt type, which has an error of its own. */
type DumpedValue<S> = [KindOf<TypeOf<S>>] extends ['an unknown type'] ? unknown : SetValue<TypeOf<S>, S>;

const NAME_IN_ERRORS = 'The text';

export function parseVariable(name: string, spec: unknown, source: Source, validator?: unknown): unknown {
  return valueOrThrow(resolve(withValidator(compileSpec(name, spec ?? 'string'), validator), source, 'zero'));
}

/** An error in the spec names the function, such as `parse()`. Any other error starts with `name`. */
function compileFor(functionName: string, name: string, spec: unknown, validator?: unknown): Variable {
  return { ...withValidator(compileSpec(functionName, spec ?? 'string'), validator), name };
}

/**
 * Converts text. Invalid text throws; no text, or blank text, is the default or the type's zero.
 *
 * @example
 * parse('1h30m', 'duration'); // 5400000
 * parse('1,2', { as: 'array', of: 'integer' }); // [1, 2]
 */
export const parse = ((text: unknown, spec: unknown, validator: unknown) => {
  if (typeof text !== 'string' && text !== undefined && text !== null) failDefinition('takes a string', 'parse()');
  const source: Source = {
    get: (name) => (name === NAME_IN_ERRORS ? (text ?? undefined) : processSource().get(name)),
    toObject: () => ({}),
  };
  return valueOrThrow(
    resolve(compileFor('parse()', NAME_IN_ERRORS, spec, validator), source, 'zero', 'Pass text that is not blank'),
  );
}) as Parse<string | null | undefined>;

/**
 * The text that `parse` reads back as `value`.
 *
 * @example
 * dump([1, 2], { as: 'array', of: 'integer' }); // '1,2'
 */
export function dump<const S extends AnySpec = undefined, const Draft extends AnySpec = S>(
  value: NoInfer<DumpedValue<OrText<SpecOrDraft<S, Draft>>>>,
  spec?: CheckedSpec<S, Draft>,
): string {
  return dumpFor(compileFor('dump()', 'The value', spec), value, processSource());
}
