import type { EmailOptions } from './addresses.js';
import type { Base64Options } from './base64.js';
import type { BooleanOptions } from './booleans.js';
import type { BytesOptions } from './bytes.js';
import type { DateOptions, TimeOptions } from './dates/dates.js';
import type { DurationOptions } from './duration.js';
import type { FilePathOptions } from './file-path.js';
import type { IntegerRange } from './integer-range.js';
import type { Json } from './json.js';
import type { StandardSchema } from './standard-schema.js';
import type { StringOptions } from './strings.js';
import type { UrlOptions } from './urls/url.js';

/** The built-in types whose names `defineType` refuses. */
interface FixedTypes {
  string: string;
  symbol: symbol;
  boolean: boolean;
  bool: boolean;
  stringUnlessFalsey: string | false;
  integer: number;
  int: number;
  bigint: bigint;
  float: number;
  decimal: number;
  number: number;
  integerRange: IntegerRange;
  date: Date;
  dateTime: Date;
  datetime: Date;
  time: Date;
  duration: number;
  bytes: number;
  array: readonly string[];
  set: ReadonlySet<string>;
  hash: Readonly<Record<string, string>>;
  json: Json;
  filePath: string;
  path: string;
  url: URL;
  uri: URL;
  port: number;
  host: string;
  ipv4: string;
  ipv6: string;
  email: string;
  semver: string;
  uuid: string;
  regexp: RegExp;
}

/** The built-in types that a program may replace with its own. */
export interface ReplaceableTypes {
  readonly urlString: UnlessReplaced<'urlString', string>;
  readonly connectionString: UnlessReplaced<'connectionString', string>;
  readonly base64: UnlessReplaced<'base64', Uint8Array>;
  readonly pem: UnlessReplaced<'pem', string>;
}

/** `unknown` once the program has merged its own `Name` into `Types`, so that any type is a valid override. */
type UnlessReplaced<Name extends keyof Types, Value> = [Replaced<Name>] extends [never] ? Value : unknown;

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** An inherited member is read-only, and a merged one is not. Looking at the member's type would be circular. */
type Replaced<Name extends keyof Types> = Name extends unknown
  ? IsSame<{ [Key in keyof Pick<Types, Name>]: 0 }, { readonly [Key in Name]: 0 }> extends true
    ? never
    : Name
  : never;

/**
 * Each type's name, and its value. Merge into it to tell TypeScript about a type from `defineType`.
 *
 * @example
 * declare module 'envish' {
 *   interface Types {
 *     percent: number;
 *   }
 * }
 */
export interface Types extends FixedTypes, ReplaceableTypes {}

type ReplacedName = Replaced<keyof ReplaceableTypes>;

/** The names of the program's own types. */
export type CustomTypeName = Exclude<keyof Types, keyof FixedTypes | keyof ReplaceableTypes> | ReplacedName;

/** The options that a type adds to the common ones. Merge into it as into `Types`. */
export interface TypeOptions {
  boolean: BooleanOptions;
  bool: BooleanOptions;
  stringUnlessFalsey: Pick<BooleanOptions, 'falsey'>;
  date: DateOptions;
  dateTime: DateOptions;
  datetime: DateOptions;
  time: TimeOptions;
  duration: DurationOptions;
  array: ListOptions;
  set: ListOptions;
  hash: HashOptions;
  filePath: FilePathOptions;
  path: FilePathOptions;
  url: UrlOptions;
  uri: UrlOptions;
}

/** Options that give way to a program's own entry in `TypeOptions`. */
interface ReplaceableOptions {
  string: StringOptions;
  bytes: BytesOptions;
  email: EmailOptions;
  base64: Base64Options;
  urlString: UrlOptions;
  connectionString: UrlOptions;
}

export type OwnOptions<As> = As extends keyof TypeOptions
  ? TypeOptions[As]
  : As extends ReplacedName
    ? unknown
    : As extends keyof ReplaceableOptions
      ? ReplaceableOptions[As]
      : unknown;

/** What `parse` and `register` give for an unset variable. Merge into it for a type defined with `ifUnset`. */
export interface TypeZeros {
  string: '';
  boolean: false;
  bool: false;
  stringUnlessFalsey: false;
  integer: 0;
  int: 0;
  bigint: 0n;
  float: 0;
  decimal: 0;
  number: 0;
  duration: 0;
  bytes: 0;
  array: never;
  set: never;
  hash: never;
}

/** The name of a type, such as `'port'`. */
export type TypeName = keyof Types;

/** What `as` takes. */
export type TypeReference = TypeName | StandardSchema;

/** What `of` takes. */
export type ItemReference = TypeReference | `${TypeName}s` | 'hashes';

export interface ListOptions
  extends Base64Options, BooleanOptions, DateOptions, EmailOptions, FilePathOptions, UrlOptions {
  /** The items' type, in the singular or the plural. Its options go beside this one. */
  readonly of?: ItemReference;
  /** A space stands for any white space. */
  readonly delimiter?: string;
  readonly unit?: DurationOptions['unit'] | BytesOptions['unit'];
  readonly binary?: BytesOptions['binary'];
  /** For a hash: whether `+` is a space and `%` an escape. By default they are, in the form `a=1&b=2`. */
  readonly decode?: boolean;
}

export interface HashOptions extends ListOptions {
  /** What stands between a key and its value. */
  readonly separator?: string;
}

/** `As`, but `'string'` for the built-in `base64` with an `encoding`. */
export type Decoded<As, S> = S extends { readonly encoding: infer Encoding }
  ? As extends ('base64' extends ReplacedName ? never : 'base64' | 'base64s')
    ? Encoding extends 'utf8'
      ? 'string'
      : As
    : As
  : As;

export type ItemValue<Of> =
  Of extends StandardSchema<infer Output>
    ? Output
    : Of extends TypeName
      ? Types[Of]
      : Of extends `${infer Singular extends TypeName}s`
        ? Types[Singular]
        : Of extends 'hashes'
          ? Types['hash']
          : string;

/** The value of type `As`, with `Item` as its items if it is a collection. */
export type ValueOf<As, Item = string> = As extends 'array'
  ? readonly Item[]
  : As extends 'set'
    ? ReadonlySet<Item>
    : As extends 'hash'
      ? Readonly<Record<string, Item>>
      : ItemValue<As>;
