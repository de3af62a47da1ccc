import { errorFor, failDefinition, ValidationError } from '../errors/errors.js';
import type { Issue } from '../errors/issues.js';
import { frozenValueOf, type Outcome, resolve } from '../resolver/resolve.js';
import { alsoKnownAs, compileSpec, expandSpec, withValidator } from '../resolver/spec.js';
import { guardSecrets } from '../secrecy/guard.js';
import { checkOptions, type OptionRules, type Options, rule, unlessIndex } from '../settings/options.js';
import { fromRule, type GetSource } from '../sources/from.js';
import { processSource, sourceFrom } from '../sources/process-source.js';
import { isObject } from '../support/objects.js';
import { quote } from '../support/wording.js';
import { constants, type Defined, definedOn } from './constants.js';
import type { Register, RegisterOptions } from './env-types.js';

export interface Registration {
  readonly constant: string;
  /** The `named` option chose the constant's name. Without it, `size` is also defined as `SIZE`, as in Ruby. */
  readonly isNamed: boolean;
  readonly within: object;
  readonly outcome: Outcome;
}

export const REGISTER_RULES: OptionRules = {
  within: { expected: 'an object or a class', accepts: (value) => Object(value) === value },
  from: fromRule,
};
export const SPEC_RULES: OptionRules = { ...REGISTER_RULES, named: rule.text };

/** What `register` defined under this name, unless the program has since replaced it. */
function ownConstant(within: object, constant: string): Defined | undefined {
  const existing = Object.getOwnPropertyDescriptor(within, constant);
  const defined = definedOn.get(within)?.get(constant);
  return existing?.writable === false && Object.is(existing.value, defined?.value) ? defined : undefined;
}

function define(within: object, constant: string, defined: Defined, enumerable: boolean): void {
  // The property is configurable, so that a module that is loaded again can register again.
  Object.defineProperty(within, constant, { value: defined.value, enumerable, writable: false, configurable: true });
  if (!definedOn.has(within)) definedOn.set(within, new Map());
  definedOn.get(within)?.set(constant, defined);
}

function checkFree(within: object, constant: string, variable: string): void {
  const existing = Object.getOwnPropertyDescriptor(within, constant);
  if (constant in within && !ownConstant(within, constant)) {
    const advice = 'Give it another name with the named option';
    failDefinition(`cannot become the constant ${quote(constant)}: that property exists already. ${advice}`, variable);
  }
  if (!(existing?.configurable ?? Object.isExtensible(within))) {
    failDefinition('cannot become a constant on an object that is frozen or sealed', variable);
  }
}

/** Checks a spec and reads its variable, but defines nothing. */
export function prepare(
  name: string,
  given: unknown,
  shared: RegisterOptions,
  getSource: GetSource,
  validator?: unknown,
): Registration {
  const spec = expandSpec(name, given);
  const compiled = withValidator(compileSpec(name, spec, SPEC_RULES), validator);
  const within = (spec.within as object | undefined) ?? shared.within ?? constants;
  const from = (spec.from as object | undefined) ?? shared.from;
  const constant = (spec.named as string | undefined) ?? name;
  const variable = alsoKnownAs(constant, compiled);
  checkFree(within, constant, name);
  return {
    constant,
    isNamed: spec.named !== undefined,
    within,
    outcome: resolve(variable, (from ? sourceFrom(from) : getSource)(), 'zero'),
  };
}

/** Defines every constant, or throws and defines none. */
export function commit(registrations: readonly Registration[]): Options {
  const issues = registrations.flatMap(({ outcome }): Issue[] => (outcome.issue ? [outcome.issue] : []));
  if (issues.length > 0) throw new ValidationError(issues);

  const all = new Map<string, Defined & Registration>();
  for (const registration of registrations) {
    const { constant, outcome } = registration;
    if (all.has(constant)) failDefinition(`Two variables are registered as the constant ${quote(constant)}`);
    all.set(constant, {
      ...registration,
      value: frozenValueOf(outcome),
      secrecy: outcome.secrecy,
    });
  }
  for (const { within, constant, value, secrecy } of all.values()) {
    // A secret is hidden on the program's own objects, whose printing is not ours to guard.
    define(within, constant, { value, secrecy }, secrecy !== 'secret' || within === constants);
  }
  for (const { within, constant, isNamed, value, secrecy } of all.values()) {
    const inCapitals = constant.toUpperCase();
    const isFree = !(inCapitals in within) || ownConstant(within, inCapitals)?.aliasOf === constant;
    if (!isNamed && isFree && Object.isExtensible(within))
      define(within, inCapitals, { value, secrecy, aliasOf: constant }, false);
  }
  const values = Object.fromEntries([...all].map(([constant, { value }]) => [constant, value]));
  return Object.freeze(guardSecrets(values, (constant) => all.get(constant)?.secrecy ?? 'auto'));
}

export function createRegister(getSource: GetSource): Register {
  return ((nameOrSpecs: unknown, options: unknown = {}, validator?: unknown) => {
    if (typeof nameOrSpecs === 'string') {
      const registration = prepare(nameOrSpecs, options, {}, getSource, validator);
      if (registration.outcome.issue) throw errorFor(registration.outcome.issue);
      return commit([registration])[registration.constant];
    }
    if (!isObject(nameOrSpecs)) failDefinition('takes a name, or an object of specs', 'register()');
    if (unlessIndex(validator) !== undefined)
      failDefinition('takes a validator only with one name. Use validatedBy', 'register()');
    checkOptions('register()', options, REGISTER_RULES);
    const shared = options as RegisterOptions;
    return commit(Object.entries(nameOrSpecs).map(([name, spec]) => prepare(name, spec, shared, getSource)));
  }) as Register;
}

/**
 * Checks variables, defines them as read-only constants on `constants`, and returns their values. If one is bad, it
 * throws and defines none.
 *
 * @example
 * const { WORKERS } = register({ WORKERS: { as: 'integer', ifUnset: 4 } });
 * const port = register('PORT', { as: 'port', required: true });
 */
export const register: Register = /* @__PURE__ */ createRegister(processSource);
