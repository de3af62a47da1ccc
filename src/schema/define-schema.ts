import { ValidationError } from '../errors/errors.js';
import type { CheckedSpecs } from '../resolver/spec-types.js';
import { checkOptions, either, type OptionRules, rule } from '../settings/options.js';
import { ENV_FILE_RULES } from '../sources/env-file-options.js';
import { fromRule } from '../sources/from.js';
import type { TypeName } from '../types/catalog.js';
import { describeField, explainField } from './describe.js';
import { compileFields } from './fields.js';
import { DEFAULT_GROUP, groupsRule } from './groups.js';
import { createLive } from './live.js';
import { type Definition, type Reading, readEnvironment, writeBack } from './load.js';
import type {
  CheckOptions,
  ConfigSoFar,
  EachSpec,
  LoadOptions,
  PartialConfig,
  Schema,
  SchemaOptions,
  SchemaSpec,
} from './schema-types.js';
import { survey, SURVEY } from './survey.js';

const SCHEMA_RULES: OptionRules = {
  prefix: rule.string,
  defaultType: rule.text,
  keyAlias: either(rule.string, rule.function),
  enableDefaults: either(rule.boolean, rule.function),
  derive: rule.function,
};
const LOAD_RULES: OptionRules = { from: fromRule, groups: groupsRule, ...ENV_FILE_RULES };

function load(definition: Definition, options: LoadOptions = {}): PartialConfig {
  checkOptions('load()', options, LOAD_RULES);
  const reading = readEnvironment(definition, options);
  if (!reading.config) throw reading.error ?? new ValidationError(reading.issues);
  writeBack(reading);
  return reading.config;
}

function inspectEnvironment(definition: Definition, call: string, options: CheckOptions = {}): Reading {
  checkOptions(call, options, LOAD_RULES, { remote: rule.boolean });
  return readEnvironment(definition, options);
}

/** Declares an app's variables. It reads nothing, so tools can import it. Every variable is required by default. */
export function defineSchema<
  const Specs extends Readonly<Record<string, SchemaSpec<Default, ConfigSoFar<Known, Default>>>>,
  const Default extends TypeName = 'string',
  Derived extends object = object,
  const Known = unknown,
>(
  specs: Specs & EachSpec<Known> & CheckedSpecs<Specs, SchemaSpec<Default>>,
  options?: SchemaOptions<Specs, Default, Derived>,
): Schema<Specs, Default, Derived>;
export function defineSchema(specs: PartialConfig, options: SchemaOptions = {}): Schema {
  checkOptions('defineSchema()', options, SCHEMA_RULES);
  const fields = compileFields(specs, options);
  const groups = Object.freeze([...new Set([DEFAULT_GROUP, ...fields.flatMap((field) => field.groups)])]);
  const definition: Definition = { fields, groups, options: { ...options } };
  const schema = {
    specs: Object.freeze({ ...specs }),
    groups,
    get variables() {
      return fields.map(describeField);
    },
    load: (given?: LoadOptions) => load(definition, given),
    live: (given: LoadOptions = {}) => createLive(definition, { ...given }, load(definition, given)),
    check(given?: CheckOptions) {
      const { issues } = inspectEnvironment(definition, 'check()', given);
      return { ok: issues.length === 0, issues };
    },
    [SURVEY]: (given?: CheckOptions) => survey(definition, inspectEnvironment(definition, 'check()', given)),
    explain(given?: CheckOptions) {
      const { outcomes, error } = inspectEnvironment(definition, 'explain()', given);
      if (error) throw error;
      return fields.map((field) => explainField(field, outcomes.get(field)));
    },
  };
  return Object.freeze(schema) as Schema;
}
