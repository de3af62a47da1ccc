// How the editor checks a spec. A call first infers the spec as it was written, and then compares it with the options
// of the one type that it names. So an error lands on the wrong property, and completions and hovers fit that type.
//
// Where a type below chooses by an index, a conditional type would read better. But inside an app's generic function
// TypeScript leaves a conditional type unresolved, and it resolves an index by its constraint.
import type {
  CustomTypeName,
  Decoded,
  ItemValue,
  ListOptions,
  OwnOptions,
  TypeName,
  TypeOptions,
  TypeReference,
} from '../parsers/catalog.js';
import type { StandardSchema } from '../parsers/standard-schema.js';
import type { BareType, Collection, CommonOptions, Constraints, OptionsFor, Spec } from './spec-types.js';

// ---- Inferring a spec

/**
 * A parameter that infers through `Inferred`, and is then checked against `Expected` alone. An intersection of the two
 * would turn each wrong property into `never`.
 */
export type Checked<Inferred, Expected> = Inferred[] extends never[] ? Inferred : NoInfer<Expected>;

/**
 * Infers a draft of a spec. TypeScript cannot infer a spec before its callbacks' parameters have types, so those types
 * come from the draft. In a draft each callback is `unknown`, and so is a spec that has only callbacks.
 */
export type SpecDraft<Draft> = Draft | { readonly [Option in keyof Draft]: Draft[Option] };

/** Infers a draft of each spec in an object. */
export type SpecDrafts<Drafts> = Drafts | { readonly [Name in keyof Drafts]: SpecDraft<Drafts[Name]> };

/** The constraint of a spec or a draft. With `unknown`, TypeScript would give the argument no contextual type. */
export type AnySpec = NonNullable<unknown> | null | undefined;

/** The constraint of an object of specs. */
export type AnySpecs = Readonly<Record<string, unknown>>;

/** The spec `S`, or its draft while `S` is still its default, `undefined`. */
export type SpecOrDraft<S, Draft> = [S] extends [undefined] ? Draft : S;

/** An absent spec means text. Without `strictNullChecks`, `undefined` would seem to have every option. */
export type OrText<S> = S extends undefined ? 'string' : S;

/** The spec under `Name`, or its draft while `Specs` is not inferred. */
export type SpecOrDraftAt<Specs, Drafts, Name extends keyof Drafts> = Name extends keyof Specs
  ? unknown extends Specs[Name]
    ? Drafts[Name]
    : Specs[Name]
  : Drafts[Name];

// ---- The options of each type

/** What decides a spec's options: its type's name, or that its `as` is a Standard Schema, or is a mistake. */
export type Kind = TypeName | 'a Standard Schema' | 'an unknown type';

export type KindOf<As> = As extends TypeName ? As : As extends StandardSchema ? 'a Standard Schema' : 'an unknown type';

type ItemKindOf<Of> = Of extends undefined
  ? 'string'
  : Of extends 'hashes'
    ? 'hash'
    : Of extends TypeName
      ? Of
      : Of extends `${infer Singular extends TypeName}s`
        ? Singular
        : KindOf<Of>;

export type OptionOf<S, Key> = string extends keyof S ? undefined : Key extends keyof S ? S[Key] : undefined;

type OrDefault<As, Default> = As extends undefined ? Default : As;

/** The `as` of a spec, or `Default`. */
export type AsOf<S, Default> = OrDefault<OptionOf<S, 'as'>, Default>;

type Unordered = 'symbol' | 'boolean' | 'bool' | 'integerRange' | 'url' | 'uri' | 'regexp';
type Numeric = 'integer' | 'int' | 'bigint' | 'float' | 'decimal' | 'number' | 'duration' | 'bytes' | 'port';
type Temporal = 'date' | 'dateTime' | 'datetime' | 'time';

/** The constraints that a type refuses at run time. */
export type Inapplicable<K> = K extends Unordered
  ? 'min' | 'max' | 'pattern'
  : K extends Numeric | Temporal
    ? 'pattern'
    : never;

/** The type of a collection's items, or of a Standard Schema's output. */
export type InnerValueOf<S> = S extends { readonly as: StandardSchema<infer Output> }
  ? Output
  : 'of' extends keyof S
    ? ItemValue<Decoded<S['of'], S>>
    : string;

export interface TypeOption<Names = TypeName> {
  /** The variable's type: a name such as `'port'`, or a Standard Schema from zod, valibot or the like. */
  readonly as?: Names | StandardSchema | undefined;
}

/** The options of a kind of spec. `Inner` is what `InnerValueOf` gives, which `validatedBy` needs. */
export type OptionsOfKind<K, Inner> = K extends Collection
  ? Omit<OptionsFor<K>, 'validatedBy'> & Pick<OptionsFor<K, Inner>, 'validatedBy'>
  : K extends TypeName
    ? Omit<OptionsFor<K>, Inapplicable<K>>
    : Omit<CommonOptions<unknown>, 'validatedBy'> &
        Pick<CommonOptions<K extends 'an unknown type' ? never : Inner>, 'validatedBy'> &
        Constraints;

/** The options of each kind of spec, with the `Extra` ones of a front end. */
export type SpecTable<Inner, Extra = unknown> = { [K in Kind]: TypeOption & OptionsOfKind<K, Inner> & Extra };

// ---- Options that do not belong

type KeyOfAny<Union> = Union extends unknown ? keyof Union : never;

/** `Options`, but each `Wrong` key must have a value that says what is wrong. Any other key of `Given` passes. */
export type Refusing<Options, Given, Wrong, Owner extends string> = Omit<Options, keyof Given & Wrong> & {
  readonly [Key in keyof Given as Exclude<Key, Exclude<keyof Options, Wrong>>]: Key extends Wrong
    ? `${Key & string} is not an option of ${Owner}`
    : unknown;
};

/** Each `Key` that `S` surely has. An optional key may be absent, and `undefined` counts as absent. */
export type PresentKey<S, Key> = Key extends keyof S
  ? Record<never, never> extends Pick<S, Key>
    ? never
    : [S[Key]] extends [undefined]
      ? never
      : Key
  : never;

/** The options that only some types have. */
type TypeOptionName = KeyOfAny<TypeOptions[keyof TypeOptions]> | keyof Constraints;

/** A program's own type may read any option. Where `as` is a mistake, one error is enough. */
type TakesAnyOption = CustomTypeName | 'an unknown type';

/** The options of a collection that belong to other types than its items'. */
type NotForItems<K, Item> = Item extends TakesAnyOption
  ? never
  : | Exclude<keyof ListOptions, 'of' | 'delimiter' | keyof OwnOptions<Item> | (K extends 'hash' ? 'decode' : never)>
    | Extract<Inapplicable<Item>, 'pattern'>;

/** The keys of `S` that no type has, and those that its own type, of the kind `K`, refuses. */
type WrongKey<S, Options, K, Item> =
  | Exclude<keyof S, keyof Options | TypeOptionName>
  | (K extends TakesAnyOption
      ? never
      : K extends Collection
        ? PresentKey<S, Exclude<keyof S, keyof Options | keyof OwnOptions<Item>> | NotForItems<K, Item>>
        : PresentKey<S, Exclude<keyof S, keyof Options>>);

// ---- What a spec is checked against

/** `Options`, where a list that is written in place under `Key` may hold only `Item`. */
type WithItems<Options, S, Key extends string, Item> =
  S extends Record<Key, readonly [unknown, ...unknown[]]>
    ? Omit<Options, Key> & { [Own in keyof Options as Own & Key]: readonly Item[] }
    : Options;

/** A collection's options, narrowed to the type of its items. A validator or `json` may take any value as a default. */
type ForItems<Options, S, Item> = Item extends 'a Standard Schema' | 'json' | TakesAnyOption
  ? Options
  : WithItems<
      WithItems<Omit<Options, keyof OwnOptions<Item>> & OwnOptions<Item>, S, 'default', InnerValueOf<S>>,
      S,
      'fromSet',
      InnerValueOf<S> | string
    >;

/** Most specs need only their row of the table, which is quick to check. */
type CheckOf<S, Table, K> = K extends keyof Table
  ? keyof S extends keyof Table[K]
    ? K extends Collection
      ? keyof S & (keyof ListOptions | 'pattern' | 'default' | 'fromSet') extends 'of' | 'delimiter'
        ? 'row'
        : 'items'
      : 'row'
    : K extends Collection
      ? 'items'
      : 'keys'
  : never;

/** What the object `S` is checked against. `Table` has a front end's options for each kind of spec. */
export type ExpectedOptions<S, Table, K extends keyof Table, Item = ItemKindOf<OptionOf<S, 'of'>>> = {
  row: Table[K];
  keys: Refusing<Table[K], S, WrongKey<S, Table[K], K, never>, K & string>;
  items: Refusing<ForItems<Table[K], S, Item>, S, WrongKey<S, Table[K], K, Item>, `${K & string} of ${Item & string}`>;
}[CheckOf<S, Table, K>];

/** What a spec with no draft is checked against. It has only callbacks, so it names no type. */
export type OnlyCallbacks<Options> = Pick<
  Options,
  keyof Options & ('default' | 'defaultIn' | 'required' | 'validatedBy' | 'dump')
>;

/** Values that cannot be a spec, such as the `Number` or the list of choices that other libraries take. */
export type NoSpec = number | boolean | bigint | null | readonly unknown[] | ((...parameters: never[]) => unknown);

/** What a spec that is only a string is checked against. A value of the type `string` cannot be checked. */
export type ExpectedName<S, Names> = string extends S ? string : Names;

/** What the spec `S` is checked against. `Default` is the type of a spec with no `as`. */
export type ExpectedSpec<S, Table extends Record<Kind, unknown>, Default = 'string'> = S extends string
  ? ExpectedName<S, TypeName>
  : S extends StandardSchema
    ? StandardSchema
    : S extends NoSpec
      ? TypeReference
      : S extends object
        ? ExpectedOptions<S, Table, KindOf<AsOf<S, Default>>>
        : TypeName | OnlyCallbacks<Table[KindOf<Default>]>;

/** What a spec of `parse`, `register` or `nenv` is checked against. */
export type ExpectedPlainSpec<S, Extra = unknown, Default = 'string'> = ExpectedSpec<
  S,
  SpecTable<InnerValueOf<S>, Extra>,
  Default
>;

/**
 * Whether `S` is options that are written in place, or has a declared type such as `Spec`, which lists every option.
 * `Parameters<typeof parse>` puts the constraint `AnySpec` in place of `S`. That has `null`, or is only `{}` without
 * `strictNullChecks`.
 */
export type Origin<S> = S extends TypeReference | null
  ? 'declared'
  : keyof CommonOptions<unknown> extends keyof S
    ? 'declared'
    : unknown extends S
      ? 'declared'
      : 'written';

/** A parameter that infers one spec. It takes a `Written` if the spec is written in place, and otherwise a `Declared`. */
export type SpecParameter<S, Draft, Written, Declared> = Checked<
  S | SpecDraft<Draft>,
  { written: Written; declared: Declared | BareType }[Origin<S>]
>;

/** The spec parameter of `parse`, `dump` and `register`. */
export type CheckedSpec<S, Draft, Extra = unknown> = SpecParameter<
  S,
  Draft,
  ExpectedPlainSpec<SpecOrDraft<S, Draft>, Extra>,
  Spec & Extra
>;
