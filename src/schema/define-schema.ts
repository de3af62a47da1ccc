import { failDefinition } from '../errors/errors.js';
import type { TypeName } from '../parsers/catalog.js';
import type { CheckedSpecs } from '../resolver/spec-types.js';
import { checkOptions } from '../settings/options.js';
import { isObject } from '../support/objects.js';
import type { AnySchema, ConfigSoFar, EachSpec } from './config-types.js';
import { LOAD_RULES, SCHEMA_RULES } from './options.js';
import { createSchema } from './schema-methods.js';
import type { Groups, PartialConfig, Schema, SchemaOptions, SchemaSpec } from './schema-types.js';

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
  return createSchema({ specs: Object.freeze({ ...specs }), options: { ...options } });
}
