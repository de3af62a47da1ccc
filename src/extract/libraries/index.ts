import type { InferredSpec } from '../inference/inferred-spec.js';
import { resolveEntries, entriesOf } from '../interpreter/members.js';
import { type LibraryValue, ofKind, type LazyValues, type StaticValue } from '../interpreter/values.js';
import { classValidator } from './class-validator.js';
import { convict } from './convict.js';
import { envSchema } from './env-schema.js';
import { envVar } from './env-var.js';
import { envalid } from './envalid.js';
import { adonis, astro, effect, getters, nest, nuxt } from './frameworks.js';
import { joi } from './joi.js';
import type { DeclaredVariable, SchemaField, Library, LibraryCall, Validators } from './library.js';
import { t3 } from './t3.js';
import { valibot } from './valibot.js';
import { zod } from './zod.js';

const LIBRARIES = [
  adonis,
  astro,
  classValidator,
  convict,
  effect,
  envSchema,
  envVar,
  envalid,
  getters,
  joi,
  nest,
  nuxt,
  t3,
  valibot,
  zod,
];
const MAX_NESTING = 6;

function librariesOf({ module }: LibraryValue): Library[] {
  return LIBRARIES.filter(({ modules }) => modules.test(module));
}

/** The depth is limited because a schema can refer to itself. */
function validatorsAt(depth: number): Validators {
  const ask = <Answer>(
    values: readonly LibraryValue[],
    question: (library: Library, value: LibraryValue, inner: Validators) => Answer[],
  ): Answer[] =>
    depth > MAX_NESTING
      ? []
      : values.flatMap((value) =>
          librariesOf(value).flatMap((library) => question(library, value, validatorsAt(depth + 1))),
        );
  return {
    specOf(validator) {
      const all = ask(ofKind('library', validator?.()), (library, { steps }, inner) =>
        library.inferSpec ? [library.inferSpec(steps, inner)] : [],
      );
      // `isProduction ? z.string() : z.string().optional()`
      return all.find(({ requirement }) => requirement === 'optional') ?? all[0] ?? {};
    },
    fieldsIn(schema) {
      const values = schema?.() ?? [];
      const spread = ofKind('object', values).flatMap((table) => [...resolveEntries(table).others]);
      const fields = ask(
        ofKind('library', [...spread, ...values]),
        (library, { steps }, inner) => library.listFields?.(steps, inner) ?? [],
      );
      return [...fields, ...entriesOf(values)];
    },
  };
}

/** The fields of a schema, or the entries of a table. */
export function fieldsOf(values: readonly StaticValue[]): SchemaField[] {
  return validatorsAt(0).fieldsIn(() => values);
}

export function inferFromValidator(validator: LazyValues | undefined): InferredSpec {
  return validatorsAt(0).specOf(validator);
}

/** The variables that a library's value stands for, by the last call in it. `undefined` when it is no such value. */
export function declaredBy(
  value: LibraryValue,
  callWithEnvironment: LibraryCall['callWithEnvironment'],
): DeclaredVariable[] | undefined {
  const steps = value.steps.slice(0, value.steps.findLastIndex(({ args }) => args) + 1);
  const last = steps.at(-1) as Required<(typeof steps)[number]> | undefined;
  if (!last) return undefined;
  const call = { ...last, steps, callWithEnvironment };
  return librariesOf(value)
    .map((library) => library.declaredBy(call, validatorsAt(0)))
    .find(Boolean);
}
