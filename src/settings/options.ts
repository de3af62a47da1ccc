import { failDefinition } from '../errors/errors.js';
import { isObject } from '../support/objects.js';
import { adviceOnOption } from '../support/suggest.js';
import { quote } from '../support/wording.js';

export type Options = Readonly<Record<string, unknown>>;

export interface OptionRule {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

export type OptionRules = Readonly<Record<string, OptionRule>>;

function isText(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}

export const rule = {
  anything: { expected: 'anything', accepts: () => true },
  boolean: { expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
  string: { expected: 'a string', accepts: (value) => typeof value === 'string' },
  text: { expected: 'a string that is not empty', accepts: isText },
  texts: { expected: 'an array of strings', accepts: (value) => Array.isArray(value) && value.every(isText) },
  function: { expected: 'a function', accepts: (value) => typeof value === 'function' },
} satisfies OptionRules;

export function choiceOf(...choices: readonly string[]): OptionRule {
  return { expected: `"${choices.join('" or "')}"`, accepts: (value) => choices.includes(value as string) };
}

export function either(first: OptionRule, second: OptionRule): OptionRule {
  return {
    expected: `${first.expected}, or ${second.expected}`,
    accepts: (value) => first.accepts(value) || second.accepts(value),
  };
}

/** `owner` names what has the options: a variable, or a call such as `install()`. An option that is `undefined` counts as absent. */
export function checkOptions(owner: string, options: unknown, ...ruleSets: readonly (OptionRules | undefined)[]): void {
  if (!isObject(options)) failDefinition('takes its options as an object', owner);
  for (const name of Object.keys(options)) {
    const optionRule = ruleSets.find((rules) => rules && Object.hasOwn(rules, name))?.[name];
    if (!optionRule) {
      const names = [...new Set(ruleSets.flatMap((rules) => Object.keys(rules ?? {})))];
      failDefinition(`has the unknown option ${quote(name)}.${adviceOnOption(name, names)}`, owner);
    }
    if (options[name] !== undefined && !optionRule.accepts(options[name])) {
      failDefinition(`has a wrong option: ${name} must be ${optionRule.expected}`, owner);
    }
  }
}

export function checkName(name: unknown): asserts name is string {
  if (!isText(name)) failDefinition("A variable's name must be a string that is not empty");
}

/** For an optional last parameter. A function that is passed to `map` or `forEach` gets an index there. */
export function unlessIndex<Argument>(argument: Argument | number): Argument | undefined {
  return typeof argument === 'number' ? undefined : argument;
}
