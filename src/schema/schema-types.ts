import type { Env, From } from '../env/env-types.js';
import type { Issue } from '../errors/issues.js';
import type {
  BareType,
  CommonOptions,
  NoOtherKeys,
  OptionsFor,
  ResultOf,
  SetValue,
  TypeOf,
} from '../resolver/spec-types.js';
import type { EnvFileOptions } from '../sources/env-file-options.js';
import type { TypeName, TypeReference, ValueOf } from '../types/catalog.js';
import type { StandardSchema } from '../types/standard-schema.js';

/** A config whose specs are not known. */
export type PartialConfig = Readonly<Record<string, unknown>>;

type InSchema<Options, Value, Seen> = Omit<Options, 'default' | 'required'> & {
  /** A value of the type, text that parses as one, or a function of the other values that returns either. */
  readonly default?: Value | string | undefined | ((config: Seen) => Value | string | undefined);
  /** `false` makes the variable optional. `true`, or a function that returns something truthy, ignores any default. */
  readonly required?: boolean | undefined | ((config: Seen) => unknown);
  /** The variable's exact name, where it is not the property's. */
  readonly key?: string | undefined;
  /** The variable is required only when one of these groups is chosen. */
  readonly groups?: Groups | undefined;
};

/** A list, or names separated by commas. */
export type Groups = string | readonly string[];

type AnyValue = object | string | number | bigint | boolean | symbol | null;

export type SchemaSpec<Default = 'string', Seen = PartialConfig> =
  | BareType<TypeReference | 'env'>
  | { [Name in TypeName]: { readonly as: Name } & InSchema<OptionsFor<Name>, ValueOf<Name, unknown>, Seen> }[TypeName]
  | ({ readonly as: 'env' } & InSchema<CommonOptions<string>, string, Seen>)
  | ({ readonly as: StandardSchema } & InSchema<CommonOptions<unknown>, AnyValue, Seen>)
  | ({ readonly as?: undefined } & InSchema<OptionsFor<Default>, ValueOf<Default, unknown>, Seen>);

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

type ValueInSchema<S, As, Chosen> =
  IsChosen<S, Chosen> extends true
    ? ResultOf<As, S, UnsetInSchema<S>>
    : SetValue<As, S> | ResultOf<As, Omit<S, 'required'>, undefined>;

/** The loaded values of `Specs`, when `Chosen` is the `groups` option. */
export type ConfigOf<Specs, Default = 'string', Chosen = undefined> = {
  readonly [Name in keyof Specs]: ValueInSchema<Specs[Name], TypeOf<Specs[Name], Default>, Chosen>;
};

/** Makes TypeScript infer the specs option by option, so that it knows all but their functions before it types those. */
export type EachSpec<Known> = { readonly [Name in keyof Known]: { readonly [K in keyof Known[Name]]: Known[Name][K] } };

/** The config as a spec's own functions see it. Nothing is known of a spec that has only functions. */
export type ConfigSoFar<Known, Default> = {
  readonly [Name in keyof Known]: ConfigOf<Known, Default>[Name] | (unknown extends Known[Name] ? undefined : never);
};

type Flat<Parts> = { readonly [Name in keyof Parts]: Parts[Name] } & {};

type Loaded<Specs, Default, Derived, Given> = Flat<
  ConfigOf<Specs, Default, Given extends { readonly groups: infer Chosen } ? Chosen : undefined> & Derived
>;

export interface SchemaOptions<Specs = PartialConfig, Default = TypeName, Derived = object> {
  /** Goes before every name that no `key` gives: with `'APP'`, `port` reads APP_PORT. */
  readonly prefix?: string | undefined;
  /** The type of a spec with no `as`. */
  readonly defaultType?: Default | undefined;
  /** With `'test'`, REDIS_URL_TEST beats REDIS_URL. */
  readonly keyAlias?: string | undefined | ((source: Env) => string | undefined);
  /** With `false`, a variable that has a default must be set all the same. */
  readonly enableDefaults?: boolean | undefined | ((source: Env) => unknown);
  /** Returns more values for the config. It runs once every variable has passed. */
  readonly derive?: ((config: ConfigOf<Specs, Default>, source: Env) => Derived) | undefined;
}

export interface LoadOptions extends EnvFileOptions {
  /** The variables to read. By default, the process's. */
  readonly from?: From | undefined;
  /** By default those in ENVISH_GROUPS. `default` is always among them. */
  readonly groups?: Groups | undefined;
}

export interface CheckOptions extends LoadOptions {
  /** The variables are another machine's: `KEY_FILE` counts as set and is not opened, and `mustExist` is not tried. */
  readonly remote?: boolean | undefined;
}

export interface CheckResult {
  readonly ok: boolean;
  readonly issues: readonly Issue[];
}

export interface LiveConfig<Config> {
  /** The last config that loaded. */
  readonly current: Config;
  /** Reads variables and files again. On bad values it changes nothing, and returns them as issues. */
  readonly reload: (from?: From) => CheckResult;
  /** Calls `listener` after each reload that changed a value. Returns a function that stops it. */
  readonly onChange: (listener: (current: Config, previous: Config) => void) => () => void;
}

/** What a schema says of one variable, as plain data with no secret in it. */
export interface VariableInfo {
  readonly property: string;
  readonly variable: string;
  /** The other names that are read for it: the rest of its `key` list, then those in `formerly`. */
  readonly otherNames?: readonly string[];
  readonly type: string;
  /** What its text must be, in words. */
  readonly expected: string;
  /** Whether it must be set when one of its groups is chosen. */
  readonly required: boolean | 'conditional';
  readonly secret: boolean;
  /** Whether `<variable>_FILE` is read too. */
  readonly readsFile: boolean;
  readonly groups: readonly string[];
  readonly hasDefault: boolean;
  /** The default as text, unless it is computed or secret. */
  readonly default: string | undefined;
  readonly description: string | undefined;
  readonly example: string | undefined;
}

/** Where one variable's value came from. */
export interface Explanation {
  readonly variable: string;
  readonly type: string;
  /** The value as text, with secrets masked. */
  readonly value: string | undefined;
  readonly origin: 'variable' | 'alias' | 'secret file' | 'remote file' | 'default' | 'unset';
  /** The name that was set, where it is not `variable`. */
  readonly key: string | undefined;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly issue: Issue | undefined;
}

export interface Schema<Specs = PartialConfig, Default = 'string', Derived = unknown> {
  /** The specs as they were given. */
  readonly specs: Specs;
  readonly variables: readonly VariableInfo[];
  readonly groups: readonly string[];
  /** A frozen config, or one `ValidationError` with every problem. */
  readonly load: <const Given extends LoadOptions = LoadOptions>(
    options?: Given & NoOtherKeys<Given, LoadOptions>,
  ) => Loaded<Specs, Default, Derived, Given>;
  /** The problems that `load` would throw. It writes no variable. */
  readonly check: (options?: CheckOptions) => CheckResult;
  /** Loads now, and again on each `reload()`. */
  readonly live: <const Given extends LoadOptions = LoadOptions>(
    options?: Given & NoOtherKeys<Given, LoadOptions>,
  ) => LiveConfig<Loaded<Specs, Default, Derived, Given>>;
  readonly explain: (options?: CheckOptions) => Explanation[];
}

/** The config that a schema loads: `InferConfig<typeof schema>`, or with groups `InferConfig<typeof schema, 'production'>`. */
export type InferConfig<Of, Chosen = undefined> =
  Of extends Schema<infer Specs, infer Default, infer Derived>
    ? Loaded<Specs, Default, Derived, { groups: Chosen }>
    : never;
