import type { format as formatDate } from 'date-fns/format';
import type { parse as parseDate } from 'date-fns/parse';

/** An object such as `process.env`. */
export type Environment = Record<string, string | undefined>;

export type FileCode = 'file-missing' | 'file-unreadable' | 'file-malformed' | 'file-too-large';

/** Throws an error about a file. `cause` completes the sentence "the file …". */
export type FileFailure = (code: FileCode, cause: string, line?: number) => never;

export interface Decoded {
  readonly text: string;
  /** The first line that was not UTF-8, and so was read as Windows-1252. */
  readonly legacyLine?: number;
}

/** The exports of native/addon.cc. */
export interface Addon {
  /** Makes `id` stand for a variable. Ids are taken in order from 0, and can be used again. */
  readonly watch: (id: number, name: string) => void;
  /** The variable's text, or `null` if it is unset; nothing if that is the same as at the last call. */
  readonly readIfChanged: (id: number) => string | null | undefined;
  /** Whether the first variable is set as `readIfChanged` last gave it, and the others are unset. A no may be wrong. */
  readonly isUnchangedAndUnset: (id: number, unsetId: number, otherUnsetId: number) => boolean;
  /** Every `NAME=text` entry, each followed by a NUL; nothing if they are the same as at the last call. */
  readonly readAllIfChanged: () => string | undefined;
  /** Only on glibc, and only if no variable was added or replaced before the addon loaded. */
  readonly launchBlock?: AddonLaunchBlock;
}

/** The `LaunchBlock` of native/launch_block.h. Nothing may write to these buffers. */
export interface AddonLaunchBlock {
  /** The C library's `environ` variable itself. */
  readonly environ: ArrayBuffer;
  /** What `environ` holds while the launch table is the live one. */
  readonly address: bigint;
  readonly block: ArrayBuffer;
  readonly copy: ArrayBuffer;
  /**
   * The offsets in the block of what was last read for `id`: its slot, and its entry's start and end. They are 0 for
   * an unset variable. Nothing if the block is no longer as it was copied.
   */
  readonly locate: (id: number) => readonly [slot: number, from: number, to: number] | undefined;
}

/** The addon; or `declined`, the reason that it must not be used here; or `failed`, the reason that it did not load. */
export type AddonResult = Addon | { readonly declined: string } | { readonly failed: string };

/** What envish needs from any runtime. */
export interface Host {
  readonly process: () => { readonly env?: Environment } | undefined;
  /** Whatever `process.env` is at this moment. With no `process`, an object that starts empty. */
  readonly environment: () => Environment;
  readonly warn: (message: string) => void;
  /** Whether `Path` and `PATH` are one variable of the process. They are on Windows, except in a worker thread. */
  readonly namesIgnoreCase: boolean;
}

/** What only the Node host has. */
export interface NodeFeatures {
  /** Reads a file, pipe or device without ever hanging or holding more than `limit` bytes. */
  readonly readBytes: (path: string, limit: number, failFile: FileFailure) => Uint8Array;
  /** Text as editors and shells save it: UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
  readonly decode: (bytes: Uint8Array, failFile: FileFailure) => Decoded;
  readonly exists: (path: string) => boolean;
  /** `false` also when the path cannot be examined. */
  readonly isFolder: (path: string) => boolean;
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
  /** @internal The declarations leave out the three loaders, because an app does not have these libraries' types. */
  readonly loadDotenv: () => Pick<typeof import('dotenv'), 'parse'>;
  /** @internal */
  readonly loadDateFormatter: () => typeof formatDate;
  /** @internal */
  readonly loadDateParser: () => typeof parseDate;
}
