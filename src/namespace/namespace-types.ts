import type {
  AnySpecs,
  Checked,
  ExpectedPlainSpec,
  PresentKey,
  Refusing,
  SpecDrafts,
  SpecOrDraftAt,
} from '../resolver/check-types.js';
import type { CommonOptions, Constraints, SetValue, Spec, TypeOf, UnsetValue } from '../resolver/spec-types.js';
import type { OnInvalid } from '../settings/settings.js';
import type { TypeReference } from '../parsers/catalog.js';

export type Dumped = string | number | bigint | boolean | null | undefined;

export interface NamespaceOptions {
  /** With `false`, any name that no filter declares is a variable's text. */
  readonly strict?: boolean | undefined;
}

interface FilterOptions {
  /** Allow assignment and `delete`. */
  readonly writable?: boolean | undefined;
  /** What to do with invalid text. */
  readonly onInvalid?: OnInvalid | undefined;
  /** Turns an assigned value into text, in place of the type's own way. `null` and `undefined` unset it. */
  dump?(value: never): Dumped;
}

type LoadFilter = CommonOptions<unknown> &
  Constraints &
  FilterOptions & {
    readonly as?: undefined;
    /** Converts the text, in place of a type. */
    readonly load: (text: string) => unknown;
  };

type TypedFilterOptions = FilterOptions & { readonly load?: undefined };

/** A property of a strict namespace: a type, a spec, or a `load` function in place of the type. */
export type Filter = TypeReference | (Spec & TypedFilterOptions) | LoadFilter;

type ExpectedFilter<F, Default> = unknown extends F
  ? LoadFilter | ExpectedPlainSpec<F, TypedFilterOptions, Default>
  : F extends { readonly load: unknown }
    ? Refusing<LoadFilter, F, Exclude<keyof F, keyof LoadFilter> | PresentKey<F, 'as'>, 'a filter with load'>
    : ExpectedPlainSpec<F, TypedFilterOptions, Default>;

/** A filter whose name ends in `?` is a boolean, unless it says otherwise. */
type CheckedFilters<Specs, Drafts> = Checked<
  Specs | SpecDrafts<Drafts>,
  {
    readonly [Name in keyof Drafts]: ExpectedFilter<
      SpecOrDraftAt<Specs, Drafts, Name>,
      Name extends Predicate ? 'boolean' : 'string'
    >;
  }
>;

type Predicate = `${string}?`;

type FilterValue<F, Default, Unset> = F extends { readonly load: (text: string) => infer Loaded }
  ? Loaded | UnsetValue<F, Unset>
  : SetValue<TypeOf<F, Default>, F> | UnsetValue<F, Unset>;

type PropertyValue<Specs, Name extends keyof Specs> = Name extends Predicate
  ? FilterValue<Specs[Name], 'boolean', false>
  : FilterValue<Specs[Name], 'string', undefined>;

type WritableName<Specs> = {
  [Name in keyof Specs]: Specs[Name] extends { readonly writable: true } ? Name : never;
}[keyof Specs];

/** Any property is a variable. `name?` is true when the variable is set and not falsey, and takes a boolean. */
export type Namespace = { [predicate: `${string}?`]: boolean } & { [name: string]: string | undefined };

/**
 * The usual names of switches, which take a boolean too. They have to be listed, because TypeScript gives an index
 * signature one type for both reading and writing. Any other name takes a boolean through its predicate, `name?`.
 * An accessor cannot be optional, so `nenv` adds `Partial<Switches>` for `delete` and for a test's stand-in.
 */
export interface Switches {
  get ci(): string | undefined;
  set ci(value: Dumped);
  get debug(): string | undefined;
  set debug(value: Dumped);
  get enabled(): string | undefined;
  set enabled(value: Dumped);
  get quiet(): string | undefined;
  set quiet(value: Dumped);
  get verbose(): string | undefined;
  set verbose(value: Dumped);
}

/** Only the declared properties exist, each with its type. */
export type StrictNamespace<Specs> = {
  readonly [Name in Exclude<keyof Specs, WritableName<Specs>>]: PropertyValue<Specs, Name>;
} & { [Name in WritableName<Specs>]: PropertyValue<Specs, Name> } & {
  readonly [Name in Exclude<keyof Specs & string, Predicate> as Exclude<`${Name}?`, keyof Specs>]: boolean;
};

type Filtered<Specs, Strict> = Strict extends false ? StrictNamespace<Specs> & Namespace : StrictNamespace<Specs>;

/** The type of `nenv`. */
export interface Nenv {
  /** The variables that start with `prefix`: `nenv('git').editor` is GIT_EDITOR. */
  (prefix?: string): Namespace & (Switches | Partial<Switches>);
  <const Specs extends AnySpecs, const Strict extends boolean = true, const Drafts extends object = Specs>(
    prefix: string | undefined,
    specs: CheckedFilters<Specs, Drafts>,
    options?: NamespaceOptions & { readonly strict?: Strict },
  ): Filtered<Specs, Strict>;
  /** A class of such namespaces, to instantiate with any prefix or to extend. */
  build: <const Specs extends AnySpecs, const Strict extends boolean = true, const Drafts extends object = Specs>(
    specs: CheckedFilters<Specs, Drafts>,
    // The number is the index that `map` passes.
    options?: (NamespaceOptions & { readonly strict?: Strict }) | number,
  ) => new (prefix?: string) => Filtered<Specs, Strict>;
}
