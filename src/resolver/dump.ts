import { fail } from '../errors/errors.js';
import type { Source } from '../sources/source.js';
import { coerceValue, dumpValue } from '../parsers/convert.js';
import { attempt, Refusal } from '../parsers/type.js';
import type { Variable } from './spec.js';

export function refuseValue({ name, type, options }: Variable, hint: string | undefined): never {
  return fail({
    code: 'invalid',
    variable: name,
    problem: 'cannot be written as text',
    expected: type.expected(options),
    hint,
  });
}

/** The text of a value of the variable's type. A string that is not such a value is parsed first. */
export function dumpFor(variable: Variable, value: unknown, source: Source): string {
  const { type, options } = variable;
  const parsesAsItself = (text: string): boolean => attempt(() => type.parse(text, options, source)) === text;
  const takesAnyString = type.name === 'json' || (type.name === 'base64' && options.encoding !== undefined);
  const isValue = type.isCustom || (typeof value === 'string' && (takesAnyString || parsesAsItself(value)));
  const text = attempt(() =>
    dumpValue(type, isValue ? value : coerceValue(type, value, options, source), options, source),
  );
  return text instanceof Refusal ? refuseValue(variable, text.hint) : text;
}
