import type { Json } from '../../index.js';
import { entriesOf, itemsOf } from '../interpreter/members.js';
import { literalIn, type LazyValues, ofKind, type StaticValue } from '../interpreter/values.js';
import type { TextUse } from './uses.js';

export type Scalar = string | number | boolean;

/** What one place in the code shows about a variable. */
export interface InferredSpec {
  /** One of envish's types. */
  readonly type?: string;
  /** A function of the app's own converts it, in a way that is not known. */
  readonly isTransformed?: boolean;
  /** What that function does with the text. */
  readonly uses?: readonly TextUse[];
  /**
   * - `required`: the app does not start without it.
   * - `required-when-used`: some code throws without it, if that code runs.
   * - `assumed`: the code counts on it, as with `process.env.A!`.
   * - `optional`: the code tests for it, or falls back.
   */
  readonly requirement?: 'required' | 'required-when-used' | 'assumed' | 'optional';
  /** A validator requires it under a condition, as envalid's `requiredWhen` does. */
  readonly isRequiredSometimes?: boolean;
  readonly default?: Json;
  /** A default that does not hold in production. */
  readonly devDefault?: Scalar;
  /** There is a default, but its value is not known until run time. */
  readonly hasComputedDefault?: boolean;
  /** The read itself gives the default, as `config.get('A', 1)` does. */
  readonly isDefaultBuiltIn?: boolean;
  /** The validator would not give its default back if the variable were set to it. */
  readonly isDefaultUnsafe?: boolean;
  /** The validator takes a number or a boolean, and refuses its text. */
  readonly refusesText?: boolean;
  /** The validator takes empty text, which a schema would count as unset. */
  readonly acceptsEmpty?: boolean;
  /** Where the code reads the value that it gives to the validator. */
  readonly input?: { readonly file: string; readonly start: number; readonly end: number };
  readonly choices?: readonly Scalar[];
  readonly ignoresCase?: boolean;
  readonly min?: number;
  readonly max?: number;
  readonly description?: string;
  /** The comment above the place. */
  readonly comment?: string;
  readonly secret?: boolean;
}

const MAX_NESTING = 5;
const MAX_ITEMS = 100;

export const OPTIONAL: InferredSpec = { requirement: 'optional' };
export const REQUIRED: InferredSpec = { requirement: 'required' };
export const REQUIRED_SOMETIMES: InferredSpec = { requirement: 'optional', isRequiredSometimes: true };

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

/** A literal, or an array or object of literals. `undefined` if any part is not known. */
function jsonIn([value, ...others]: readonly StaticValue[], depth = 0): Json | undefined {
  if (!value || others.length > 0 || depth > MAX_NESTING) return undefined;
  if (value.kind === 'literal') return value.value;
  const isPlainObject = value.kind === 'object' && value.bases.length === 0;
  const parts =
    value.kind === 'list' ? value.items : isPlainObject ? value.entries.map((entry) => entry.value) : undefined;
  if (!parts || parts.length > MAX_ITEMS / 2 ** depth) return undefined;
  const items: Json[] = [];
  for (const part of parts) {
    const item = jsonIn(part(), depth + 1);
    if (item === undefined) return undefined;
    items.push(item);
  }
  return isPlainObject ? Object.fromEntries(value.entries.map(({ key }, index) => [key, items[index]!])) : items;
}

/** A default that is computed still makes the variable optional. */
export function withDefaultOf(lazy: LazyValues | undefined): InferredSpec {
  const values = lazy?.() ?? [];
  const known = jsonIn(values);
  const isAbsent = values.every((value) => value.kind === 'literal' && value.value === undefined);
  return {
    requirement: 'optional',
    default: known,
    hasComputedDefault: (known === undefined && !isAbsent) || undefined,
  };
}

/** The same for the default argument of a getter. */
export function withBuiltInDefault(lazy: LazyValues | undefined): InferredSpec {
  return lazy ? { ...withDefaultOf(lazy), isDefaultBuiltIn: true } : {};
}

/** The text that a variable would have to hold to give the default. */
export function defaultAsText({ type, default: value }: InferredSpec): string | undefined {
  if (value === undefined) return undefined;
  const isList = type !== 'json' && Array.isArray(value) && value.every((item) => typeof item !== 'object');
  if (isList) return (value as Scalar[]).join();
  return type === 'json' || typeof value === 'object' ? JSON.stringify(value) : String(value);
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
