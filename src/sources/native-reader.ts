import type { Addon, Environment } from '../host/host.js';
import { BoundedMap } from '../support/bounded-map.js';
import { type Link, NativeCell } from './native-cell.js';
import { objectSource } from './object-source.js';
import { type Cell, cellOf, type Source } from './source.js';

const MAX_CACHED_NAMES = 16_384;
const MAX_CACHED_NAME_LENGTH = 256;

/** Node keeps a name such as `0` on the object itself, and never asks the C environment for it. */
export function isIndex(name: string): boolean {
  const first = name.charCodeAt(0);
  return first >= 48 && first <= 57 && /^\d+$/.test(name);
}

/** Keeps the strings that the addon has read, for as long as they are provably fresh. */
export class NativeReader implements Source {
  /** Node's own `process.env`. */
  readonly variables: Environment;
  readonly #addon: Addon;
  readonly #link: Link;
  readonly #cells = new BoundedMap<string, Cell>(MAX_CACHED_NAMES);
  #snapshot: Record<string, string> = {};

  constructor(addon: Addon, variables: Environment) {
    this.variables = variables;
    this.#addon = addon;
    this.#link = { read: addon.read, table: new Int32Array(addon.table), environ: new Int32Array(addon.environ) };
  }

  get(name: string): string | undefined {
    return this.cell(name).read();
  }

  cell(name: string): Cell {
    return this.#cells.get(name) ?? this.#addCell(name);
  }

  toObject(): Record<string, string> {
    return { ...this.snapshot() };
  }

  /** Every variable, in an object that is shared and must not be changed. */
  snapshot(): Readonly<Record<string, string>> {
    const block = this.#addon.readAllIfChanged();
    if (block !== undefined) this.#snapshot = this.#split(block);
    return this.#snapshot;
  }

  #addCell(name: string): Cell {
    if (isIndex(name)) return cellOf(objectSource(this.variables), name);
    const cell = new NativeCell(name, this.#link);
    if (name.length <= MAX_CACHED_NAME_LENGTH) this.#cells.set(name, cell);
    return cell;
  }

  #split(block: string): Record<string, string> {
    const texts = new Map<string, string>();
    for (const entry of block.split('\0')) {
      const equals = entry.indexOf('=');
      const name = entry.slice(0, equals);
      // As with getenv, the first of two entries wins, and a name that is not UTF-8 cannot be read.
      if (equals <= 0 || texts.has(name) || isIndex(name)) continue;
      if (name.includes('\ufffd') && this.get(name) === undefined) continue;
      texts.set(name, entry.slice(equals + 1));
    }
    return Object.fromEntries(texts);
  }
}
