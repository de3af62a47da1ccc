import { failDefinition } from '../errors/errors.js';
import { attempt, Refusal } from '../parsers/parser.js';
import { alsoKnownAs, compileComputedSpec, expandSpec, type Variable } from '../resolver/spec.js';
import { isSecretName } from '../secrecy/secrecy.js';
import { either, type OptionRules, type Options, rule } from '../settings/options.js';
import { toVariableName } from '../support/names.js';
import { DEFAULT_GROUP, groupsRule, listGroups } from './groups.js';
import { namesRule, objectRule } from './options.js';
import type { Groups, PartialConfig, SchemaOptions } from './schema-types.js';

/** What a field takes from the schemas around it. */
export interface Scope extends Pick<
  SchemaOptions,
  'defaultType' | 'keyAlias' | 'enableDefaults' | 'validatorDefaults'
> {
  /** The path of its section in the config, such as `smtp.`. */
  readonly path: string;
  readonly prefix: string;
  readonly publicPrefixes: readonly string[];
  /** The field comes from a schema in `extends`. */
  readonly isInherited: boolean;
}

/** One property of a config: a variable, with the options that only a schema has. */
export interface Field {
  /** Its path in the config, such as `smtp.host`. */
  readonly property: string;
  readonly scope: Scope;
  readonly variable: Variable;
  /** The same variable with the default of each mode in `defaultIn`. */
  readonly byMode: ReadonlyMap<string, Variable>;
  /** The rest of its `key` list. */
  readonly otherKeys: readonly string[];
  readonly formerly: readonly string[];
  readonly groups: readonly string[];
  readonly required: boolean | ((config: PartialConfig) => unknown) | undefined;
  readonly isPublic: boolean;
  /** The field is public, so a secret may not become its value. `secret: false` in its spec turns this off. */
  readonly refusesSecrets: boolean;
  /** `as: 'env'`: text that came from an alias is also written to `process.env`. */
  readonly writesBack: boolean;
}

const FIELD_RULES: OptionRules = {
  key: namesRule,
  formerly: namesRule,
  defaultIn: objectRule,
  groups: groupsRule,
  required: either(rule.boolean, rule.function),
};

/** An option that takes one name or a list of them, as a list. */
export function listOf(names: unknown): string[] {
  return names === undefined ? [] : [names].flat().filter((name) => typeof name === 'string');
}

/** Every name that is read for a field, in the order that they are tried. */
export function namesOf({ variable, otherKeys, formerly }: Field): string[] {
  return [variable.name, ...otherKeys, ...formerly];
}

export function refusePublicSecret(name: string, secret: string): never {
  return failDefinition(
    `is public, but would get its value from ${secret}. If that is meant, give it secret: false`,
    name,
  );
}

/** What a variable's Standard Schema makes of `undefined`: its default, `undefined` if it is optional, or a refusal. */
export function validatorDefaultOf({ parser }: Variable): unknown {
  return parser.parseUnset ? attempt(() => parser.parseUnset!()) : new Refusal();
}

/** Under `validatorDefaults`, a Standard Schema's own default or `optional()` applies where the spec has no default. */
function withValidatorDefault(field: Field): Field {
  const { variable } = field;
  if (variable.fallback ?? variable.computeDefault) return field;
  const value = validatorDefaultOf(variable);
  if (value instanceof Refusal) return field;
  if (value === undefined) return { ...field, required: field.required ?? false };
  // The validator is asked again at each load, since its default may be a function.
  const fallback = { option: 'default', value: () => validatorDefaultOf(variable) } as const;
  return { ...field, variable: { ...variable, fallback } };
}

/** `overridden` is the field of a base that this one replaces. */
export function compileField(key: string, given: unknown, scope: Scope, overridden?: Field): Field {
  const property = scope.path + key;
  const own = expandSpec(property, given);
  const spec = overridden?.variable.options.secret === true ? { ...own, secret: own.secret ?? true } : own;
  const [name = scope.prefix + toVariableName(key), ...otherKeys] = listOf(spec.key);
  const formerly = listOf(spec.formerly);
  const otherNames = [...otherKeys, ...formerly];

  const isPublicName = (each: string): boolean => scope.publicPrefixes.some((prefix) => each.startsWith(prefix));
  const isPublic = isPublicName(name);
  if (isPublic && spec.secret === true) failDefinition('has secret: true, but its prefix makes it public', name);
  const refusesSecrets = isPublic && spec.secret === undefined;
  const secretName = refusesSecrets && otherNames.find((other) => !isPublicName(other) && isSecretName(other));
  if (secretName) refusePublicSecret(name, secretName);

  const as = spec.as ?? scope.defaultType;
  // Every visitor gets a public value, so it is not secret, whatever its name suggests.
  const options = { ...spec, as: as === 'env' ? 'string' : as, ...(isPublic && { secret: false }) };
  const compile = (changes?: Options): Variable =>
    [key, property, ...otherNames].reduce(
      (variable, other) => alsoKnownAs(other, variable),
      compileComputedSpec(name, { ...options, ...changes }, FIELD_RULES),
    );
  const variable = compile();
  const modes = Object.entries(spec.defaultIn ?? {}).filter(([, value]) => value !== undefined);
  const groups = listGroups(spec.groups as Groups);
  const field: Field = {
    property,
    scope,
    variable,
    byMode: new Map(modes.map(([mode, value]) => [mode, compile({ default: value, ifUnset: undefined })])),
    otherKeys,
    formerly,
    groups: groups.length > 0 ? groups : [DEFAULT_GROUP],
    required: spec.required as Field['required'],
    isPublic,
    refusesSecrets,
    writesBack: as === 'env',
  };
  return scope.validatorDefaults ? withValidatorDefault(field) : field;
}
