import { entriesOf, itemsOf } from '../trace/members.js';
import { literalIn, type Operand, ofKind, type Value } from '../trace/values.js';

export type Scalar = string | number | boolean;

/** What the code says about a variable. */
export interface Facts {
  /** One of envish's types. */
  readonly type?: string;
  /** The code takes it as text, so its shape is no reason for another type. */
  readonly isText?: boolean;
  /** A function of the app's own converts it, in a way that is not known. */
  readonly isTransformed?: boolean;
  /** Without it the app does not start; some code, if it runs, throws; some code counts on it; or none does. */
  readonly need?: 'required' | 'demanded' | 'assumed' | 'optional';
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

export const OPTIONAL: Facts = { need: 'optional' };
export const REQUIRED: Facts = { need: 'required' };

/** Later facts win, where they say something. */
export function mergeFacts(...all: readonly (Facts | undefined)[]): Facts {
  const known = all.flatMap((facts) => Object.entries(facts ?? {})).filter(([, value]) => value !== undefined);
  return Object.fromEntries(known);
}

/** `undefined` unless all are known. */
function scalarsIn(values: readonly Value[]): Scalar[] | undefined {
  const scalars = ofKind('literal', values).flatMap(({ value }) => value ?? []);
  return scalars.length === values.length ? scalars : undefined;
}

/** A default that is computed still makes the variable optional. */
export function defaultingTo(operand: Operand | undefined): Facts {
  const values = operand?.() ?? [];
  const isList = values.length === 1 && values[0]?.kind === 'list';
  return { need: 'optional', default: isList ? scalarsIn(itemsOf(values)) : literalIn(operand) };
}

/** The allowed values, given one by one, as a list or as an enum. */
export function choosingFrom(args: readonly (Operand | undefined)[]): Facts {
  const values = args
    .flatMap((operand) => operand?.() ?? [])
    .flatMap((value) => {
      if (value.kind === 'table') return entriesOf([value]).flatMap((entry) => entry.value());
      return value.kind === 'list' ? itemsOf([value]) : [value];
    });
  return { choices: values.length > 0 ? scalarsIn(values) : undefined };
}

export function textIn(operand: Operand | undefined): string | undefined {
  const value = literalIn(operand);
  return typeof value === 'string' ? value : undefined;
}

export function numberIn(operand: Operand | undefined): number | undefined {
  const value = literalIn(operand);
  return typeof value === 'number' ? value : undefined;
}
