import type { Addon, Environment } from '../host/host.js';
import { BoundedMap } from '../support/bounded-map.js';
import { Link, MAX_WATCHED_NAMES, NativeCell } from './native-cell.js';
import { objectSource } from './object-source.js';
import { type Cell, cellOf, type Source } from './source.js';
import { isIndex } from './stock-source.js';

const MAX_WATCHED_NAME_LENGTH = 256;

/** Keeps the strings that the addon has read, for as long as they are provably fresh. */
export class NativeReader implements Source {
  /** Node's own `process.env`. */
  readonly variables: Environment;
  readonly #addon: Addon;
  readonly #link: Link;
  readonly #cells = new BoundedMap<string, Cell>(MAX_WATCHED_NAMES);
  #snapshot: Record<string, string> = {};

  constructor(addon: Addon, variables: Environment) {
    this.variables = variables;
    this.#addon = addon;
    this.#link = new Link(addon);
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
    // getenv('A=B') finds `A=B=text`, so a write to A can set a name with an equals sign.
    const isLeftToNode = isIndex(name) || name.includes('=') || name.length > MAX_WATCHED_NAME_LENGTH;
    if (isLeftToNode) return cellOf(objectSource(this.variables), name);
    const cell = new NativeCell(name, this.#link);
    this.#cells.set(name, cell);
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
