import { BoundedMap } from '../core/bounded-map.js';
import type { Addon } from './addon.js';
import { objectSource } from './object-source.js';
import type { Source } from './source.js';

const MAX_CACHED_NAMES = 16_384;
const MAX_CACHED_NAME_LENGTH = 256;

/** Node keeps a name such as `0` on the object itself, and never asks the C environment for it. */
export function isIndex(name: string): boolean {
  const first = name.charCodeAt(0);
  return first >= 48 && first <= 57 && /^\d+$/.test(name);
}

/** Keeps the strings that the addon has read, for as long as the addon proves that nothing changed. */
export class NativeReader implements Source {
  /** Node's own `process.env`. */
  readonly variables: NodeJS.ProcessEnv;
  readonly #addon: Addon;
  readonly #changed: Addon['changed'];
  /** `null` is a variable known to be unset. */
  readonly #texts = new BoundedMap<string, string | null>(MAX_CACHED_NAMES);
  #snapshot: Record<string, string> | undefined;
  #version = 0;

  constructor(addon: Addon, variables: NodeJS.ProcessEnv) {
    this.#addon = addon;
    this.#changed = addon.changed;
    this.variables = variables;
  }

  version(): number {
    if (this.#changed() !== undefined) {
      this.#version++;
      this.#snapshot = undefined;
      if (this.#texts.size > 0) this.#texts.clear();
    }
    return this.#version;
  }

  get(name: string): string | undefined {
    this.version();
    const text = this.#texts.get(name);
    return text === undefined ? this.#readOne(name) : (text ?? undefined);
  }

  toObject(): Record<string, string> {
    return { ...this.snapshot() };
  }

  /** Every variable, in an object that is shared and must not be changed. */
  snapshot(): Readonly<Record<string, string>> {
    this.version();
    return (this.#snapshot ??= this.#readAll());
  }

  // One name, not a bulk read: a program that alternates writes and reads would turn quadratic.
  #readOne(name: string): string | undefined {
    if (isIndex(name)) return objectSource(this.variables).get(name);
    const text = this.#addon.read(name);
    if (name.length <= MAX_CACHED_NAME_LENGTH) this.#texts.set(name, text ?? null);
    return text;
  }

  #readAll(): Record<string, string> {
    const texts = new Map<string, string>();
    for (const entry of this.#addon.readAll().split('\0')) {
      const equals = entry.indexOf('=');
      const name = entry.slice(0, equals);
      // As with getenv, the first of two entries wins, and a name that is not UTF-8 cannot be read.
      if (equals <= 0 || texts.has(name) || isIndex(name)) continue;
      if (name.includes('\ufffd') && this.#addon.read(name) === undefined) continue;
      texts.set(name, entry.slice(equals + 1));
    }
    for (const [name, text] of texts) this.#texts.set(name, text);
    return Object.fromEntries(texts);
  }
}
