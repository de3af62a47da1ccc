import { failDefinition } from '../errors/errors.js';
import { node } from '../host/index.js';
import type { CheckedSpecs } from '../resolver/spec-types.js';
import { checkOptions, rule } from '../settings/options.js';
import { isObject } from '../support/objects.js';
import type { TypeName } from '../parsers/catalog.js';
import type { AnySchema, ConfigSoFar, EachSpec } from './config-types.js';
import { createConfig } from './config.js';
import { compileDefinition } from './definition.js';
import { describeField, explainField } from './describe.js';
import { createLazy } from './lazy.js';
import { createLive } from './live.js';
import { loadContents, type Reading, readEnvironment } from './load.js';
import { BLUEPRINT, LOAD_RULES, SCHEMA_RULES, withDefaults } from './options.js';
import type {
  CheckOptions,
  Groups,
  LoadOptions,
  PartialConfig,
  Schema,
  SchemaOptions,
  SchemaSpec,
} from './schema-types.js';
import { LOAD_OPTIONS, inspectionOf, INSPECT_SCHEMA } from './inspection.js';

/** Declares an app's variables. It reads nothing, so tools can import it. Every variable is required by default. */
export function defineSchema<
  const Specs extends Readonly<Record<string, SchemaSpec<Default, ConfigSoFar<Known, Default, Bases>>>>,
  const Default extends TypeName = 'string',
  Derived extends object = object,
  const Known = unknown,
  const Bases extends readonly AnySchema[] = readonly [],
  const Prefix extends string | undefined = undefined,
  const Public extends string | readonly string[] | undefined = undefined,
  const Chosen extends Groups | undefined = undefined,
>(
  specs: Specs & EachSpec<Known> & CheckedSpecs<Specs, SchemaSpec<Default>>,
  options?: SchemaOptions<Specs, Default, Derived, Bases, Prefix, Public, Chosen>,
): Schema<Specs, Default, Derived, Bases, Prefix, Public, Chosen>;
export function defineSchema(specs: PartialConfig, options: SchemaOptions = {}): Schema {
  checkOptions('defineSchema()', options, SCHEMA_RULES, LOAD_RULES);
  if (!isObject(specs)) failDefinition('takes an object of specs', 'defineSchema()');
  const blueprint = { specs: Object.freeze({ ...specs }), options: { ...options } };
  const definition = compileDefinition(blueprint);
  const { root, fields, groups, defaults } = definition;

  function optionsFor(call: string, given: LoadOptions = {}): LoadOptions {
    checkOptions(call, given, LOAD_RULES);
    return withDefaults(defaults, given);
  }

  function inspect(call: string, given: CheckOptions = {}, own = defaults): Reading {
    checkOptions(call, given, LOAD_RULES, { remote: rule.boolean });
    // Another machine has none of our files, and what it runs is the server.
    const elsewhere = given.remote && { envFiles: undefined, isServer: true };
    return readEnvironment(definition, withDefaults({ ...own, ...elsewhere }, given));
  }

  const schema = {
    specs: blueprint.specs,
    groups,
    get variables() {
      return fields.map(describeField);
    },
    load(given?: LoadOptions) {
      const all = optionsFor('load()', given);
      return createConfig(loadContents(definition, all), all.conceal);
    },
    lazy(given?: LoadOptions) {
      const all = optionsFor('lazy()', given);
      return createLazy(root.members, () => loadContents(definition, all), all.conceal);
    },
    live: (given?: LoadOptions) => createLive(definition, optionsFor('live()', given)),
    check(given?: CheckOptions) {
      const { issues } = inspect('check()', given);
      return { ok: issues.length === 0, issues };
    },
    explain(given?: CheckOptions) {
      const { outcomes, error } = inspect('explain()', given);
      if (error) throw error;
      return fields.map((field) => explainField(field, outcomes.get(field)));
    },
    [BLUEPRINT]: blueprint,
    // For the command.
    ...(node && {
      [LOAD_OPTIONS]: defaults,
      [INSPECT_SCHEMA]: (given?: CheckOptions, own?: LoadOptions) =>
        inspectionOf(definition, inspect('check()', given, own)),
    }),
  };
  return Object.freeze(schema) as Schema;
}
