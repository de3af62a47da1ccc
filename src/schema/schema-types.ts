import type { Env, From } from '../helpers/env-types.js';
import type { Issue } from '../errors/issues.js';
import type { Provider } from '../resolver/provider-types.js';
import type {
  AsOf,
  ExpectedName,
  ExpectedOptions,
  InnerValueOf,
  Kind,
  KindOf,
  NoSpec,
  OnlyCallbacks,
  OptionOf,
  OptionsOfKind,
  TypeOption,
} from '../resolver/check-types.js';
import type { BareType, CommonOptions, NoOtherKeys, OptionsFor } from '../resolver/spec-types.js';
import type { EnvFileOptions } from '../sources/env-files/open.js';
import type { Variables } from '../sources/source.js';
import type { TypeName, TypeReference, ValueOf } from '../parsers/catalog.js';
import type { StandardSchema } from '../parsers/standard-schema.js';
import type { AnySchema, ConfigIn, ConfigOf, Extending, Loaded } from './config-types.js';
import type { PublicNames } from './name-types.js';

/** A config whose specs are not known. */
export type PartialConfig = Readonly<Record<string, unknown>>;

type InSchema<Options, Value, Seen> = Omit<Options, 'default' | 'required'> & {
  /** A value of the type, text that parses as one, or a function of the other values that returns either. */
  readonly default?: Value | string | undefined | ((config: Seen) => Value | string | undefined);
  /** Defaults by mode, which beat `default`. */
  readonly defaultIn?:
    Readonly<Record<string, Value | string | undefined | ((config: Seen) => Value | string | undefined)>> | undefined;
  /** `false` makes the variable optional. `true`, or a function that returns something truthy, ignores any default. */
  readonly required?: boolean | undefined | ((config: Seen) => unknown);
  /** The variable's exact name, where it is not the property's. Of several, the first that is set counts. */
  readonly key?: string | readonly string[] | undefined;
  /** Exact names that it once had. They are read when it is unset, with a warning. */
  readonly formerly?: string | readonly string[] | undefined;
  /** The variable is required only when one of these groups is chosen. */
  readonly groups?: Groups | undefined;
};

/** A list, or names separated by commas. */
export type Groups = string | readonly (string | null | undefined)[] | null;

/** Like `unknown`, but a union keeps the function type beside it, from which a callback gets its parameter's type. */
type AnyValue = NonNullable<unknown> | null;

/** One variable of a schema: a type's name, a Standard Schema, a nested schema, or an object of options. */
export type SchemaSpec<Default = 'string', Seen = PartialConfig> =
  | BareType<TypeReference | 'env' | AnySchema>
  | { [Name in TypeName]: { readonly as: Name } & InSchema<OptionsFor<Name>, ValueOf<Name, unknown>, Seen> }[TypeName]
  | ({ readonly as: 'env' } & InSchema<CommonOptions<string>, string, Seen>)
  | ({ readonly as: StandardSchema } & InSchema<CommonOptions<unknown>, AnyValue, Seen>)
  | ({ readonly as?: undefined } & InSchema<OptionsFor<Default>, ValueOf<Default, unknown>, Seen>);

type SpecTable<Inner, Seen> = {
  [K in Kind | 'env']: TypeOption<TypeName | 'env'> &
    InSchema<
      OptionsOfKind<K extends 'env' ? 'string' : K, Inner>,
      K extends TypeName ? ValueOf<K, unknown> : K extends 'env' ? string : AnyValue,
      Seen
    >;
};

/** `undefined` is tested first, because without `strictNullChecks` it extends a function too. */
type DefaultStyle<Given> = Given extends undefined
  ? 'value'
  : Given extends (config: never) => unknown
    ? 'computed'
    : 'value';

/** Leaves `default` only its function type, so that an error points at what the function returns. */
type WithComputedDefault<Table> = {
  [K in keyof Table]: Omit<Table[K], 'default'> & {
    [Key in keyof Pick<Table[K], keyof Table[K] & 'default'>]-?: Extract<Table[K][Key], (config: never) => unknown>;
  };
};

type SchemaKindOf<As> = As extends 'env' ? As : KindOf<As>;

/** A spec with no callback does not mention the config, which would fill its errors and hovers. */
type SeenBy<S, Seen> = S[keyof S & ('default' | 'defaultIn' | 'required')] extends string | number | boolean | undefined
  ? PartialConfig
  : Seen;

/** What the spec `S` of a schema is checked against. `Seen` is the config that its callbacks get. */
export type ExpectedSchemaSpec<S, Default, Seen> = S extends string
  ? ExpectedName<S, TypeName | 'env'>
  : S extends StandardSchema
    ? StandardSchema
    : S extends AnySchema
      ? AnySchema
      : S extends NoSpec
        ? TypeReference | AnySchema
        : S extends object
          ? {
              value: ExpectedOptions<S, SpecTable<InnerValueOf<S>, SeenBy<S, Seen>>, SchemaKindOf<AsOf<S, Default>>>;
              computed: ExpectedOptions<
                S,
                WithComputedDefault<SpecTable<InnerValueOf<S>, Seen>>,
                SchemaKindOf<AsOf<S, Default>>
              >;
            }[DefaultStyle<OptionOf<S, 'default'>>]
          : TypeName | 'env' | OnlyCallbacks<SpecTable<string, Seen>[KindOf<Default>]>;

/** What a rule says: what is wrong, in one message or several, or nothing. */
export type Verdict = string | false | 0 | null | void | readonly (string | false | 0 | null | undefined)[];

/** The options of `load` are the defaults of every call, and the command follows them. */
export interface SchemaOptions<
  Specs = PartialConfig,
  Default = TypeName,
  Derived = object,
  Bases = readonly AnySchema[],
  Prefix = string,
  Public = string | readonly string[],
  Chosen = Groups,
> extends Omit<LoadOptions, 'groups' | 'inlined'> {
  /** Goes before every name that no `key` gives: with `'APP'`, `port` reads APP_PORT. */
  readonly prefix?: Prefix | undefined;
  /** The type of a spec with no `as`. */
  readonly defaultType?: Default | undefined;
  /** With `'test'`, REDIS_URL_TEST beats REDIS_URL. */
  readonly keyAlias?: string | undefined | ((source: Env) => unknown);
  /** With `false`, a variable that has a default must be set all the same. */
  readonly enableDefaults?: boolean | undefined | ((source: Env) => unknown);
  /** Returns more values for the config. It runs once every variable and `validate` have passed. */
  readonly derive?: ((config: Extending<Bases, ConfigOf<Specs, Default>>, source: Env) => Derived) | undefined;
  /** A rule that spans variables. It runs once every variable has passed. */
  readonly validate?: ((config: Extending<Bases, ConfigOf<Specs, Default>>) => Verdict) | undefined;
  /** Schemas whose variables and rules this one has too. Its own win. */
  readonly extends?: Bases | undefined;
  /** On a client, only variables that start with it are read, and reading another from the config throws. */
  readonly publicPrefix?: Public | undefined;
  /** Every public variable, written out as `A: process.env.A` for a bundler to substitute. */
  readonly inlined?:
    | (Variables & NoInfer<{ readonly [Name in PublicNames<Specs, Bases, Prefix, Public>]: Variables[string] }>)
    | undefined;
  /** By default those in ENVISH_GROUPS. `default` is always among them. */
  readonly groups?: Chosen | undefined;
  /** Passes `undefined` to the Standard Schema of an unset variable, so that zod's `.default()` and `.optional()` apply. */
  readonly validatorDefaults?: boolean | undefined;
}

/** The options of `load`. Given to `defineSchema`, they are the defaults of every call. */
export interface LoadOptions extends EnvFileOptions {
  /** The variables to read: an object, or a list in which later ones win. By default, the process's. */
  readonly from?: From | undefined;
  /** By default those in ENVISH_GROUPS. `default` is always among them. */
  readonly groups?: Groups | undefined;
  /** Chooses among each spec's `defaultIn`. By default, NODE_ENV. */
  readonly mode?: string | undefined;
  /** Values that a bundler substituted. They serve where the variables lack the name. */
  readonly inlined?: Variables | undefined;
  /** A folder with one file for each secret, such as /run/secrets. */
  readonly secretsDir?: string | URL | undefined;
  /** Whether variables without the `publicPrefix` are read. By default, everywhere but in a browser's page. */
  readonly isServer?: boolean | undefined;
  /**
   * Lets a build without secrets load. With `'until-read'`, reading a missing value throws a `MissingVariableError`.
   * With `true`, a missing value is `undefined`, whatever its type says. By default, ENVISH_ALLOW_MISSING decides.
   */
  readonly allowMissing?: boolean | 'until-read' | undefined;
  /** Secrets are not enumerable, so spreads and other copies leave them out. */
  readonly conceal?: boolean | undefined;
  /**
   * Secret managers, which `loadAsync`, `checkAsync`, `explainAsync` and `liveAsync` ask. Later ones win.
   *
   * @example
   * await schema.loadAsync({ providers: [vault()] }); // DB_PASSWORD=ref+vault://secret/shop#/password
   */
  readonly providers?: readonly Provider[] | undefined;
  /** How many milliseconds the providers have, for the whole load. By default, 10,000. */
  readonly timeout?: number | undefined;
  /** Cancels the requests to the providers. */
  readonly signal?: AbortSignal | undefined;
}

/** The options of `check` and `explain`, which also take those of `load`. */
export interface CheckOptions extends LoadOptions {
  /** The variables are another machine's: `KEY_FILE` counts as set and is not opened, and `mustExist` is not tried. */
  readonly remote?: boolean | undefined;
}

/** The outcome of `check` or `reload`. */
export interface CheckResult {
  /** `true` if there are no issues. */
  readonly ok: boolean;
  /** Every problem that was found. */
  readonly issues: readonly Issue[];
}

/** A config that can be loaded again while the app runs. */
export interface LiveConfig<Config> {
  /** The last config that loaded. */
  readonly current: Config;
  /** Reads variables and files again. On bad values it changes nothing, and returns them as issues. */
  readonly reload: (from?: From) => CheckResult;
  /** Calls `listener` after each reload that changed a value. Returns a function that stops it. */
  readonly onChange: (listener: (current: Config, previous: Config) => void) => () => void;
}

/** A `LiveConfig` that asks the providers again on each reload. */
export interface AsyncLiveConfig<Config> extends Omit<LiveConfig<Config>, 'reload'> {
  /** Reads variables, files and providers again. If a value is bad, the config stays as it is and the issues say why. */
  readonly reload: (from?: From) => Promise<CheckResult>;
}

/** What a schema says of one variable, as plain data with no secret in it. */
export interface VariableInfo {
  /** Its name in the config. */
  readonly property: string;
  /** Its name in the environment. */
  readonly variable: string;
  /** The other names that are read for it: the rest of its `key` list, then those in `formerly`. */
  readonly otherNames?: readonly string[];
  /** The name of its type. */
  readonly type: string;
  /** What its text must be, in words. */
  readonly expected: string;
  /** Whether it must be set when one of its groups is chosen. */
  readonly required: boolean | 'conditional';
  /** Whether its value is masked. */
  readonly secret: boolean;
  /** `true` if the name starts with a `publicPrefix`, so that clients can read the variable. */
  readonly public?: boolean;
  /** Whether `<variable>_FILE` is read too. */
  readonly readsFile: boolean;
  /** The groups in which it is required. */
  readonly groups: readonly string[];
  /** Whether it has a default, even one that is computed or secret. */
  readonly hasDefault: boolean;
  /** The default as text, unless it is computed or secret. */
  readonly default: string | undefined;
  /** The same for each mode that has a default of its own. */
  readonly defaultIn?: Readonly<Record<string, string | undefined>> | undefined;
  /** The spec's `description`. */
  readonly description: string | undefined;
  /** The spec's `example`, as text. */
  readonly example: string | undefined;
}

/** Where one variable's value came from. */
export interface Explanation {
  /** The variable's name. */
  readonly variable: string;
  /** The name of its type. */
  readonly type: string;
  /** The value as text, with secrets masked. */
  readonly value: string | undefined;
  /** The kind of place that gave the value. */
  readonly origin: 'variable' | 'alias' | 'secret file' | 'remote file' | 'provider' | 'default' | 'unset';
  /** The name of the provider that gave the value. */
  readonly provider?: string | undefined;
  /** The name that was set, where it is not `variable`. */
  readonly key: string | undefined;
  /** The .env file or secret file that gave the value. */
  readonly file: string | undefined;
  /** The line in that .env file. */
  readonly line: number | undefined;
  /** The problem with the variable, if it has one. */
  readonly issue: Issue | undefined;
}

/** The groups of a call: its own, or else the schema's. */
type GroupsOf<Given, Usual> = Given extends { readonly groups: infer Chosen }
  ? Chosen extends undefined
    ? Usual
    : Chosen
  : Usual;

/** What `defineSchema` returns. */
export interface Schema<
  Specs = PartialConfig,
  Default = 'string',
  Derived = unknown,
  Bases = unknown,
  _Prefix = unknown,
  _Public = unknown,
  Chosen = unknown,
> {
  /** The specs as they were given. */
  readonly specs: Specs;
  /** A description of each variable, for tools and generated documents. */
  readonly variables: readonly VariableInfo[];
  /** The names of the groups that the specs use. */
  readonly groups: readonly string[];
  /**
   * Reads and checks every variable. Returns a frozen config, or throws one `ValidationError` with every problem.
   *
   * @example
   * const config = schema.load({ envFiles: '.env' });
   */
  readonly load: <const Given extends LoadOptions = LoadOptions>(
    options?: Given & LoadOptions & NoOtherKeys<Given, LoadOptions>,
  ) => Loaded<Specs, Default, Derived, Bases, GroupsOf<Given, Chosen>>;
  /** The same config, loaded at its first use. */
  readonly lazy: <const Given extends LoadOptions = LoadOptions>(
    options?: Given & LoadOptions & NoOtherKeys<Given, LoadOptions>,
  ) => Loaded<Specs, Default, Derived, Bases, GroupsOf<Given, Chosen>>;
  /** The problems that `load` would throw. It writes no variable. */
  readonly check: (options?: CheckOptions) => CheckResult;
  /** Loads now, and again on each `reload()`. */
  readonly live: <const Given extends LoadOptions = LoadOptions>(
    options?: Given & LoadOptions & NoOtherKeys<Given, LoadOptions>,
  ) => LiveConfig<Loaded<Specs, Default, Derived, Bases, GroupsOf<Given, Chosen>>>;
  /** Says where each value came from, with secrets masked. */
  readonly explain: (options?: CheckOptions) => Explanation[];
  /** Asks the `providers` for their secrets, then does what `load` does. */
  readonly loadAsync: <const Given extends LoadOptions = LoadOptions>(
    options?: Given & LoadOptions & NoOtherKeys<Given, LoadOptions>,
  ) => Promise<Loaded<Specs, Default, Derived, Bases, GroupsOf<Given, Chosen>>>;
  /** Asks the `providers` for their secrets, then does what `check` does. */
  readonly checkAsync: (options?: CheckOptions) => Promise<CheckResult>;
  /** Asks the `providers` for their secrets, then does what `explain` does. */
  readonly explainAsync: (options?: CheckOptions) => Promise<Explanation[]>;
  /** Like `live`, but asks the `providers` now and on each `reload()`. */
  readonly liveAsync: <const Given extends LoadOptions = LoadOptions>(
    options?: Given & LoadOptions & NoOtherKeys<Given, LoadOptions>,
  ) => Promise<AsyncLiveConfig<Loaded<Specs, Default, Derived, Bases, GroupsOf<Given, Chosen>>>>;
}

/** The config that a schema loads: `InferConfig<typeof schema>`, or with groups `InferConfig<typeof schema, 'production'>`. */
export type InferConfig<Of, Chosen = undefined> =
  Of extends Schema<
    infer _Specs,
    infer _Default,
    infer _Derived,
    infer _Bases,
    infer _Prefix,
    infer _Public,
    infer Usual
  >
    ? ConfigIn<Of, GroupsOf<{ groups: Chosen }, Usual>>
    : never;
