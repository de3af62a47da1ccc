import type { Addon } from '../host/host.js';
import { type Launch, launchOf, type Proof } from './native-launch.js';
import type { Cell } from './source.js';

export const MAX_WATCHED_NAMES = 16_384;

/** What the cells of one reader share. */
export class Link {
  readonly readIfChanged: Addon['readIfChanged'];
  readonly launch: Launch | undefined;
  readonly #watch: Addon['watch'];
  readonly #owners: NativeCell[] = [];
  #nextId = 0;

  constructor(addon: Addon) {
    this.readIfChanged = addon.readIfChanged;
    this.launch = addon.launch && launchOf(addon.launch);
    this.#watch = addon.watch;
  }

  /** An id in the addon for a cell. When none is left, the cell that has had its own the longest loses it. */
  idFor(cell: NativeCell): number {
    const id = this.#nextId;
    this.#nextId = (id + 1) % MAX_WATCHED_NAMES;
    this.#owners[id]?.loseId();
    this.#owners[id] = cell;
    this.#watch(id, cell.name);
    return id;
  }
}

/** One variable's text. Each read proves it fresh, with the launch block if it can, and else with one call. */
export class NativeCell implements Cell {
  readonly name: string;
  readonly #link: Link;
  #id = -1;
  #text: string | undefined;
  #proof: Proof | undefined;

  constructor(name: string, link: Link) {
    this.name = name;
    this.#link = link;
  }

  read(): string | undefined {
    const link = this.#link;
    if (this.#proof !== undefined) {
      if (link.launch!.holds(this.#proof)) return this.#text;
      this.#proof = undefined;
    }
    if (this.#id < 0) this.#id = link.idFor(this);
    // One name, not a bulk read: a program that alternates writes and reads would turn quadratic.
    const changed = link.readIfChanged(this.#id);
    if (changed !== undefined) {
      this.#text = changed ?? undefined;
      this.#proof = link.launch?.prove(this.#id);
    }
    return this.#text;
  }

  loseId(): void {
    this.#id = -1;
  }
}
