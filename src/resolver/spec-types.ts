import type {
  Decoded,
  ItemValue,
  OwnOptions,
  TypeName,
  TypeReference,
  TypeZeros,
  ValueOf,
} from '../parsers/catalog.js';
import type { IntegerRange } from '../parsers/integer-range.js';
import type { StandardSchema } from '../parsers/standard-schema.js';

export type Collection = 'array' | 'set' | 'hash';

/** The options of every variable, in every front end. `Member` is the value, or a collection's item. */
export interface CommonOptions<Value, Member = Value> {
  /** A value of the type, or text that parses as one. */
  readonly default?: Value | string | undefined;
  /** Like `default`, but returned as is, unchecked. */
  readonly ifUnset?: unknown;
  /** Unset or invalid throws, whatever the default. */
  readonly required?: boolean | undefined;
  /** The values to allow; for a collection, the items. Not applied to a default. */
  readonly fromSet?: readonly (Member | string)[] | IntegerRange | undefined;
  /** Must return something truthy for the converted value. Not applied to a default. */
  validatedBy?(value: Value): unknown;
  /** Count empty text as a value, not as unset. */
  readonly allowEmpty?: boolean | undefined;
  /** Redact the value everywhere, and read the file that `<NAME>_FILE` names. `false` unmasks a secret-like name. */
  readonly secret?: boolean | undefined;
  /** Text that looks like a secret reference (`op://…`) or like ciphertext is meant as plain text. */
  readonly literal?: boolean | undefined;
  /** Shown in errors and generated files. */
  readonly description?: string | undefined;
  /** Shown in errors and generated files. */
  readonly example?: string | number | boolean | undefined;
}

type Bound<Value> = Value extends Date
  ? Value | string
  : Value extends number | bigint
    ? Value | number | string
    : number;

/** More options of every variable, but for those that its type has for its own. None is applied to a default. */
export interface Constraints<Limit = number | bigint | Date | string> {
  /** The least value, or text that parses as it. For a string or a collection, the least length. */
  readonly min?: Limit | undefined;
  /** The greatest value, or text that parses as it. For a string or a collection, the greatest length. */
  readonly max?: Limit | undefined;
  /** What a string, or each string in a collection, must match. */
  readonly pattern?: RegExp | undefined;
  /** With `fromSet`: any letter case matches, and the value is spelt as in the set. */
  readonly ignoreCase?: boolean | undefined;
}

/** All the options of type `As`. Its value may be text, as that of `base64` is with an `encoding`. */
export type OptionsFor<As, Item = unknown> = CommonOptions<
  ValueOf<As | Decoded<As, { encoding: 'utf8' }>, Item>,
  As extends Collection ? Item : ValueOf<As>
> &
  OwnOptions<As> &
  Omit<Constraints<As extends 'semver' ? string : Bound<ValueOf<As>>>, keyof OwnOptions<As>>;

/** A variable's type and options. */
export type Spec =
  | { [Name in TypeName]: { readonly as: Name } & OptionsFor<Name> }[TypeName]
  | ({ readonly as: StandardSchema } & CommonOptions<unknown> & Constraints)
  | TextSpec;

/** A spec with no `as`. */
export type TextSpec = { readonly as?: undefined } & OptionsFor<'string'>;

/** A spec that is just its type. With `as` on every kind of spec, TypeScript can tell which kind leaves it out. */
export type BareType<Reference = TypeReference> = Reference & { readonly as?: undefined };

/** Makes each key of `Given` that `Allowed` lacks an error that names the key. Inference alone would let it through. */
export type NoOtherKeys<Given, Allowed> = {
  readonly [Key in Exclude<keyof Given, Allowed extends unknown ? keyof Allowed : never>]: {
    readonly 'is not an option': Key;
  };
};

/** The type that a spec names. A spec may be just that name. */
export type TypeOf<S, Default = 'string'> = S extends string | StandardSchema
  ? S
  : S extends { readonly as: infer As extends string | StandardSchema }
    ? As
    : Default;

type ItemOf<S> = S extends { readonly of: infer Of } ? ItemValue<Decoded<Of, S>> : string;

type Literal<Given, Value> = Given extends undefined
  ? never
  : Given extends (...parameters: never[]) => infer Computed
    ? Literal<Computed, Value>
    : Given extends Value & (string | number | bigint | boolean)
      ? Given
      : Value;

type DefaultOf<S> = S extends { readonly default: infer Given } ? Given : never;

type ItemsOf<Given> = Given extends Iterable<infer Item> ? (Given extends string ? unknown : Item) : unknown;

/** The value of a variable that is set, narrowed by `fromSet`. A default may lie outside the set. */
export type SetValue<As, S> = S extends { readonly fromSet: readonly (infer Member)[] }
  ? As extends Collection
    ? ValueOf<As, Literal<Member | ItemsOf<DefaultOf<S>>, ItemOf<S>>>
    : Literal<Member | DefaultOf<S>, ValueOf<Decoded<As, S>>>
  : ValueOf<Decoded<As, S>, ItemOf<S>>;

/** What an unset variable adds to the value's type. `Unset` is the front end's answer where there is no default. */
export type UnsetValue<S, Unset> = S extends { readonly required: true }
  ? never
  : S extends { readonly ifUnset: infer Given }
    ? Exclude<Given, undefined> | (undefined extends Given ? Unset : never)
    : S extends { readonly default: infer Given }
      ? undefined extends Given
        ? Unset
        : never
      : Unset;

/** What `parse` and `register` give for an unset variable of the type `As`. */
export type ZeroOf<As> = As extends keyof TypeZeros ? TypeZeros[As] : undefined;

// The condition always holds. It makes a hover show the value's type, and not this alias.
/** The result of a spec in `parse` and `register`. */
export type ParsedValue<S> = [S] extends [unknown] ? SetValue<TypeOf<S>, S> | UnsetValue<S, ZeroOf<TypeOf<S>>> : never;
