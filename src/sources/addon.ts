import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../core/wording.js';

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

export type AddonResult =
  | Addon
  /** The C environment is the wrong source here. */
  | { readonly declined: string }
  | { readonly failed: string };

export function loadAddon(): AddonResult {
  if (process.platform === 'win32') return { declined: 'the addon does not serve on Windows' };
  if (process.versions.bun) return { declined: 'Bun has its own process.env' };
  if (process.versions.deno) return { declined: 'Deno has its own process.env' };

  const platform = `${process.platform}-${process.arch}`;
  const file = typeof __dirname === 'string' && join(__dirname, '..', 'native', 'prebuilds', platform, 'envish.node');
  if (!file || !existsSync(file)) {
    const remedy = 'with a C++ compiler, `npm rebuild envish` builds it; a bundle does not carry it';
    return { failed: `the addon is not built for ${platform} (${remedy})` };
  }
  try {
    // Not require(): bundlers would follow it, and each load needs its own record of what it has seen.
    const loaded = { exports: {} };
    process.dlopen(loaded, file);
    return loaded.exports as AddonResult;
  } catch (error) {
    return { failed: `the addon did not load (${messageOf(error)})` };
  }
}
