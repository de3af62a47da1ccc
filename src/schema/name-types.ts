// The variables' names, worked out by TypeScript as support/names.ts does at run time.
import type { AnySchema } from './config-types.js';
import type { Schema } from './schema-types.js';

type IsUpper<Letter extends string> = Letter extends Lowercase<Letter> ? false : true;
type IsLower<Letter extends string> = Letter extends Uppercase<Letter> ? false : true;
type StartsWord<Before extends string, Letter extends string, Rest> =
  IsUpper<Letter> extends false
    ? false
    : Before extends '' | '_' | '-' | '.' | ' '
      ? false
      : IsUpper<Before> extends false
        ? true
        : Rest extends `${infer First}${infer Second}${string}`
          ? [IsLower<First>, IsLower<Second>] extends [true, true]
            ? true
            : false
          : false;

type Words<
  Text,
  Splits,
  Before extends string = '',
  Done extends string = '',
> = Text extends `${infer Letter}${infer Rest}`
  ? Words<
      Rest,
      Splits,
      Letter,
      `${Done}${[Splits, StartsWord<Before, Letter, Rest>] extends [true, true] ? '_' : ''}${Letter extends '-' | '.' | ' ' ? '_' : Uppercase<Letter>}`
    >
  : Done;

type VariableName<Name> = Name extends string ? Words<Name, Name extends Uppercase<Name> ? false : true> : never;

type ToPrefix<Prefix> = Prefix extends '' | undefined
  ? ''
  : string extends Prefix
    ? never
    : Prefix extends `${string}${'_' | '-' | '.'}`
      ? VariableName<Prefix>
      : `${VariableName<Prefix>}_`;

type Starts<Public> = Public extends readonly (infer Each)[]
  ? Starts<Each>
  : string extends Public
    ? never
    : Extract<Public, string>;

/** The names in a nested or extended schema. `Key` is a section's property. */
type NamesIn<Of, Lead extends string, Key = ''> =
  Of extends Schema<
    infer Specs,
    infer _Default,
    infer _Derived,
    infer Bases,
    infer Prefix,
    infer _Public,
    infer _Chosen
  >
    ? Names<Specs, Bases, Prefix, Prefix extends undefined ? `${Lead}${ToPrefix<Key>}` : Lead>
    : never;

type Names<Specs, Bases, Prefix, Lead extends string = ''> =
  | (Bases extends readonly (infer Base)[] ? NamesIn<Base, Lead> : never)
  | {
      [Name in keyof Specs]: Specs[Name] extends AnySchema
        ? NamesIn<Specs[Name], `${Lead}${ToPrefix<Prefix>}`, Name>
        : Specs[Name] extends { readonly key: infer Key }
          ? Key extends readonly [infer First, ...unknown[]]
            ? First
            : Key
          : `${Lead}${ToPrefix<Prefix>}${VariableName<Name>}`;
    }[keyof Specs];

/** The bases that have a `publicPrefix` see to their own `inlined`, but their prefixes hold for this schema too. */
type Unsplit<Bases> = Bases extends readonly (infer Base)[]
  ? readonly (Base extends unknown ? ([PublicIn<Base>] extends [never] ? Base : never) : never)[]
  : never;

type PublicIn<Of> =
  Of extends Schema<
    infer _Specs,
    infer _Default,
    infer _Derived,
    infer Bases,
    infer _Prefix,
    infer Public,
    infer _Chosen
  >
    ? AllPublic<Bases, Public>
    : never;

type AllPublic<Bases, Public> = Starts<Public> | (Bases extends readonly (infer Base)[] ? PublicIn<Base> : never);

/** The public variables that a schema's `inlined` must list. */
export type PublicNames<Specs, Bases, Prefix, Public> = [AllPublic<Bases, Public>] extends [never]
  ? never
  : Extract<Names<Specs, Unsplit<Bases>, Prefix>, `${AllPublic<Bases, Public> & string}${string}`>;
