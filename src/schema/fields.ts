import { failDefinition } from '../errors/errors.js';
import { alsoKnownAs, compileSpec, expandSpec, type Variable } from '../resolver/spec.js';
import { either, type OptionRules, type Options, rule } from '../settings/options.js';
import { isEqual } from '../support/equal.js';
import { toPrefix, toVariableName } from '../support/names.js';
import { isObject } from '../support/objects.js';
import { DEFAULT_GROUP, groupsRule, splitGroups } from './groups.js';
import type { Groups, PartialConfig, SchemaOptions } from './schema-types.js';

type Computed = (config: PartialConfig) => unknown;

/** One property of a config. */
export interface Field {
  readonly property: string;
  readonly variable: Variable;
  readonly groups: readonly string[];
  readonly required: boolean | Computed | undefined;
  readonly computeDefault: Computed | undefined;
  /** `as: 'env'`: text that came from an alias is also written to `process.env`. */
  readonly writesBack: boolean;
}

const FIELD_RULES: OptionRules = { key: rule.text, groups: groupsRule, required: either(rule.boolean, rule.function) };
const ONLY_WORDS = ['as', 'key', 'description', 'example'];

function compileField(property: string, given: unknown, options: SchemaOptions): Field {
  const spec = expandSpec(property, given);
  const name = typeof spec.key === 'string' ? spec.key : toPrefix(options.prefix) + toVariableName(property);
  const computeDefault = typeof spec.default === 'function' ? (spec.default as Computed) : undefined;
  if (computeDefault && spec.ifUnset !== undefined) failDefinition('has both default and ifUnset', name);
  const as = spec.as ?? options.defaultType;
  const plain: Record<string, unknown> = { ...spec, as: as === 'env' ? 'string' : as };
  if (computeDefault) delete plain.default;
  const variable = alsoKnownAs(property, compileSpec(name, plain, FIELD_RULES));
  const groups = spec.groups === undefined ? [] : splitGroups(spec.groups as Groups);
  return {
    property,
    variable,
    groups: groups.length > 0 ? groups : [DEFAULT_GROUP],
    required: spec.required as Field['required'],
    computeDefault,
    writesBack: as === 'env',
  };
}

function meaningOf({ variable: { type, options }, computeDefault }: Field): Options {
  const settled = Object.entries(options).filter(([name, value]) => value !== undefined && !ONLY_WORDS.includes(name));
  return { ...Object.fromEntries(settled), as: type.isCustom ? options.as : type.name, computeDefault };
}

export function compileFields(specs: unknown, options: SchemaOptions): Field[] {
  if (!isObject(specs)) failDefinition('takes an object of specs', 'defineSchema()');
  const fields = Object.keys(specs).map((property) => compileField(property, specs[property], options));
  const byName = new Map<string, Field>();
  for (const field of fields) {
    const { name } = field.variable;
    const other = byName.get(name);
    if (other && !isEqual(meaningOf(other), meaningOf(field))) {
      failDefinition(`has two specs that disagree: ${other.property} and ${field.property}`, name);
    }
    byName.set(name, field);
  }
  return fields;
}
