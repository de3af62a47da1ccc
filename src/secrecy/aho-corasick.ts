const GRAM = 3;
const MAX_STRIDE = 30;
const UNITS = 0x10000;

/** A stretch of text that is one of the patterns. Offsets count from the start of the first chunk. */
export interface Hit {
  readonly start: number;
  readonly end: number;
  readonly pattern: string;
}

/** How far a search has come: the characters read, and the node of the longest pattern start that they end in. */
export interface Cursor {
  offset: number;
  node: number;
}

function hashAt(text: string, at: number): number {
  return (text.charCodeAt(at) * 1369 + text.charCodeAt(at + 1) * 37 + text.charCodeAt(at + 2)) & (UNITS - 1);
}

/** Aho and Corasick's search for many patterns at once, in time linear in the text. Patterns have 3 characters or more. */
export class Automaton {
  // Patterns share few starts, so a node's child is mostly the next node, and only the others are in #branches.
  readonly #unit: Uint16Array;
  readonly #followsParent: Uint8Array;
  readonly #branches = new Map<number, number>();
  /** A node's depth, or 0 if no pattern goes on from it. */
  readonly #openDepth: Int32Array;
  readonly #fallback: Int32Array;
  /** The longest pattern that ends at a node, as its index plus one. */
  readonly #ending: Int32Array;
  readonly #patterns: readonly string[];
  /** A prefilter: hashes of the three-character runs near the patterns' starts. Text without any is skipped in strides. */
  readonly #grams = new Uint8Array(UNITS);
  readonly #stride: number;

  constructor(patterns: readonly string[]) {
    const size = patterns.reduce((sum, pattern) => sum + pattern.length, 2);
    this.#patterns = patterns;
    this.#unit = new Uint16Array(size);
    this.#followsParent = new Uint8Array(size);
    this.#openDepth = new Int32Array(size);
    this.#fallback = new Int32Array(size);
    this.#ending = new Int32Array(size);
    this.#stride = patterns.reduce((least, { length }) => Math.min(least, length - GRAM + 1), MAX_STRIDE);
    this.#addPatterns();
    this.#linkFallbacks();
  }

  #addPatterns(): void {
    let last = 0;
    this.#patterns.forEach((pattern, index) => {
      let node = 0;
      for (let at = 0; at < pattern.length; at++) {
        const unit = pattern.charCodeAt(at);
        if (!this.#child(node, unit)) {
          if (node === last++) this.#followsParent[last] = 1;
          else this.#branches.set(node * UNITS + unit, last);
          this.#unit[last] = unit;
          this.#openDepth[node] = at;
        }
        node = this.#child(node, unit);
        if (at < this.#stride) this.#grams[hashAt(pattern, at)] = 1;
      }
      this.#ending[node] = index + 1;
    });
  }

  /** Works breadth first, since a node's fallback is found through the fallbacks of shallower nodes. */
  #linkFallbacks(): void {
    let walks = this.#patterns.map((pattern) => ({ pattern, node: 0 }));
    for (let at = 0; walks.length > 0; at++) {
      for (const walk of walks) {
        const unit = walk.pattern.charCodeAt(at);
        const fallback = at === 0 ? 0 : this.#step(this.#fallback[walk.node]!, unit);
        walk.node = this.#child(walk.node, unit);
        this.#fallback[walk.node] = fallback;
        this.#ending[walk.node] ||= this.#ending[fallback]!;
      }
      walks = walks.filter(({ pattern }) => pattern.length > at + 1);
    }
  }

  #child(node: number, unit: number): number {
    if (this.#followsParent[node + 1] && this.#unit[node + 1] === unit) return node + 1;
    return this.#branches.get(node * UNITS + unit) ?? 0;
  }

  #step(from: number, unit: number): number {
    for (let node = from; ; node = this.#fallback[node]!) {
      const child = this.#child(node, unit);
      if (child || node === 0) return child;
    }
  }

  /** How many of the characters before a cursor could be the start of a pattern. */
  pending({ node }: Cursor): number {
    while (node && !this.#openDepth[node]) node = this.#fallback[node]!;
    return this.#openDepth[node]!;
  }

  /** The longest pattern that ends at each place, in order. With a cursor, `text` is the next chunk of a stream. */
  search(text: string, cursor?: Cursor): Hit[] {
    const hits: Hit[] = [];
    const stride = this.#stride;
    const lastStart = text.length - stride - GRAM + 1;
    let node = cursor?.node ?? 0;
    for (let at = 0, checkedTo = 0; at < text.length;) {
      if (node === 0 && at >= checkedTo) {
        // A pattern that starts within a stride covers the triple at that stride's end.
        while (at <= lastStart && !this.#grams[hashAt(text, at + stride - 1)]) at += stride;
        if (at > lastStart && !cursor) break;
        checkedTo = at + stride;
      }
      node = this.#step(node, text.charCodeAt(at++));
      if (this.#ending[node]) {
        const pattern = this.#patterns[this.#ending[node]! - 1]!;
        const end = (cursor?.offset ?? 0) + at;
        hits.push({ start: end - pattern.length, end, pattern });
      }
    }
    if (cursor) Object.assign(cursor, { node, offset: cursor.offset + text.length });
    return hits;
  }
}
