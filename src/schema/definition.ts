import { toPrefix } from '../support/names.js';
import { checkAgreement, compileField, type Field, listOf } from './fields.js';
import { DEFAULT_GROUP } from './groups.js';
import { BLUEPRINT, isSchema, LOAD_RULES } from './options.js';
import type { LoadOptions, PartialConfig, SchemaOptions } from './schema-types.js';

/** What `defineSchema` was given. A schema that nests or extends another compiles it again, in its own setting. */
export interface Blueprint {
  readonly specs: PartialConfig;
  readonly options: SchemaOptions;
}

/** The config, or an object nested in it. */
export interface Section {
  readonly members: Map<string, Field | Section>;
  /** The options of each schema that went into it, bases first. */
  readonly layers: Set<SchemaOptions>;
}

/** What a field takes from the schemas around it. */
export interface Placement extends Pick<SchemaOptions, 'defaultType' | 'keyAlias' | 'enableDefaults'> {
  readonly section: Section;
  /** The section's path in the config, such as `smtp.`. */
  readonly path: string;
  readonly prefix: string;
  readonly publicPrefixes: readonly string[];
  readonly isInherited: boolean;
}

export interface Definition {
  readonly root: Section;
  /** Those of every section. */
  readonly fields: readonly Field[];
  readonly groups: readonly string[];
  readonly defaults: LoadOptions;
  /** Whether a `publicPrefix` keeps the other variables from clients. */
  readonly hasServerSide: boolean;
}

function blueprintOf(schema: unknown): Blueprint {
  return (schema as { [BLUEPRINT]: Blueprint })[BLUEPRINT];
}

function publicPrefixesOf({ options }: Blueprint): string[] {
  return [...listOf(options.publicPrefix), ...(options.extends ?? []).map(blueprintOf).flatMap(publicPrefixesOf)];
}

function addSchema(blueprint: Blueprint, around: Placement): void {
  const { specs, options } = blueprint;
  const placement: Placement = {
    ...around,
    defaultType: options.defaultType,
    keyAlias: options.keyAlias ?? around.keyAlias,
    enableDefaults: options.enableDefaults ?? around.enableDefaults,
    publicPrefixes: [...new Set([...around.publicPrefixes, ...publicPrefixesOf(blueprint)])],
  };
  // A base's variables keep their names, so this schema's prefix comes after them.
  for (const base of options.extends ?? []) addSchema(blueprintOf(base), { ...placement, isInherited: true });
  const own = { ...placement, prefix: around.prefix + toPrefix(options.prefix) };
  const { members } = own.section;
  for (const [key, spec] of Object.entries(specs)) {
    const before = members.get(key);
    const overridden = before && !isSection(before) ? before : undefined;
    members.set(key, isSchema(spec) ? nest(key, blueprintOf(spec), own) : compileField(key, spec, own, overridden));
  }
  own.section.layers.add(options);
}

function nest(key: string, blueprint: Blueprint, around: Omit<Placement, 'section'>): Section {
  const section: Section = { members: new Map(), layers: new Set() };
  const prefix = around.prefix + (blueprint.options.prefix === undefined ? toPrefix(key) : '');
  addSchema(blueprint, { ...around, section, prefix, path: key && `${around.path}${key}.` });
  return section;
}

export function isSection(member: Field | Section): member is Section {
  return 'members' in member;
}

function everythingIn(section: Section): (Field | Section)[] {
  return [
    ...[...section.members.values()].flatMap((member) => (isSection(member) ? everythingIn(member) : member)),
    section,
  ];
}

export function compileDefinition(blueprint: Blueprint): Definition {
  const root = nest('', blueprint, { path: '', prefix: '', publicPrefixes: [], isInherited: false });
  const members = everythingIn(root);
  const fields = members.filter((member): member is Field => !isSection(member));
  checkAgreement(fields.filter(({ placement }) => !placement.isInherited));

  const layers = members.filter(isSection).flatMap((section) => [...section.layers]);
  const defaults = Object.entries(blueprint.options).filter(([name]) => Object.hasOwn(LOAD_RULES, name));
  const inlined = layers.flatMap((options) => Object.entries(options.inlined ?? {}));
  return {
    root,
    fields,
    groups: Object.freeze([...new Set([DEFAULT_GROUP, ...fields.flatMap((field) => field.groups)])]),
    defaults: {
      ...Object.fromEntries(defaults),
      // These two are about a schema's variables, so they go wherever those do.
      inlined: inlined.length > 0 ? Object.fromEntries(inlined) : undefined,
      conceal: blueprint.options.conceal ?? layers.some((options) => options.conceal),
    },
    hasServerSide: layers.some((options) => options.publicPrefix !== undefined),
  };
}
