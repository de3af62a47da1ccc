import type {
  BareType,
  TextSpec,
  CheckedSpec,
  CheckedSpecs,
  NoOtherKeys,
  OptionsFor,
  ParsedValue,
  SetValue,
  Spec,
  TypeOf,
  UnsetValue,
} from '../resolver/spec-types.js';
import type { OnInvalid } from '../settings/settings.js';
import type { Variables } from '../sources/source.js';
import type { ItemReference, ItemValue, TypeName } from '../parsers/catalog.js';

export type HelperOptions<Name, Item = unknown> = OptionsFor<Name, Item> & {
  /** What to do with invalid text. By default, warn once and give the default. */
  readonly onInvalid?: OnInvalid | undefined;
};

/** Reads a variable as type `Name`. With `default` or `required: true`, the result is never `undefined`. */
export type Helper<Name> = <const Given extends object = Record<never, never>>(
  name: string,
  options?: Given & HelperOptions<Name> & NoOtherKeys<Given, HelperOptions<Name>>,
) => SetValue<Name, Given> | UnsetValue<Given, undefined>;

/** A `Helper` whose items are of the type that `of` names. */
export type CollectionHelper<Name> = <
  const Of extends ItemReference = 'string',
  const Given extends object = Record<never, never>,
>(
  name: string,
  options?: Given & { readonly of?: Of } & HelperOptions<Name, ItemValue<Of>> & NoOtherKeys<Given, HelperOptions<Name>>,
) => SetValue<Name, Given> | UnsetValue<Given, undefined>;

/** One helper for each type. That of `set` is `setOf`, since `env.set` would read as a write. */
export type Helpers = {
  readonly [Name in TypeName as Name extends 'set' ? 'setOf' : Name]: Name extends 'array' | 'set' | 'hash'
    ? CollectionHelper<Name>
    : Helper<Name>;
};

/** Variables in an object, or an env. `object` lets an interface in, which has no index signature. */
export type From = Variables | Env | object;

export interface Fetch {
  /** The text of a variable. When it is unset: the fallback, or its result, or a `MissingVariableError`. */
  (name: string): string;
  <Fallback>(name: string, fallback: (name: string) => Fallback): string | Fallback;
  <Fallback>(name: string, fallback: Fallback): string | Fallback;
}

/** Must return something truthy for the converted value, as must any `validatedBy`. */
type Validator<S> = (value: SetValue<TypeOf<S>, S>) => unknown;

export interface Parse<Input> {
  // Apart from the next, whose default TypeScript would try on a spec that has both a type and a callback.
  <const S extends Extract<Spec, { readonly as: unknown }>>(
    input: Input,
    spec: S & CheckedSpec<S, Spec>,
    validator?: NoInfer<Validator<S>>,
  ): ParsedValue<S>;
  <const S extends Spec | BareType = TextSpec>(
    input: Input,
    spec?: S & CheckedSpec<S, Spec>,
    validator?: NoInfer<Validator<S>>,
  ): ParsedValue<S>;
}

export interface RegisterOptions {
  /** The object to define the constants on. By default, the exported `constants`. */
  readonly within?: object | undefined;
  /** The variables to read. By default, the process's. */
  readonly from?: From | undefined;
}

export type RegisterSpec = Spec &
  RegisterOptions & {
    /** The constant's name, where it is not the variable's. */
    readonly named?: string | undefined;
  };

export type Registered<Specs> = {
  readonly [
    Name in keyof Specs as Specs[Name] extends { readonly named: infer Named extends string } ? Named : Name
  ]: ParsedValue<Specs[Name]>;
};

export interface Register {
  /** Checks a variable, defines it as a read-only constant, and returns its value. */
  <const S extends Extract<RegisterSpec, { readonly as: unknown }>>(
    name: string,
    spec: S & CheckedSpec<S, RegisterSpec>,
    validator?: NoInfer<Validator<S>>,
  ): ParsedValue<S>;
  /** The same for a type's name, or for text. */
  <const S extends RegisterSpec | BareType = TextSpec>(
    name: string,
    spec?: S & CheckedSpec<S, RegisterSpec>,
    validator?: NoInfer<Validator<S>>,
  ): ParsedValue<S>;
  /** Checks them all. Unless all pass, it defines none and throws one `ValidationError`. */
  <const Specs extends Record<string, RegisterSpec | BareType>>(
    specs: Specs & CheckedSpecs<Specs, RegisterSpec>,
    options?: RegisterOptions,
  ): Registered<Specs>;
}

/** Typed helpers, and the read-only API of Ruby's ENV over unconverted text. Every function is bound. */
export interface Env extends Helpers, Iterable<[name: string, text: string]> {
  readonly get: (name: string) => string | undefined;
  readonly fetch: Fetch;
  readonly has: (name: string) => boolean;
  readonly keys: () => string[];
  readonly values: () => string[];
  readonly entries: () => [name: string, text: string][];
  /** Passes the text first, as a `Map` does. */
  readonly forEach: (visit: (text: string, name: string) => void) => void;
  readonly toObject: () => Record<string, string>;
  readonly size: number;
  readonly isEmpty: boolean;
  /** Converts the variable `name`. Invalid text throws; an unset variable is the type's zero. */
  readonly parse: Parse<string>;
  readonly register: Register;
  readonly reader: 'native' | 'js';
  /** Why that reader serves. */
  readonly readerReason: string;
}
