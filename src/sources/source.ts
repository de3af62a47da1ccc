import type { Issue } from '../errors/issues.js';

/** Where text comes from. */
export interface Source {
  get(name: string): string | undefined;
  /** A fresh copy of every variable. */
  toObject(): Record<string, string>;
  /** The names that hold text. Unlike `toObject`, it leaves other values alone. */
  names?(): string[];
  /** Like `watchByReading`, but faster. */
  watch?(texts: Texts): Watch;
  /** The place in a file that set a variable. */
  locate?(name: string): FilePlace | undefined;
  /** The place of the value that a variable's own overrides, if that value is not blank. */
  locateOverridden?(name: string): FilePlace | undefined;
  /** Whether envish read the text from a .env file, by dotenv's rules. */
  isFromEnvFile?(name: string): boolean;
  /** Why the variable's text, or text that went into it, could not be decrypted. */
  whyEncrypted?(name: string): string | undefined;
  /** The variable may be set, but its text is not known here, as when a cluster supplies it. */
  isUnknown?(name: string): boolean;
  /** The paths in the variables cannot be opened here, so what those files hold is unknown. */
  readonly filesAreUnknown?: boolean;
  /** The hint for a missing variable, in place of "Set it in the environment". */
  readonly howToSet?: string;
  /** The text is secret whatever its name, as one from a Kubernetes Secret is. */
  isSecret?(name: string): boolean;
  /** The variables whose text went into this one's, directly or not. */
  builtFrom?(name: string): readonly string[];
  /** A folder with one file for each secret. */
  readonly secretsDir?: string | URL;
  /** Receives warnings about values. Without it, the host does. */
  readonly onWarning?: OnWarning;
}

export type OnWarning = (warning: Issue) => void;

/** `source`, with some members replaced. Every wrapper is made here, so that none drops a member. */
export function extendSource(source: Source, changes: Partial<Source>): Source {
  return {
    get: (name) => source.get(name),
    toObject: () => source.toObject(),
    names: changes.toObject ? undefined : source.names?.bind(source),
    locate: source.locate?.bind(source),
    locateOverridden: source.locateOverridden?.bind(source),
    isFromEnvFile: source.isFromEnvFile?.bind(source),
    whyEncrypted: source.whyEncrypted?.bind(source),
    isUnknown: source.isUnknown?.bind(source),
    isSecret: source.isSecret?.bind(source),
    builtFrom: source.builtFrom?.bind(source),
    filesAreUnknown: source.filesAreUnknown,
    howToSet: source.howToSet,
    secretsDir: source.secretsDir,
    onWarning: source.onWarning,
    ...changes,
  };
}

export function namesIn(source: Source): string[] {
  return source.names?.() ?? Object.keys(source.toObject());
}

/** Variables' texts by name. `undefined` stands for an unset variable. */
export type Texts = ReadonlyMap<string, string | undefined>;

/** Tells whether some variables still have the texts that they had. */
export interface Watch {
  isUnchanged(): boolean;
}

export function watchByReading(source: Source, texts: Texts): Watch {
  const entries = [...texts];
  return { isUnchanged: () => entries.every((entry) => source.get(entry[0]) === entry[1]) };
}

export interface FilePlace {
  readonly file: string;
  readonly line?: number;
}

/** Variables as an object. Numbers and booleans are read as their text; `null` and `undefined` as unset. */
export type Variables = Readonly<Record<string, string | number | boolean | bigint | null | undefined>>;
