import { errorFor, failDefinition } from '../errors/errors.js';
import { isSecretName, type Secrecy } from '../secrecy/secrecy.js';
import { checkName, checkOptions, type OptionRules, type Options, rule, unlessIndex } from '../settings/options.js';
import { objectSource } from '../sources/object-source.js';
import type { FileCache } from '../sources/secret-file.js';
import type { Source } from '../sources/source.js';
import { isObject } from '../support/objects.js';
import { nearest } from '../support/suggest.js';
import { coerceValue } from '../parsers/convert.js';
import { freshCopy } from '../parsers/copies.js';
import { IntegerRange } from '../parsers/integer-range.js';
import { itemParserFor, parserFor } from '../parsers/registry.js';
import { isStandardSchema } from '../parsers/standard-schema.js';
import { attempt, Refusal, type Parser } from '../parsers/parser.js';
import { type Allowed, compileAllowed } from './from-set.js';
import { compileConstraints, type Constraint, CONSTRAINT_RULES } from './constraints.js';
import { wrongDefaultIssue } from './issues.js';

/** A spec, checked once and ready for the resolver. */
export interface Variable {
  readonly name: string;
  readonly parser: Parser;
  /** The spec as given, with `of` replaced by its parser. */
  readonly options: Options;
  readonly required: boolean;
  /** As far as the spec and the name tell. The text or its origin may still make a value secret. */
  readonly secrecy: Secrecy;
  readonly allowed: Allowed | undefined;
  readonly constraints: readonly Constraint[];
  /** `validatedBy`, and any that a call adds. */
  readonly validators: readonly Validator[];
  readonly fallback: Fallback | undefined;
  /** A `default` that is a function. Only schemas and accessors take one. */
  readonly computeDefault?: ((config: Options) => unknown) | undefined;
  readonly description: string | undefined;
  readonly example: string | undefined;
  /** A cache for its secret files, in place of the shared one. */
  readonly fileCache?: FileCache | undefined;
}

type Validator = (value: unknown) => unknown;

/** What a variable gives when it is unset. */
interface Fallback {
  readonly option: 'default' | 'ifUnset';
  value(): unknown;
}

const COMMON_RULES: OptionRules = {
  as: rule.anything,
  default: rule.anything,
  ifUnset: rule.anything,
  required: rule.boolean,
  fromSet: {
    expected: 'an array that is not empty, or a range()',
    accepts: (value) => value instanceof IntegerRange || (Array.isArray(value) && value.length > 0),
  },
  validatedBy: rule.function,
  allowEmpty: rule.boolean,
  literal: rule.boolean,
  secret: rule.boolean,
  description: rule.string,
  example: { expected: 'text', accepts: (value) => ['string', 'number', 'boolean'].includes(typeof value) },
};

/** The source for parsing text that stands in a spec. No variable or missing file may change what such text means. */
export const PROGRAM_SOURCE: Source = { ...objectSource({}), filesAreUnknown: true };

/** A spec may be just its type. */
export function expandSpec(name: string, spec: unknown): Options {
  if (typeof spec === 'string' || isStandardSchema(spec)) return { as: spec };
  return isObject(spec) ? spec : failDefinition("needs a type's name, or options such as { default }", name);
}

/** The rules for a type's own options. A custom type that lists none takes any option that is not a common one or a typo of one. */
function rulesOf(parser: Parser | undefined, spec: Options): OptionRules | undefined {
  if (parser?.options !== 'any') return parser?.options;
  const common = Object.keys(COMMON_RULES);
  const isCommon = (name: string): boolean =>
    Object.hasOwn(CONSTRAINT_RULES, name)
      ? !parser.claims?.(name, spec)
      : common.includes(name) || Boolean(nearest(name, common, 1));
  const custom = Object.keys(spec).filter((name) => !isCommon(name));
  return Object.fromEntries(custom.map((name) => [name, rule.anything]));
}

/** A default as a value of the type. The error does not show it, since it may be secret. */
export function coerceDefault(variable: Pick<Variable, 'name' | 'parser' | 'options'>, given: unknown): unknown {
  const { parser, options } = variable;
  const value = attempt(() => coerceValue(parser, given, options, PROGRAM_SOURCE));
  if (!(value instanceof Refusal)) return freshCopy(value);
  throw errorFor(wrongDefaultIssue(variable, given, value));
}

function compileFallback(name: string, parser: Parser, options: Options): Fallback | undefined {
  const { default: given, ifUnset } = options;
  if (given === undefined) return ifUnset === undefined ? undefined : { option: 'ifUnset', value: () => ifUnset };
  if (ifUnset !== undefined) failDefinition('has both default and ifUnset', name);
  const coerce = (): unknown => coerceDefault({ name, parser, options }, given);
  const value = coerce();
  // Text is parsed again each time: its value can depend on the clock and the settings.
  return { option: 'default', value: typeof given === 'string' ? coerce : () => freshCopy(value) };
}

function itemParserOf(name: string, parser: Parser, spec: Options): Parser | undefined {
  return parser.bounds === 'item' && spec.of !== undefined ? itemParserFor(spec.of, name) : undefined;
}

/** The rules for a spec's options, except those that a front end adds. If an option has two rules, the first counts. */
export function rulesFor(
  name: string,
  spec: Options,
  parser = parserFor(spec.as ?? 'string', name),
): (OptionRules | undefined)[] {
  return [COMMON_RULES, rulesOf(parser, spec), rulesOf(itemParserOf(name, parser, spec), spec), CONSTRAINT_RULES];
}

/** Checks a spec. `ownRules` are the options that a front end adds. A helper gives its own `parser`, in place of `as`. */
export function compileSpec(name: string, given: unknown, ownRules?: OptionRules, parser?: Parser): Variable {
  checkName(name);
  const spec = expandSpec(name, given);
  parser ??= parserFor(spec.as ?? 'string', name);
  checkOptions(name, spec, ownRules, ...rulesFor(name, spec, parser));

  const of = itemParserOf(name, parser, spec);
  const options: Options = of ? { ...spec, of } : { ...spec };
  const constrained = Object.keys(CONSTRAINT_RULES).filter(
    (option) => spec[option] !== undefined && !(of ?? parser).claims?.(option, spec),
  );
  const ignoreCase = constrained.includes('ignoreCase') && spec.ignoreCase === true;
  if (ignoreCase && !Array.isArray(spec.fromSet)) failDefinition('has ignoreCase, which needs a list as fromSet', name);
  const { required, description, example } = spec as Partial<Variable>;
  return {
    name,
    parser,
    options,
    required: required === true,
    secrecy: spec.secret === false ? 'plain' : spec.secret || isSecretName(name) ? 'secret' : 'auto',
    allowed:
      options.fromSet === undefined ? undefined : compileAllowed(name, parser, options, PROGRAM_SOURCE, ignoreCase),
    constraints: compileConstraints(name, parser, options, constrained, PROGRAM_SOURCE),
    validators: spec.validatedBy ? [spec.validatedBy as Validator] : [],
    fallback: compileFallback(name, parser, options),
    description,
    example: example?.toString(),
  };
}

/** Like `compileSpec`, for a spec whose default may be a function. */
export function compileComputedSpec(name: string, spec: Options, ownRules?: OptionRules): Variable {
  const { default: given, ...rest } = spec;
  if (typeof given !== 'function') return compileSpec(name, spec, ownRules);
  if (spec.ifUnset !== undefined) failDefinition('has both default and ifUnset', name);
  return { ...compileSpec(name, rest, ownRules), computeDefault: given as Variable['computeDefault'] };
}

/** `validator` is the last argument of `parse` or `register`, where Ruby has a block. */
export function withValidator(variable: Variable, validator: unknown): Variable {
  if (unlessIndex(validator) === undefined) return variable;
  if (typeof validator !== 'function') failDefinition('has a validator that is not a function', variable.name);
  return { ...variable, validators: [...variable.validators, validator as Validator] };
}

/** A variable that the program keeps under a secret-like name, as in `password: { key: 'DB_AUTH' }`, is secret. */
export function alsoKnownAs(name: string, variable: Variable): Variable {
  const isHidden = name !== variable.name && variable.secrecy === 'auto' && isSecretName(name);
  return isHidden ? { ...variable, secrecy: 'secret' } : variable;
}
