import { failDefinition } from '../errors/errors.js';
import { alsoKnownAs, compileSpec, expandSpec, type Variable } from '../resolver/spec.js';
import { isSecretName } from '../secrecy/secrecy.js';
import { either, type OptionRules, type Options, rule } from '../settings/options.js';
import { isEqual } from '../support/equal.js';
import { toVariableName } from '../support/names.js';
import type { Placement } from './definition.js';
import { DEFAULT_GROUP, groupsRule, splitGroups } from './groups.js';
import { namesRule, objectRule } from './options.js';
import type { Groups, PartialConfig } from './schema-types.js';

export type Computed = (config: PartialConfig) => unknown;

/** A variable with one of its defaults. */
export interface Variant {
  readonly variable: Variable;
  readonly computeDefault: Computed | undefined;
}

/** One property of a config. */
export interface Field extends Variant {
  /** Its path in the config, such as `smtp.host`. */
  readonly property: string;
  readonly placement: Placement;
  /** The rest of its `key` list. */
  readonly otherKeys: readonly string[];
  readonly formerly: readonly string[];
  readonly inMode: ReadonlyMap<string, Variant>;
  readonly groups: readonly string[];
  readonly required: boolean | Computed | undefined;
  readonly isPublic: boolean;
  /** It is public, and its spec has not said with `secret: false` that a secret may become its value. */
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
const ONLY_WORDS = ['as', 'key', 'description', 'example'];

export function listOf(names: unknown): string[] {
  return [names ?? []].flat().filter((name) => typeof name === 'string');
}

/** A spec whose default may be a function. */
export function compileVariant(name: string, spec: Options, rules?: OptionRules): Variant {
  const { default: given, ...rest } = spec;
  if (typeof given !== 'function') return { variable: compileSpec(name, spec, rules), computeDefault: undefined };
  if (spec.ifUnset !== undefined) failDefinition('has both default and ifUnset', name);
  return { variable: compileSpec(name, rest, rules), computeDefault: given as Computed };
}

export function refusePublicSecret(name: string, source: string): never {
  return failDefinition(
    `is public, but would get its value from ${source}. If that is meant, give it secret: false`,
    name,
  );
}

/** `overridden` is the field of a base that this one takes the place of. */
export function compileField(key: string, given: unknown, placement: Placement, overridden?: Field): Field {
  const property = placement.path + key;
  const own = expandSpec(property, given);
  const spec = overridden?.variable.options.secret === true ? { ...own, secret: own.secret ?? true } : own;
  const [name = placement.prefix + toVariableName(key), ...otherKeys] = listOf(spec.key);
  const formerly = listOf(spec.formerly);
  const isPublicName = (each: string): boolean => placement.publicPrefixes.some((prefix) => each.startsWith(prefix));
  const isPublic = isPublicName(name);
  if (isPublic && spec.secret === true) failDefinition('has secret: true, but its prefix makes it public', name);
  const refusesSecrets = isPublic && spec.secret === undefined;
  const secretKey =
    refusesSecrets && [...otherKeys, ...formerly].find((key) => !isPublicName(key) && isSecretName(key));
  if (secretKey) refusePublicSecret(name, secretKey);

  const as = spec.as ?? placement.defaultType;
  // Whatever its name suggests, every visitor gets a public value.
  const plain = { ...spec, as: as === 'env' ? 'string' : as, ...(isPublic && { secret: spec.secret ?? false }) };
  function variantWith(changes?: Options): Variant {
    const { variable, computeDefault } = compileVariant(name, { ...plain, ...changes }, FIELD_RULES);
    const names = [key, property, ...otherKeys, ...formerly];
    return { variable: names.reduce((known, other) => alsoKnownAs(other, known), variable), computeDefault };
  }
  const usual = variantWith();
  const modes = Object.entries(spec.defaultIn ?? {}).filter(([, value]) => value !== undefined);
  const groups = splitGroups(spec.groups as Groups);
  return {
    ...usual,
    property,
    placement,
    otherKeys,
    formerly,
    inMode: new Map(modes.map(([mode, value]) => [mode, variantWith({ default: value, ifUnset: undefined })])),
    groups: groups.length > 0 ? groups : [DEFAULT_GROUP],
    required: spec.required as Field['required'],
    isPublic,
    refusesSecrets,
    writesBack: as === 'env',
  };
}

export function namesOf({ variable, otherKeys, formerly }: Field): string[] {
  return [variable.name, ...otherKeys, ...formerly];
}

function meaningOf({ variable: { type, options }, computeDefault }: Field): Options {
  const settled = Object.entries(options).filter(([name, value]) => value !== undefined && !ONLY_WORDS.includes(name));
  return { ...Object.fromEntries(settled), as: type.isCustom ? options.as : type.name, computeDefault };
}

export function checkAgreement(fields: readonly Field[]): void {
  const byName = new Map<string, Field>();
  for (const field of fields) {
    const { name } = field.variable;
    const other = byName.get(name);
    if (other && !isEqual(meaningOf(other), meaningOf(field))) {
      failDefinition(`has two specs that disagree: ${other.property} and ${field.property}`, name);
    }
    byName.set(name, field);
  }
}
