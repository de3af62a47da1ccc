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
  /** The text as it is. */
  string: string;
  /** `Symbol.for(text)`. */
  symbol: symbol;
  /** `true` for words such as true, yes, on and 1, and `false` for false, no, off and 0. */
  boolean: boolean;
  /** The same as `boolean`. */
  bool: boolean;
  /** `false` for a word such as off, and otherwise the text. */
  stringUnlessFalsey: string | false;
  /** A whole number that a JavaScript number holds exactly. */
  integer: number;
  /** The same as `integer`. */
  int: number;
  /** A whole number of any size. */
  bigint: bigint;
  /** A finite number. */
  float: number;
  /** The same as `float`. */
  decimal: number;
  /** The same as `float`. */
  number: number;
  /** A range of whole numbers, such as `1..5`. */
  integerRange: IntegerRange;
  /** A day, such as `2030-01-31`. */
  date: Date;
  /** A day and a time, such as `2030-01-31T12:00:00Z`. */
  dateTime: Date;
  /** The same as `dateTime`. */
  datetime: Date;
  /** A time of day, such as `14:30`, on today's date, or a whole ISO date and time. */
  time: Date;
  /** Milliseconds, from text such as `30s` or `1h30m`. */
  duration: number;
  /** A number of bytes, from text such as `10MB` or `1GiB`. */
  bytes: number;
  /** A list, separated by commas. `of` names the items' type. */
  array: readonly string[];
  /** A list with no repeats. */
  set: ReadonlySet<string>;
  /** Keys and values, such as `a=1&b=2`. */
  hash: Readonly<Record<string, string>>;
  /** Any JSON value. */
  json: Json;
  /** The path of a file or a folder. */
  filePath: string;
  /** The same as `filePath`. */
  path: string;
  /** A `URL` object. To keep the text, use `urlString`. */
  url: URL;
  /** The same as `url`. */
  uri: URL;
  /** A port number, from 0 to 65535. */
  port: number;
  /** A host name or an IP address. */
  host: string;
  /** An IPv4 address. */
  ipv4: string;
  /** An IPv6 address. */
  ipv6: string;
  /** An email address. */
  email: string;
  /** A semantic version, such as `1.2.3`. */
  semver: string;
  /** A UUID. */
  uuid: string;
  /** A regular expression. */
  regexp: RegExp;
}

/** The built-in types that a program may replace with its own. */
export interface ReplaceableTypes {
  /** A URL that is checked and stays text, as database drivers take it. */
  readonly urlString: UnlessReplaced<'urlString', string>;
  /** The same as `urlString`. */
  readonly connectionString: UnlessReplaced<'connectionString', string>;
  /** The decoded bytes, or text with `encoding: 'utf8'`. */
  readonly base64: UnlessReplaced<'base64', Uint8Array>;
  /** A PEM key or certificate. */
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
  /** For durations and bytes: the unit of a bare number. */
  readonly unit?: DurationOptions['unit'] | BytesOptions['unit'];
  /** For bytes: whether KB, MB and the like count by 1024. */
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
