import { choiceOf, either, type OptionRule, type OptionRules, rule } from '../settings/options.js';
import { ENV_FILE_RULES } from '../sources/env-files/open.js';
import { fromRule, pathRule } from '../sources/from.js';
import { isObject } from '../support/objects.js';
import { groupsRule } from './groups.js';

/** The key under which a schema keeps its arguments. It is a shared symbol, since a monorepo may have several copies of envish. */
export const SCHEMA_ARGUMENTS = Symbol.for('envish.blueprint');

export function isSchema(value: unknown): boolean {
  return isObject(value) && SCHEMA_ARGUMENTS in value;
}

function isProvider(value: unknown): boolean {
  if (!isObject(value)) return false;
  const { name, schemes = [], resolve, fetch } = value;
  if (!rule.text.accepts(name) || !rule.texts.accepts(schemes)) return false;
  const hasSchemes = (schemes as string[]).length > 0;
  const fetches = fetch === undefined ? hasSchemes : rule.function.accepts(fetch);
  return fetches && (hasSchemes ? rule.function.accepts(resolve) : resolve === undefined);
}

export const objectRule: OptionRule = { expected: 'an object', accepts: isObject };

export const namesRule: OptionRule = {
  expected: 'a string that is not empty, or a list of them',
  accepts: (value) => [value].flat().length > 0 && rule.texts.accepts([value].flat()),
};

export const LOAD_RULES: OptionRules = {
  from: fromRule,
  groups: groupsRule,
  mode: rule.string,
  inlined: objectRule,
  secretsDir: pathRule,
  isServer: rule.boolean,
  allowMissing: either(rule.boolean, choiceOf('until-read')),
  providers: {
    expected: 'a list of providers, each with a name, and fetch or both schemes and resolve',
    accepts: (value) => Array.isArray(value) && value.every(isProvider),
  },
  timeout: {
    expected: 'milliseconds, from 1 to 2147483647',
    accepts: (value) => typeof value === 'number' && value >= 1 && value < 2 ** 31,
  },
  signal: { expected: 'an AbortSignal', accepts: (value) => isObject(value) && 'aborted' in value },
  conceal: rule.boolean,
  ...ENV_FILE_RULES,
};

export const SCHEMA_RULES: OptionRules = {
  prefix: rule.string,
  publicPrefix: namesRule,
  defaultType: rule.text,
  keyAlias: either(rule.string, rule.function),
  enableDefaults: either(rule.boolean, rule.function),
  validatorDefaults: rule.boolean,
  derive: rule.function,
  validate: rule.function,
  extends: { expected: 'a list of schemas', accepts: (value) => Array.isArray(value) && value.every(isSchema) },
};

/** An option that is `undefined` is absent, so it leaves the schema's default as it is. */
export function withDefaults<Options extends object>(defaults: Options, given: Options): Options {
  return { ...defaults, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}
