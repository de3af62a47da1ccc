import { failDefinition } from '../errors/errors.js';
import { type OptionRules, type Options, rule } from '../settings/options.js';
import type { Source } from '../sources/source.js';
import { isBytes, isDate, isRegExp } from '../support/objects.js';
import { countOf } from '../support/wording.js';
import { cleanText, coerceValue } from '../parsers/convert.js';
import { Items, itemsOf } from '../parsers/items.js';
import { versionOrder } from '../parsers/patterns.js';
import { attempt, type OptionUse, Refusal, type Parser } from '../parsers/parser.js';

/** A compiled `min`, `max` or `pattern`. */
export interface Constraint {
  /** Follows the type in "expected …". */
  readonly rule: string;
  /** The hint for a value that breaks it. */
  readonly hint: string;
  /** `text` is what the value was parsed from. */
  holds(value: unknown, text: string): boolean;
}

export const CONSTRAINT_RULES: OptionRules = {
  min: rule.anything,
  max: rule.anything,
  pattern: { expected: 'a RegExp', accepts: isRegExp },
  ignoreCase: rule.boolean,
};

/** What `<` can compare. `undefined` for a value that has no size, such as the `false` of `stringUnlessFalsey`. */
function sizeOf(value: unknown, unit: Parser['bounds']): number | bigint | string | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (typeof value === 'string') {
    if (unit === 'version') return versionOrder(value);
    // Percent-encoding turns each byte of UTF-8 into one match.
    return (unit === 'byte' ? (encodeURI(value).match(/%..|./g) ?? []) : [...value]).length;
  }
  if (typeof value !== 'object' || value === null) return undefined;
  if (isDate(value)) return value.getTime();
  return (isBytes(value) ? value : itemsOf(value)).length;
}

function compileBound(name: string, parser: Parser, options: Options, option: 'min' | 'max', source: Source) {
  const given = options[option];
  const unit = parser.bounds ?? failDefinition(`has ${option}, which does not apply to ${parser.name}`, name);
  const isLength = ['character', 'item', 'byte'].includes(unit);
  const isNumber = typeof given === 'number' && !Number.isNaN(given) && unit !== 'date' && unit !== 'version';
  // Text is parsed at each use: a time of day depends on the clock, and a date on the settings.
  const limit = (): unknown => (isNumber ? given : coerceValue(parser, given, options, source));
  if (isLength ? !isNumber : attempt(limit) instanceof Refusal) {
    failDefinition(
      `has a wrong ${option}: it must be ${isLength ? `a number of ${unit}s` : parser.expected(options)}`,
      name,
    );
  }
  const isValue = !isLength && typeof given !== 'string' && unit !== 'any' && parser.accepts(given, options, source);
  const shown = isLength
    ? countOf(given as number, unit)
    : isValue
      ? parser.dump(given, options, source)
      : String(given);
  const sign = option === 'min' ? 1 : -1;
  return {
    limit,
    rule: `${(unit === 'date' ? ['not before', 'not after'] : ['at least', 'at most'])[sign > 0 ? 0 : 1]} ${shown}`,
    hint: `It is ${sign > 0 ? 'below the minimum' : 'above the maximum'}`,
    holds(value: unknown): boolean {
      const [size, edge] = [sizeOf(value, unit), sizeOf(limit(), unit)];
      return size === undefined || (sign > 0 ? size >= edge! : size <= edge!);
    },
  };
}

function compilePattern(name: string, parser: Parser, options: Options, source: Source): Constraint {
  const { pattern } = options;
  if (!isRegExp(pattern)) failDefinition('has a wrong pattern: it must be a RegExp', name);
  const items = parser.bounds === 'item' ? new Items(options) : undefined;
  const { bounds, name: typeName } = items?.parser ?? parser;
  if (!['character', 'version', 'any'].includes(bounds!) && !(bounds === 'byte' && options.encoding)) {
    failDefinition(`has a pattern, which needs a type whose values are strings, not ${typeName}`, name);
  }
  function matches(value: unknown, textOf: () => unknown): boolean {
    // A custom type or a Standard Schema may give any kind of value. Then the pattern is for the value's text.
    const text = typeof value !== 'string' && bounds === 'any' ? textOf() : value;
    // search() neither reads nor keeps the lastIndex of a global pattern.
    return typeof text !== 'string' || text.search(pattern as RegExp) >= 0;
  }
  return {
    rule: `${items ? 'each item ' : ''}matching ${String(pattern)}`,
    hint: 'It does not match the pattern',
    holds: (value, text) =>
      items
        ? itemsOf(value as object).every((item) => matches(item, () => attempt(() => items.dump(item, source))))
        : matches(value, () => cleanText(parser, text, options)),
  };
}

function compileEach(
  name: string,
  parser: Parser,
  options: Options,
  given: readonly string[],
  source: Source,
): Constraint[] {
  if (given.length === 0) return [];
  const [min, max] = (['min', 'max'] as const).map((option) =>
    given.includes(option) ? compileBound(name, parser, options, option, source) : undefined,
  );
  if (min && max && !max.holds(min.limit())) failDefinition('has a min that is above its max', name);
  const pattern = given.includes('pattern') ? compilePattern(name, parser, options, source) : undefined;
  return [min, max, pattern].filter((constraint) => constraint !== undefined);
}

/**
 * For a custom type that does not list its options. Only a call of its `parse` shows whether it reads `min`, `max` or
 * `pattern` itself, so this one constraint stands for those that the latest call left unread.
 */
function unlessRead(given: string[], use: OptionUse, compile: (unread: string[]) => Constraint[]): Constraint {
  const compileIfValid = (unread: string[]): Constraint[] => {
    try {
      return compile(unread);
    } catch {
      // An option that is not valid as a constraint may be the type's own, which `parse` reads only for some texts.
      return [];
    }
  };
  const unread = (): string[] => given.filter((option) => !use.read.has(option));
  let active: Constraint[] | undefined;
  const constraint = {
    hint: '',
    get rule() {
      return (active ?? (use.hasParameter ? [] : compileIfValid(unread()))).map(({ rule }) => rule).join(', ');
    },
    holds(value: unknown, text: string): boolean {
      active = (use.hasParameter ? compileIfValid : compile)(unread());
      constraint.hint = active.find((each) => !each.holds(value, text))?.hint ?? '';
      return !constraint.hint;
    },
  };
  return constraint;
}

/** `given` names the constraints in a spec that are not options of its type. */
export function compileConstraints(
  name: string,
  parser: Parser,
  options: Options,
  given: readonly string[],
  source: Source,
): Constraint[] {
  const compile = (chosen: readonly string[]): Constraint[] => compileEach(name, parser, options, chosen, source);
  const { optionUse } = (parser.bounds === 'item' && (options.of as Parser | undefined)) || parser;
  const undecided = optionUse ? ['min', 'max', 'pattern'].filter((option) => options[option] !== undefined) : [];
  return optionUse && undecided.length > 0 ? [unlessRead(undecided, optionUse, compile)] : compile(given);
}
