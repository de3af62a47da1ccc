import { failDefinition } from '../errors/errors.js';
import type { TypeName } from '../parsers/catalog.js';
import type { AnySpecs, Checked, SpecDrafts, SpecOrDraftAt } from '../resolver/check-types.js';
import { checkOptions } from '../settings/options.js';
import { isObject } from '../support/objects.js';
import type { AnySchema, ConfigSoFar } from './config-types.js';
import { LOAD_RULES, SCHEMA_RULES } from './options.js';
import { createSchema } from './schema-methods.js';
import type { ExpectedSchemaSpec, Groups, PartialConfig, Schema, SchemaOptions, SchemaSpec } from './schema-types.js';

/** After an error TypeScript infers only the drafts. They keep the config's type, so that no other errors follow. */
type SpecsOrDrafts<Specs, Drafts> = string extends keyof Specs ? (keyof Drafts extends never ? Specs : Drafts) : Specs;

/** The condition always holds. It empties the constraint, which TypeScript would compare with each spec as it infers. */
type ExpectedSpecs<Specs, Drafts, Default, Seen> = Drafts extends unknown
  ? { readonly [Name in keyof Drafts]: ExpectedSchemaSpec<SpecOrDraftAt<Specs, Drafts, Name>, Default, Seen> }
  : never;

/** Specs of the type `Record<string, …>`, as in a generic function, have no names by which to check each. */
type SpecsParameter<Specs, Drafts, Default, Seen> = Checked<
  Specs | SpecDrafts<Drafts>,
  {
    named: ExpectedSpecs<Specs, Drafts, Default, Seen>;
    record: Readonly<Record<string, SchemaSpec<Default, Seen> | string>>;
  }[Drafts extends unknown ? (string extends keyof Drafts ? 'record' : 'named') : never]
>;

/**
 * Declares an app's variables. It reads nothing, so tools can import it. A variable is required unless it has a
 * default or `required: false`.
 *
 * @example
 * const schema = defineSchema({
 *   DATABASE_URL: 'url',
 *   PORT: { as: 'port', default: 3000 },
 *   LOG_LEVEL: { fromSet: ['debug', 'info'], default: 'info' },
 * });
 * const config = schema.load();
 */
export function defineSchema<
  const Specs extends AnySpecs,
  const Default extends TypeName = 'string',
  Derived extends object = object,
  const Drafts extends object = Specs,
  const Bases extends readonly AnySchema[] = readonly [],
  const Prefix extends string | undefined = undefined,
  const Public extends string | readonly string[] | undefined = undefined,
  const Chosen extends Groups | undefined = undefined,
>(
  specs: SpecsParameter<Specs, Drafts, Default, ConfigSoFar<Drafts, Default, Bases>>,
  options?: SchemaOptions<SpecsOrDrafts<Specs, Drafts>, Default, Derived, Bases, Prefix, Public, Chosen>,
): Schema<SpecsOrDrafts<Specs, Drafts>, Default, Derived, Bases, Prefix, Public, Chosen>;
export function defineSchema(specs: PartialConfig, options: SchemaOptions = {}): Schema {
  checkOptions('defineSchema()', options, SCHEMA_RULES, LOAD_RULES);
  if (!isObject(specs)) failDefinition('takes an object of specs', 'defineSchema()');
  return createSchema({ specs: Object.freeze({ ...specs }), options: { ...options } });
}
