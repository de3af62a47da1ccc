/** A cache that is emptied when it is full. Unlike an LRU cache, it does no work on a hit. */
export class BoundedMap<Key, Value> extends Map<Key, Value> {
  readonly #capacity: number;

  constructor(capacity: number) {
    super();
    this.#capacity = capacity;
  }

  override set(key: Key, value: Value): this {
    if (this.size >= this.#capacity && !this.has(key)) this.clear();
    return super.set(key, value);
  }
}
