import type { ValueOf } from '../parsers/catalog.js';
import type { StandardSchema } from '../parsers/standard-schema.js';
import type { SetValue, TypeOf, UnsetValue } from '../resolver/spec-types.js';
import type { Schema } from './schema-types.js';

/** Any schema, as a section or a base. */
export interface AnySchema {
  readonly specs: unknown;
  readonly variables: unknown;
  readonly groups: unknown;
  readonly load: unknown;
  readonly lazy?: unknown;
  readonly live: unknown;
  readonly check: unknown;
  readonly explain: unknown;
  readonly loadAsync?: unknown;
  readonly liveAsync?: unknown;
  readonly checkAsync?: unknown;
  readonly explainAsync?: unknown;
}

type Trim<Text> = Text extends ` ${infer Rest}` | `${infer Rest} ` ? Trim<Rest> : Text;

type GroupNames<Given> = Given extends readonly (infer Name)[]
  ? GroupNames<Name>
  : Given extends `${infer First},${infer Rest}`
    ? Trim<First> | GroupNames<Rest>
    : string extends Given
      ? never
      : Trim<Given>;

/** `true` alone when every value that `Given` can have names one of `Names`. */
type NamesOneOf<Given, Names> = Given extends readonly [infer First, ...infer Rest]
  ? NamesOneOf<First, Names> extends true
    ? true
    : NamesOneOf<Rest, Names>
  : Given extends string
    ? [Extract<GroupNames<Given>, Names>] extends [never]
      ? false
      : true
    : false;

type IsChosen<S, Chosen> = S extends { readonly groups: infer Own }
  ? NamesOneOf<readonly ['default', Chosen], GroupNames<Own>>
  : true;

type UnsetInSchema<S> = S extends { readonly required: infer Required }
  ? Required extends true
    ? never
    : undefined
  : never;

/** A mode's default may lie outside `fromSet`, as any default may. */
type ModeValue<S, As> = S extends { readonly defaultIn: infer Modes; readonly fromSet: unknown }
  ? SetValue<As, Omit<S, 'default'> & { readonly default: Modes[keyof Modes] }>
  : never;

type ValueInSchema<S, As, Chosen> = S extends string
  ? ValueOf<S>
  : keyof S & ('groups' | 'defaultIn') extends never
    ? SetValue<As, S> | UnsetValue<S, UnsetInSchema<S>>
    : | ModeValue<S, As>
      | (IsChosen<S, Chosen> extends true
          ? SetValue<As, S> | UnsetValue<S, UnsetInSchema<S>>
          : SetValue<As, S> | UnsetValue<Omit<S, 'required'>, undefined>);

/** The loaded values of `Specs`, when `Chosen` is the `groups` option. */
export type ConfigOf<Specs, Default = 'string', Chosen = undefined> = {
  readonly [Name in keyof Specs]: Specs[Name] extends AnySchema
    ? ConfigIn<Specs[Name], Chosen>
    : ValueInSchema<Specs[Name], TypeOf<Specs[Name], Default>, Chosen>;
};

type Flat<Parts> = { readonly [Name in keyof Parts]: Parts[Name] } & {};

type Over<Below, Above> = Omit<Below, keyof Above> & Above;

/** What `Own` has beside the configs of the schemas that it extends. It wins, and so does a later base. */
export type Extending<Bases, Own, Chosen = undefined> = Bases extends readonly [...infer Earlier, infer Last]
  ? Extending<Earlier, Over<ConfigIn<Last, Chosen>, Own>, Chosen>
  : Own;

export type Loaded<Specs, Default, Derived, Bases, Chosen> = Flat<
  Extending<Bases, ConfigOf<Specs, Default, Chosen> & Derived, Chosen>
>;

/** The config of a schema, with these groups whatever its own. */
export type ConfigIn<Of, Chosen> =
  Of extends Schema<infer Specs, infer Default, infer Derived, infer Bases, infer _Prefix, infer _Public, infer _Chosen>
    ? Loaded<Specs, Default, Derived, Bases, Chosen>
    : never;

/**
 * A copy of each draft. TypeScript 5 still treats a draft as an object literal, and checks it for excess properties
 * even in a conditional type. So `{ as: 'url', secret: true }` would not extend `{ as: string }`.
 */
type CopiesOf<Drafts> = {
  readonly [Name in keyof Drafts]: Drafts[Name] extends StandardSchema ? Drafts[Name] : Flat<Drafts[Name]>;
};

/** The config as a spec's own functions see it. Nothing is known of a spec that has only functions. */
export type ConfigSoFar<Drafts, Default, Bases = readonly []> = Inherited<
  Bases,
  {
    readonly [Name in keyof Drafts]: Drafts[Name] extends { readonly load: () => infer Section }
      ? Section
      : ConfigOf<CopiesOf<Drafts>, Default>[Name] | (unknown extends Drafts[Name] ? undefined : never);
  }
>;

/** Like `Extending`, without what the bases derive: that comes after the specs' functions have run. */
type Inherited<Bases, Own> = Bases extends readonly [
  ...infer Earlier,
  Schema<infer Specs, infer Default, infer _Derived, infer Inner, infer _Prefix, infer _Public, infer _Chosen>,
]
  ? Inherited<Earlier, Over<Inherited<Inner, ConfigOf<Specs, Default>>, Own>>
  : Own;
