import type { format as formatDate } from 'date-fns/format';
import type { parse as parseDate } from 'date-fns/parse';

/** An object such as `process.env`. */
export type Environment = Record<string, string | undefined>;

export type FileCode = 'file-missing' | 'file-unreadable' | 'file-malformed' | 'file-too-large';

/** Throws a file's problem. `cause` continues "the file …". */
export type FileFailure = (code: FileCode, cause: string, line?: number) => never;

export interface Decoded {
  readonly text: string;
  /** The first line that was not UTF-8, and so was read as Windows-1252. */
  readonly legacyLine?: number;
}

/** The exports of native/addon.cc. */
export interface Addon {
  /** A `SharedTable`, as native/environment_watch.h lays it out. */
  readonly table: ArrayBuffer;
  /** The C library's `environ` variable itself. */
  readonly environ: ArrayBuffer;
  /** Also leaves the proof of this read in `table`. */
  readonly read: (name: string) => string | undefined;
  /** Every `NAME=text` entry, each followed by a NUL; nothing if they are the same as at the last call. */
  readonly readAllIfChanged: () => string | undefined;
  readonly compares: 'pointers' | 'content';
}

/** The addon, or why the C environment is the wrong source here, or why the addon is not to be had. */
export type AddonResult = Addon | { readonly declined: string } | { readonly failed: string };

/** What envish needs of the place where it runs. */
export interface Host {
  readonly process: () => { readonly env?: Environment } | undefined;
  /** Whatever `process.env` is at this moment. With no `process`, an object that starts empty. */
  readonly environment: () => Environment;
  readonly warn: (message: string) => void;
}

/** What only the Node host has. */
export interface NodeFeatures {
  /** Reads a file, pipe or device without ever hanging or holding more than `limit` bytes. */
  readonly readBytes: (path: string, limit: number, failFile: FileFailure) => Uint8Array;
  /** Text as editors and shells save it: UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
  readonly decode: (bytes: Uint8Array, failFile: FileFailure) => Decoded;
  readonly exists: (path: string) => boolean;
  /** Also expands a leading `~`. */
  readonly absolutePath: (path: string) => string;
  readonly pathOfUrl: (url: URL) => string;
  /** A clock that never goes back. */
  readonly monotonicMs: () => number;
  /** Whether this is the object that Node made, and not a copy or a wrapper. */
  readonly isOwnEnvironment: (variables: object) => boolean;
  /** Makes `import { env } from 'node:process'` follow a new `process.env`. */
  readonly syncImports: () => void;
  readonly loadAddon: () => AddonResult;
  readonly loadDotenv: () => typeof import('dotenv');
  readonly loadYaml: () => typeof import('yaml');
  readonly loadDateFormatter: () => typeof formatDate;
  readonly loadDateParser: () => typeof parseDate;
}
