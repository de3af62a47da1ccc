interface Store<Key, Item> {
  has(key: Key): boolean;
  get(key: Key): Item | undefined;
  set(key: Key, value: Item): unknown;
}

/** The cached item for a key. `make` runs only on the first request. */
export function cached<Key, Item>(store: Store<Key, Item>, key: Key, make: () => Item): Item {
  if (!store.has(key)) store.set(key, make());
  return store.get(key) as Item;
}

/** Caches a function's result for each object, without keeping the object alive. */
export function memoize<Key extends object, Item>(make: (key: Key) => Item): (key: Key) => Item {
  const store = new WeakMap<Key, Item>();
  return (key) => cached(store, key, () => make(key));
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return groups;
}
