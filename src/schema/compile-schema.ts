import { failDefinition } from '../errors/errors.js';
import type { Options } from '../settings/options.js';
import { isEqual } from '../support/equal.js';
import { toPrefix } from '../support/names.js';
import { compileField, type Field, listOf, type Scope } from './field.js';
import { DEFAULT_GROUP } from './groups.js';
import { isSchema, LOAD_RULES, SCHEMA_ARGUMENTS } from './options.js';
import type { LoadOptions, PartialConfig, SchemaOptions } from './schema-types.js';

/** What `defineSchema` was given. A schema that nests or extends another compiles it again, in its own scope. */
export interface SchemaArguments {
  readonly specs: PartialConfig;
  readonly options: SchemaOptions;
}

/** The config, or an object nested in it. */
export interface Section {
  readonly members: Map<string, Field | Section>;
  /** The options of each schema that went into it, bases first. */
  readonly layers: Set<SchemaOptions>;
}

export interface CompiledSchema {
  readonly root: Section;
  /** The fields of every section. */
  readonly fields: readonly Field[];
  readonly groups: readonly string[];
  /** The options of `load` that the schema has as its defaults. */
  readonly loadOptions: LoadOptions;
  /** Whether a `publicPrefix` keeps the other variables from clients. */
  readonly hasServerSide: boolean;
}

export function isSection<Nested extends { readonly members: unknown }>(member: Nested | object): member is Nested {
  return 'members' in member;
}

function argumentsOf(schema: unknown): SchemaArguments {
  return (schema as { [SCHEMA_ARGUMENTS]: SchemaArguments })[SCHEMA_ARGUMENTS];
}

function publicPrefixesOf({ options }: SchemaArguments): string[] {
  return [...listOf(options.publicPrefix), ...(options.extends ?? []).map(argumentsOf).flatMap(publicPrefixesOf)];
}

function addSchema(section: Section, schema: SchemaArguments, outer: Scope): void {
  const { specs, options } = schema;
  const shared: Scope = {
    ...outer,
    defaultType: options.defaultType,
    keyAlias: options.keyAlias ?? outer.keyAlias,
    enableDefaults: options.enableDefaults ?? outer.enableDefaults,
    validatorDefaults: options.validatorDefaults ?? outer.validatorDefaults,
    publicPrefixes: [...new Set([...outer.publicPrefixes, ...publicPrefixesOf(schema)])],
  };
  // A base's variables keep their names, so they do not get this schema's prefix.
  for (const base of options.extends ?? []) addSchema(section, argumentsOf(base), { ...shared, isInherited: true });
  const scope = { ...shared, prefix: outer.prefix + toPrefix(options.prefix) };
  for (const [key, spec] of Object.entries(specs)) {
    const before = section.members.get(key);
    const overridden = before && !isSection<Section>(before) ? before : undefined;
    section.members.set(
      key,
      isSchema(spec) ? compileSection(key, argumentsOf(spec), scope) : compileField(key, spec, scope, overridden),
    );
  }
  section.layers.add(options);
}

function compileSection(key: string, schema: SchemaArguments, outer: Scope): Section {
  const section: Section = { members: new Map(), layers: new Set() };
  const prefix = outer.prefix + (schema.options.prefix === undefined ? toPrefix(key) : '');
  addSchema(section, schema, { ...outer, prefix, path: key && `${outer.path}${key}.` });
  return section;
}

function fieldsIn({ members }: Section): Field[] {
  return [...members.values()].flatMap((member) => (isSection<Section>(member) ? fieldsIn(member) : member));
}

function layersIn({ members, layers }: Section): SchemaOptions[] {
  return [...[...members.values()].filter(isSection<Section>).flatMap(layersIn), ...layers];
}

/** The options that decide a field's value, without those that only name or describe it. */
function behaviourOf({ variable: { parser, options, computeDefault } }: Field): Options {
  const given = Object.entries(options).filter(
    ([name, value]) => value !== undefined && !['as', 'key', 'description', 'example'].includes(name),
  );
  return { ...Object.fromEntries(given), as: parser.isCustom ? options.as : parser.name, computeDefault };
}

/** Two properties may read one variable only if they would get the same value. */
function checkAgreement(fields: readonly Field[]): void {
  const byName = new Map<string, Field>();
  for (const field of fields) {
    const { name } = field.variable;
    const other = byName.get(name);
    if (other && !isEqual(behaviourOf(other), behaviourOf(field))) {
      failDefinition(`has two specs that disagree: ${other.property} and ${field.property}`, name);
    }
    byName.set(name, field);
  }
}

export function compileSchema(schema: SchemaArguments): CompiledSchema {
  const root = compileSection('', schema, { path: '', prefix: '', publicPrefixes: [], isInherited: false });
  const fields = fieldsIn(root);
  checkAgreement(fields.filter(({ scope }) => !scope.isInherited));

  const layers = layersIn(root);
  const loadOptions = Object.entries(schema.options).filter(([name]) => Object.hasOwn(LOAD_RULES, name));
  const inlined = layers.flatMap((options) => Object.entries(options.inlined ?? {}));
  return {
    root,
    fields,
    groups: Object.freeze([...new Set([DEFAULT_GROUP, ...fields.flatMap((field) => field.groups)])]),
    loadOptions: {
      ...Object.fromEntries(loadOptions),
      // These options are about a schema's variables, so a section or a base passes them on to the whole.
      inlined: inlined.length > 0 ? Object.fromEntries(inlined) : undefined,
      providers: [...new Set(layers.flatMap((options) => options.providers ?? []))],
      conceal: schema.options.conceal ?? layers.some((options) => options.conceal),
    },
    hasServerSide: layers.some((options) => options.publicPrefix !== undefined),
  };
}
