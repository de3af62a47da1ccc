import { host } from '../host/index.js';

/** `undefined` is a variable that is unset. */
export type Override = readonly [name: string, text: string | undefined];

const keyOf = (name: string): string => (host.namesIgnoreCase ? name.toUpperCase() : name);

/** Variables' texts by name. On Windows `Path` and `PATH` are one variable, which keeps its first spelling. */
export class Overrides {
  readonly #entries = new Map<string, Override>();

  constructor(entries: Iterable<Override>) {
    for (const [name, text] of entries) this.set(name, text);
  }

  has(name: string): boolean {
    return this.#entries.has(keyOf(name));
  }

  get(name: string): string | undefined {
    return this.#entries.get(keyOf(name))?.[1];
  }

  spellingOf(name: string): string {
    return this.#entries.get(keyOf(name))?.[0] ?? name;
  }

  set(name: string, text: string | undefined): this {
    this.#entries.set(keyOf(name), [this.spellingOf(name), text]);
    return this;
  }

  delete(name: string): void {
    this.#entries.delete(keyOf(name));
  }

  clear(): void {
    this.#entries.clear();
  }

  [Symbol.iterator](): Iterator<Override> {
    return this.#entries.values();
  }
}
