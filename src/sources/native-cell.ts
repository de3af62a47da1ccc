import type { Addon } from '../host/host.js';
import type { Cell } from './source.js';

// Where the fields of a SharedTable are, in halves of its 64-bit words. An enum, so that the build inlines them.
const enum Half {
  Address = 0,
  ProofIndex = 4,
  ProofValue = 6,
}

export interface Link {
  readonly read: Addon['read'];
  readonly table: Int32Array;
  readonly environ: Int32Array;
}

/** One variable's text, and the proof that it is fresh: a word of shared memory that has not changed. */
export class NativeCell implements Cell {
  #text: string | undefined;
  // The address is never 0, so the first read fetches.
  #at = Half.Address;
  #low = 0;
  #high = 0;

  constructor(
    readonly name: string,
    readonly link: Link,
  ) {}

  read(): string | undefined {
    const { table, environ } = this.link;
    const tableIsLive = environ[0] === table[Half.Address] && environ[1] === table[Half.Address + 1];
    return tableIsLive && table[this.#at] === this.#low && table[this.#at + 1] === this.#high
      ? this.#text
      : this.#fetch();
  }

  // One name, not a bulk read: a program that alternates writes and reads would turn quadratic.
  #fetch(): string | undefined {
    const { read, table } = this.link;
    const text = read(this.name);
    this.#at = table[Half.ProofIndex]! * 2;
    this.#low = table[Half.ProofValue]!;
    this.#high = table[Half.ProofValue + 1]!;
    // The old string is kept if it is equal, so that what was converted from it is known again at once.
    if (text !== this.#text) this.#text = text;
    return this.#text;
  }
}
