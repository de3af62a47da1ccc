import { EnvError, failDefinition } from '../errors/errors.js';
import { lastingValue, type Outcome, type Resolved, resolveIfSet, resolveUnset } from '../resolver/resolve.js';
import { coerceDefault } from '../resolver/spec.js';
import type { Source } from '../sources/source.js';
import { refusePromise } from '../types/standard-schema.js';
import { undeclaredGuard } from './config.js';
import type { Field } from './fields.js';
import type { PartialConfig } from './schema-types.js';
import { Taint } from './taint.js';

export interface Circumstances {
  readonly source: Source;
  readonly groups: ReadonlySet<string>;
  readonly alias: string | undefined;
  readonly defaultsEnabled: boolean;
}

/** A function read a value that is not known: it has its own issue, or lies in another machine's file. */
class Unknowable extends Error {}

export function isKnown(outcome: Outcome | undefined): outcome is Resolved {
  return outcome !== undefined && !outcome.issue && outcome.origin !== 'remote file';
}

/** One pass over a schema. A field is resolved when first needed, so specs can depend on each other in any order. */
export class Evaluation {
  readonly outcomes = new Map<Field, Outcome | undefined>();
  readonly #fields: readonly Field[];
  readonly #circumstances: Circumstances;
  readonly #underway: Field[] = [];

  constructor(fields: readonly Field[], circumstances: Circumstances) {
    this.#fields = fields;
    this.#circumstances = circumstances;
  }

  /** `undefined` when the field depends on a value that is not known. */
  outcomeOf(field: Field): Outcome | undefined {
    if (this.outcomes.has(field)) return this.outcomes.get(field);
    if (this.#underway.includes(field)) {
      const cycle = [...this.#underway.slice(this.#underway.indexOf(field)), field].map(({ property }) => property);
      failDefinition(`depends on itself: ${cycle.join(' → ')}`, field.variable.name);
    }
    this.#underway.push(field);
    try {
      const { source, alias } = this.#circumstances;
      this.outcomes.set(field, resolveIfSet(field.variable, source, alias) ?? this.#whenUnset(field));
    } catch (error) {
      if (!(error instanceof Unknowable)) throw error;
      this.outcomes.set(field, undefined);
    } finally {
      this.#underway.pop();
    }
    return this.outcomes.get(field);
  }

  /** The config as users' functions read it. What they read is noted in `taint`. */
  #view(taint: Taint): PartialConfig {
    const getters = this.#fields.map((field) => {
      const get = (): unknown => {
        const outcome = this.outcomeOf(field);
        if (!isKnown(outcome)) throw new Unknowable();
        taint.note(outcome.secret, outcome.value);
        return lastingValue(outcome);
      };
      return [field.property, { get, enumerable: true }] as const;
    });
    return Object.create(
      undeclaredGuard(this.#fields.map(({ property }) => property)),
      Object.fromEntries(getters),
    ) as PartialConfig;
  }

  /** Calls one of the schema's functions. `name` is the variable or call that it belongs to. */
  call(name: string, what: string, compute: (config: PartialConfig) => unknown, taint: Taint): unknown {
    try {
      return refusePromise(compute(this.#view(taint)), what, name);
    } catch (error) {
      if (error instanceof Unknowable || error instanceof EnvError) throw error;
      return failDefinition(`has a ${what} function that threw: ${taint.describe(error)}`, name);
    }
  }

  #whenUnset(field: Field): Outcome {
    const { source, groups, defaultsEnabled } = this.#circumstances;
    const { variable, required, computeDefault } = field;
    const chosen = field.groups.some((group) => groups.has(group));
    const missing = (hint?: string): Outcome => resolveUnset({ ...variable, required: true }, source, 'missing', hint);

    const demanded =
      typeof required === 'function' ? chosen && this.call(variable.name, 'required', required, new Taint()) : required;
    if (chosen && demanded) return missing();
    if (chosen && !defaultsEnabled && (computeDefault ?? variable.fallback)) {
      return missing('It has a default, but enableDefaults has turned defaults off. Set it in the environment');
    }
    const computed = computeDefault && this.#computeDefault(field, computeDefault);
    return (
      computed ??
      resolveUnset({ ...variable, required: false }, source, chosen && required === undefined ? 'missing' : 'undefined')
    );
  }

  #computeDefault(field: Field, compute: (config: PartialConfig) => unknown): Resolved | undefined {
    const taint = new Taint();
    const given = this.call(field.variable.name, 'default', compute, taint);
    if (given === undefined) return undefined;
    const { variable } = field;
    const secret = variable.secret || (taint.readSecret && variable.options.secret !== false);
    return { value: coerceDefault(variable, given), origin: 'default', secret };
  }
}
