import type {
  Checked,
  CheckedSpec,
  ExpectedOptions,
  ExpectedPlainSpec,
  Inapplicable,
  AnySpec,
  AnySpecs,
  Origin,
  OrText,
  SpecDrafts,
  SpecOrDraftAt,
} from '../resolver/check-types.js';
import type { BareType, OptionsFor, ParsedValue, SetValue, Spec, TypeOf, UnsetValue } from '../resolver/spec-types.js';
import type { OnInvalid } from '../settings/settings.js';
import type { Variables } from '../sources/source.js';
import type { ItemReference, ItemValue, Types } from '../parsers/catalog.js';

/** The options of the helper for the type `Name`. */
export type HelperOptions<Name, Item = unknown> = OptionsFor<Name, Item> & {
  /** What to do with invalid text. By default, warn once and give the default. */
  readonly onInvalid?: OnInvalid | undefined;
};

type ExpectedHelperOptions<Given, Name, Options> = {
  written: Given extends unknown
    ? ExpectedOptions<Given, Record<Name & string, Omit<Options, Inapplicable<Name>>>, Name & string>
    : never;
  declared: Options;
}[Origin<Given>];

/** Reads a variable as type `Name`. With `default` or `required: true`, the result is never `undefined`. */
export type Helper<Name> = <const Given extends object = Record<never, never>>(
  name: string,
  options?: Checked<Given, ExpectedHelperOptions<Given, Name, HelperOptions<Name>>>,
) => SetValue<Name, Given> | UnsetValue<Given, undefined>;

/** A `Helper` whose items are of the type that `of` names. */
export type CollectionHelper<Name> = <
  const Of extends ItemReference = 'string',
  const Given extends object = Record<never, never>,
>(
  name: string,
  options?: Checked<
    Given | { readonly of?: Of },
    ExpectedHelperOptions<Given, Name, HelperOptions<Name, ItemValue<Of>>>
  >,
) => SetValue<Name, Given> | UnsetValue<Given, undefined>;

/** One helper for each type. Mapping over `keyof Types` gives each helper its type's documentation. */
export type Helpers = {
  readonly [Name in keyof Types as Exclude<Name, 'set'>]: Name extends 'array' | 'hash'
    ? CollectionHelper<Name>
    : Helper<Name>;
} & {
  /** A list with no repeats. The helper is not named `set`, because `env.set` would read as a write. */
  readonly setOf: CollectionHelper<'set'>;
};

/** Variables in an object, or an env. `object` lets an interface in, which has no index signature. */
export type From = Variables | Env | object;

/** The type of `env.fetch` and `secrets.fetch`. */
export interface Fetch {
  /** The text of a variable. When it is unset: the fallback, or its result, or a `MissingVariableError`. */
  (name: string): string;
  <Fallback>(name: string, fallback: (name: string) => Fallback): string | Fallback;
  <Fallback>(name: string, fallback: Fallback): string | Fallback;
}

/** What a validator gets. `S` includes `null` only in `Parameters<typeof parse>`, where the spec may be of any type. */
type ValueToValidate<S> = NoInfer<S extends null ? unknown : SetValue<TypeOf<S>, S>>;

/** The type of `parse` and `env.parse`. */
export interface Parse<Input> {
  <const S extends AnySpec = undefined, const Draft extends AnySpec = S>(
    input: Input,
    spec?: CheckedSpec<S, Draft>,
    /** Must return something truthy for the converted value, as must any `validatedBy`. */
    validator?: (value: ValueToValidate<OrText<S>>) => unknown,
  ): ParsedValue<OrText<S>>;
}

/** The options of `register`. */
export interface RegisterOptions {
  /** The object to define the constants on. By default, the exported `constants`. */
  readonly within?: object | undefined;
  /** The variables to read. By default, the process's. */
  readonly from?: From | undefined;
}

interface ConstantOptions extends RegisterOptions {
  /** The constant's name, where it is not the variable's. */
  readonly named?: string | undefined;
}

/** One variable of `register`: a spec, and where its constant goes. */
export type RegisterSpec = Spec & ConstantOptions;

/** What `register` returns for an object of specs. */
export type Registered<Specs> = {
  readonly [
    Name in keyof Specs as Specs[Name] extends { readonly named: infer Named extends string } ? Named : Name
  ]: ParsedValue<Specs[Name]>;
};

type ExpectedRegisterSpecs<Specs, Drafts> = {
  readonly [Name in keyof Drafts]: ExpectedPlainSpec<SpecOrDraftAt<Specs, Drafts, Name>, ConstantOptions>;
};

/** Stands for an argument that a call does not have. */
type Absent = void;

/** A call with one explicit type argument gives either a spec, or an object of specs. */
type ExplicitSpecs<S, Draft> = Absent extends Draft
  ? S extends RegisterSpec | BareType | undefined
    ? Absent
    : S & object
  : Absent;

/** Chooses by the first argument. A plain `object`, as in `Parameters<typeof register>`, may stand for either form. */
type ByForm<Specs, ForName, ForSpecs> = [Extract<Absent | object, Specs>] extends [never] ? ForSpecs : ForName;

type RegisterResult<S, Specs> = unknown extends Specs
  ? keyof (S & object) extends keyof RegisterOptions // A first argument of the type `any` is a name only before a spec.
    ? Registered<Specs>
    : ParsedValue<S>
  : Absent extends Specs
    ? ParsedValue<S>
    : Registered<Specs>;

/** The type of `register`. It takes a name and a spec, or an object of specs. */
export interface Register {
  // One signature serves both forms, because with overloads TypeScript puts every error on the whole call.
  <
    const S extends AnySpec = undefined,
    const Draft extends AnySpec | Absent = Absent,
    const Specs extends object | Absent = ExplicitSpecs<S, Draft>,
    const Drafts extends object = Specs extends object ? Specs : AnySpecs,
  >(
    nameOrSpecs: string | Checked<Specs | SpecDrafts<Drafts>, ExpectedRegisterSpecs<Specs, Drafts>>,
    specOrOptions?: ByForm<Specs, CheckedSpec<S, Draft, ConstantOptions>, RegisterOptions>,
    validator?: ByForm<Specs, (value: ValueToValidate<OrText<S>>) => unknown, undefined>,
  ): RegisterResult<OrText<S>, Specs>;
}

/** Typed helpers, and the read-only API of Ruby's ENV over unconverted text. Every function is bound. */
export interface Env extends Helpers, Iterable<[name: string, text: string]> {
  /** The text of a variable, or `undefined`. */
  readonly get: (name: string) => string | undefined;
  /** The text of a variable. If it is unset, this gives the fallback, or throws if there is none. */
  readonly fetch: Fetch;
  /** Whether a variable is set, even to empty text. */
  readonly has: (name: string) => boolean;
  /** The names of all the variables. */
  readonly keys: () => string[];
  /** The texts of all the variables. */
  readonly values: () => string[];
  /** The name and text of each variable. */
  readonly entries: () => [name: string, text: string][];
  /** Passes the text first, as a `Map` does. */
  readonly forEach: (visit: (text: string, name: string) => void) => void;
  /** A copy of the variables, as a plain object. */
  readonly toObject: () => Record<string, string>;
  /** The number of variables. */
  readonly size: number;
  /** `true` if there are no variables. */
  readonly isEmpty: boolean;
  /** Converts the variable `name`. Invalid text throws; an unset variable is the type's zero. */
  readonly parse: Parse<string>;
  /** `register`, over these variables. */
  readonly register: Register;
  /** Whether the native addon or plain JavaScript reads the variables. */
  readonly reader: 'native' | 'js';
  /** Why that reader is in use. */
  readonly readerReason: string;
}
