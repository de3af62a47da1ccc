import { fail } from '../errors/errors.js';
import type { Source } from '../sources/source.js';
import { coerceValue, dumpValue } from '../parsers/convert.js';
import { attempt, Refusal } from '../parsers/parser.js';
import type { Variable } from './spec.js';

export function refuseValue({ name, parser, options }: Variable, hint: string | undefined): never {
  return fail({
    code: 'invalid',
    variable: name,
    problem: 'cannot be written as text',
    expected: parser.expected(options),
    hint,
  });
}

/** The text of a value of the variable's type. A string that is not such a value is parsed first. */
export function dumpFor(variable: Variable, value: unknown, source: Source): string {
  const { parser, options } = variable;
  const parsesAsItself = (text: string): boolean => attempt(() => parser.parse(text, options, source)) === text;
  const takesAnyString = parser.name === 'json' || (parser.name === 'base64' && options.encoding !== undefined);
  const isValue = parser.isCustom || (typeof value === 'string' && (takesAnyString || parsesAsItself(value)));
  const text = attempt(() =>
    dumpValue(parser, isValue ? value : coerceValue(parser, value, options, source), options, source),
  );
  return text instanceof Refusal ? refuseValue(variable, text.hint) : text;
}
