import type { Facts } from '../facts/facts.js';
import { contentsOf, entriesOf } from '../trace/members.js';
import { type Foreign, ofKind, type Operand, type Value } from '../trace/values.js';
import { adonis } from './adonis.js';
import { astro } from './astro.js';
import { classValidator } from './class-validator.js';
import { convict } from './convict.js';
import { effect } from './effect.js';
import { envSchema } from './env-schema.js';
import { envVar } from './env-var.js';
import { envalid } from './envalid.js';
import { getters } from './getters.js';
import { joi } from './joi.js';
import type { Declared, Field, Library, LibraryCall, Validators } from './library.js';
import { nest } from './nest.js';
import { nuxt } from './nuxt.js';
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

function librariesOf({ module }: Foreign): Library[] {
  return LIBRARIES.filter(({ modules }) => modules.test(module));
}

/** A schema can refer to itself, so each level is read one deeper than the last, down to a limit. */
function validatorsAt(depth: number): Validators {
  const ask = <Answer>(
    values: readonly Foreign[],
    question: (library: Library, value: Foreign, inner: Validators) => Answer[],
  ): Answer[] =>
    depth > MAX_NESTING
      ? []
      : values.flatMap((value) =>
          librariesOf(value).flatMap((library) => question(library, value, validatorsAt(depth + 1))),
        );
  return {
    factsIn(validator) {
      const all = ask(ofKind('foreign', validator?.()), (library, { steps }, inner) =>
        library.factsOf ? [library.factsOf(steps, inner)] : [],
      );
      // `isProduction ? z.string() : z.string().optional()`
      return all.find(({ need }) => need === 'optional') ?? all[0] ?? {};
    },
    shapeIn(schema) {
      const values = schema?.() ?? [];
      const spread = ofKind('table', values).flatMap((table) => [...contentsOf(table).others]);
      const fields = ask(
        ofKind('foreign', [...spread, ...values]),
        (library, { steps }, inner) => library.shapeOf?.(steps, inner) ?? [],
      );
      return [...fields, ...entriesOf(values)];
    },
  };
}

/** The fields of a schema, or the entries of a table. */
export function fieldsOf(values: readonly Value[]): Field[] {
  return validatorsAt(0).shapeIn(() => values);
}

export function factsOfValidator(validator: Operand | undefined): Facts {
  return validatorsAt(0).factsIn(validator);
}

/** The variables that a library's value stands for, by the last call in it. `undefined` when it is no such value. */
export function declaredBy(
  value: Foreign,
  callWithEnvironment: LibraryCall['callWithEnvironment'],
): Declared[] | undefined {
  const steps = value.steps.slice(0, value.steps.findLastIndex(({ args }) => args) + 1);
  const last = steps.at(-1) as Required<(typeof steps)[number]> | undefined;
  if (!last) return undefined;
  const call = { ...last, steps, callWithEnvironment };
  return librariesOf(value)
    .map((library) => library.declaredBy(call, validatorsAt(0)))
    .find(Boolean);
}
