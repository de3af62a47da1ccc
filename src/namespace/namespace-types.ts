import type {
  CheckedSpecs,
  CommonOptions,
  Constraints,
  ResultOf,
  Spec,
  TypeOf,
  UnsetValue,
} from '../resolver/spec-types.js';
import type { OnInvalid } from '../settings/settings.js';
import type { TypeReference } from '../types/catalog.js';

interface FilterOptions {
  /** Allow assignment and `delete`. */
  readonly writable?: boolean | undefined;
  readonly onInvalid?: OnInvalid | undefined;
  /** Turns an assigned value into text, in place of the type's own way. */
  dump?(value: never): string;
}

/** A property of a strict namespace: a type, a spec, or a `load` function in place of the type. */
export type Filter =
  | TypeReference
  | (Spec & FilterOptions & { readonly load?: undefined })
  | (CommonOptions<unknown> &
      Constraints &
      FilterOptions & { readonly as?: undefined; readonly load: (text: string) => unknown });

export type Filters = Readonly<Record<string, Filter>>;

type FilterValue<F> = F extends { readonly load: (text: string) => infer Loaded }
  ? Loaded | UnsetValue<F, undefined>
  : ResultOf<TypeOf<F>, F, undefined>;

type WritableName<Specs> = {
  [Name in keyof Specs]: Specs[Name] extends { readonly writable: true } ? Name : never;
}[keyof Specs];

/** Any property is a variable. `name?` is true when the variable is set and not falsey. */
export type Namespace = { readonly [predicate: `${string}?`]: boolean } & { [name: string]: string | undefined };

/** Only the declared properties exist, each with its type. */
export type StrictNamespace<Specs> = {
  readonly [Name in Exclude<keyof Specs, WritableName<Specs>>]: FilterValue<Specs[Name]>;
} & { [Name in WritableName<Specs>]: FilterValue<Specs[Name]> } & {
  readonly [Name in keyof Specs & string as `${Name}?`]: boolean;
};

export interface Nenv {
  /** The variables that start with `prefix`: `nenv('git').editor` is GIT_EDITOR. */
  (prefix?: string): Namespace;
  <const Specs extends Filters>(
    prefix: string | undefined,
    specs: Specs & CheckedSpecs<Specs, Filter>,
  ): StrictNamespace<Specs>;
  /** A class of strict namespaces, to instantiate with any prefix or to extend. */
  build: <const Specs extends Filters>(
    specs: Specs & CheckedSpecs<Specs, Filter>,
  ) => new (prefix?: string) => StrictNamespace<Specs>;
}
