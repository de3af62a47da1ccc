import { entriesOf, itemsOf } from '../interpreter/members.js';
import { literalIn, type LazyValues, ofKind, type StaticValue } from '../interpreter/values.js';

export type Scalar = string | number | boolean;

/** What the code says about a variable. */
export interface InferredSpec {
  /** One of envish's types. */
  readonly type?: string;
  /** The code takes it as text, so its shape is no reason for another type. */
  readonly keepsText?: boolean;
  /** A function of the app's own converts it, in a way that is not known. */
  readonly isTransformed?: boolean;
  /** Without it the app does not start; some code, if it runs, throws; some code counts on it; or none does. */
  readonly requirement?: 'required' | 'required-when-used' | 'assumed' | 'optional';
  readonly default?: Scalar | readonly Scalar[];
  /** A default that does not hold in production. */
  readonly devDefault?: Scalar;
  /** Every default of either kind that some place gives, as text. */
  readonly fallbacks?: readonly string[];
  readonly choices?: readonly Scalar[];
  readonly ignoresCase?: boolean;
  readonly min?: number;
  readonly max?: number;
  readonly description?: string;
  /** The comment above the place. */
  readonly comment?: string;
  readonly secret?: boolean;
}

export const OPTIONAL: InferredSpec = { requirement: 'optional' };
export const REQUIRED: InferredSpec = { requirement: 'required' };

/** Merges specs. A later one overrides the fields that it defines. */
export function mergeSpecs(...all: readonly (InferredSpec | undefined)[]): InferredSpec {
  const known = all.flatMap((inferred) => Object.entries(inferred ?? {})).filter(([, value]) => value !== undefined);
  return Object.fromEntries(known);
}

/** The values as scalars, or `undefined` if any of them is not a literal. */
function scalarsIn(values: readonly StaticValue[]): Scalar[] | undefined {
  const scalars = ofKind('literal', values).flatMap(({ value }) => value ?? []);
  return scalars.length === values.length ? scalars : undefined;
}

/** A default that is computed still makes the variable optional. */
export function withDefaultOf(lazy: LazyValues | undefined): InferredSpec {
  const values = lazy?.() ?? [];
  const isList = values.length === 1 && values[0]?.kind === 'list';
  return { requirement: 'optional', default: isList ? scalarsIn(itemsOf(values)) : literalIn(lazy) };
}

/** The allowed values, given one by one, as a list or as an enum. */
export function withChoicesOf(args: readonly (LazyValues | undefined)[]): InferredSpec {
  const values = args
    .flatMap((lazy) => lazy?.() ?? [])
    .flatMap((value) => {
      if (value.kind === 'object') return entriesOf([value]).flatMap((entry) => entry.value());
      return value.kind === 'list' ? itemsOf([value]) : [value];
    });
  return { choices: values.length > 0 ? scalarsIn(values) : undefined };
}

export function textIn(lazy: LazyValues | undefined): string | undefined {
  const value = literalIn(lazy);
  return typeof value === 'string' ? value : undefined;
}

export function numberIn(lazy: LazyValues | undefined): number | undefined {
  const value = literalIn(lazy);
  return typeof value === 'number' ? value : undefined;
}
