import { frozenValueOf } from '../resolver/resolve.js';
import { compileSchema, isSection, type SchemaArguments } from '../schema/compile-schema.js';
import type { LoadedSection } from '../schema/config.js';
import { namesOf, refusePublicSecret } from '../schema/field.js';
import { accept, load } from '../schema/load.js';
import { SCHEMA_ARGUMENTS, withDefaults } from '../schema/options.js';
import type { LoadOptions } from '../schema/schema-types.js';
import type { Source } from '../sources/source.js';

/** What a client may know of a config, or of a section of it. */
export interface PublicSection {
  readonly members: ReadonlyMap<string, { readonly value: unknown } | PublicSection>;
}

export interface PublicConfig extends PublicSection {
  /** The value of each public variable, by its name. */
  readonly values: Readonly<Record<string, unknown>>;
}

function compile(schema: object): ReturnType<typeof compileSchema> {
  return compileSchema((schema as { [SCHEMA_ARGUMENTS]: SchemaArguments })[SCHEMA_ARGUMENTS]);
}

/** Whether the schema has a `publicPrefix`. Without one, `isServer: false` hides nothing. */
export function hasPublicPrefix(schema: object): boolean {
  return compile(schema).hasServerSide;
}

/** The names and properties of the variables that are not public. */
export function serverFieldsOf(schema: object): { readonly name: string; readonly property: string }[] {
  const fields = compile(schema).fields.filter(({ isPublic }) => !isPublic);
  return fields.map(({ variable, property }) => ({ name: variable.name, property }));
}

/** Leaves out the server's fields, and each section that has nothing else. */
function publicPartOf(section: LoadedSection): PublicSection {
  const members = new Map<string, { readonly value: unknown } | PublicSection>();
  for (const [key, member] of section.members) {
    if (isSection<LoadedSection>(member)) {
      const part = publicPartOf(member);
      if (part.members.size > 0) members.set(key, part);
    } else if (member.status !== 'unknown') members.set(key, { value: frozenValueOf(member) });
  }
  return { members };
}

/** Checks the public variables, and gives their values and what is derived from them alone. */
export function loadPublic(schema: object, options: LoadOptions = {}): PublicConfig {
  const compiled = compile(schema);
  if (!compiled.hasServerSide) return { members: new Map(), values: {} };
  const publicFields = compiled.fields.filter(({ isPublic }) => isPublic);
  const secretNames = new Set(compiled.fields.filter(({ variable }) => variable.secrecy === 'secret').flatMap(namesOf));

  /** A .env file may say `VITE_URL=https://${PASSWORD}@host`. */
  function refuseExpandedSecrets(source: Source): Source {
    for (const field of publicFields.filter(({ refusesSecrets }) => refusesSecrets)) {
      const parts = namesOf(field).flatMap((name) => source.builtFrom?.(name) ?? []);
      const secret = parts.find((name) => secretNames.has(name));
      if (secret) refusePublicSecret(field.variable.name, secret);
    }
    return source;
  }

  const result = load(compiled, {
    ...withDefaults(compiled.loadOptions, options),
    isServer: false,
    allowMissing: false,
    wrapSource: refuseExpandedSecrets,
  });
  const { members } = publicPartOf(accept(result));
  const known = [...result.outcomes].filter(([, { status }]) => status !== 'unknown');
  return {
    members,
    values: Object.fromEntries(known.map(([field, each]) => [field.variable.name, frozenValueOf(each)])),
  };
}
