import { errorFor, failDefinition, ValidationError } from '../errors/errors.js';
import type { Issue } from '../errors/issues.js';
import { frozenValueOf, type Outcome, resolve } from '../resolver/resolve.js';
import { alsoKnownAs, compileSpec, expandSpec, withValidator } from '../resolver/spec.js';
import { guardSecrets } from '../secrecy/guard.js';
import { checkOptions, type OptionRules, type Options, rule } from '../settings/options.js';
import { fromRule, type GetSource } from '../sources/from.js';
import { processSource, sourceFrom } from '../sources/process-source.js';
import { isObject } from '../support/objects.js';
import { quote } from '../support/wording.js';
import { constants, type Defined, definedOn } from './constants.js';
import type { Register, RegisterOptions } from './env-types.js';

export interface Registration {
  readonly constant: string;
  readonly within: object;
  readonly outcome: Outcome;
}

export const REGISTER_RULES: OptionRules = {
  within: { expected: 'an object or a class', accepts: (value) => Object(value) === value },
  from: fromRule,
};
export const SPEC_RULES: OptionRules = { ...REGISTER_RULES, named: rule.text };

function checkFree(within: object, constant: string, variable: string): void {
  const existing = Object.getOwnPropertyDescriptor(within, constant);
  const defined = definedOn.get(within)?.get(constant);
  const isOurs = defined && existing?.writable === false && Object.is(existing.value, defined.value);
  if (constant in within && !isOurs) {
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
    // Configurable, so that a module that is loaded again can register again. A secret is hidden on the program's
    // own objects, whose printing is not ours to guard.
    const enumerable = secrecy !== 'secret' || within === constants;
    Object.defineProperty(within, constant, { value, enumerable, writable: false, configurable: true });
    if (!definedOn.has(within)) definedOn.set(within, new Map());
    definedOn.get(within)?.set(constant, { value, secrecy });
  }
  const values = Object.fromEntries([...all].map(([constant, { value }]) => [constant, value]));
  return Object.freeze(guardSecrets(values, (constant) => all.get(constant)?.secrecy ?? 'auto'));
}

export function createRegister(getSource: GetSource): Register {
  return ((subject: unknown, options: unknown = {}, validator?: unknown) => {
    if (typeof subject === 'string') {
      const registration = prepare(subject, options, {}, getSource, validator);
      if (registration.outcome.issue) throw errorFor(registration.outcome.issue);
      return commit([registration])[registration.constant];
    }
    if (!isObject(subject)) failDefinition('takes a name, or an object of specs', 'register()');
    if (validator !== undefined) failDefinition('takes a validator only with one name. Use validatedBy', 'register()');
    checkOptions('register()', options, REGISTER_RULES);
    const shared = options as RegisterOptions;
    return commit(Object.entries(subject).map(([name, spec]) => prepare(name, spec, shared, getSource)));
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
