import { isDate, isRegExp, isSet, tagOf } from './objects.js';

/** What an object holds that its properties do not show. */
function contentOf(value: object): unknown {
  if (isDate(value)) return value.getTime();
  if (isRegExp(value) || value instanceof URL || value instanceof Error) return String(value);
  return tagOf(value) === 'Map' ? [...(value as Map<unknown, unknown>)] : undefined;
}

/** Whether two values hold the same data. The order of keys, and of a set's items, does not count. */
export function isEqual(first: unknown, second: unknown, underway: readonly object[] = []): boolean {
  if (Object.is(first, second)) return true;
  if (typeof first !== 'object' || typeof second !== 'object' || first === null || second === null) return false;
  if (Object.getPrototypeOf(first) !== Object.getPrototypeOf(second)) return false;
  if (underway.includes(first)) return true;
  const path = [...underway, first];
  if (isSet(first)) {
    const others = second as Set<unknown>;
    const items = [...others];
    // Sets that were read from the same text match item by item, which keeps this linear.
    const isMatched = (item: unknown, index: number): boolean =>
      others.has(item) || isEqual(item, items[index], path) || items.some((other) => isEqual(item, other, path));
    return first.size === others.size && [...first].every(isMatched);
  }
  const keys = Object.keys(first);
  return (
    keys.length === Object.keys(second).length &&
    isEqual(contentOf(first), contentOf(second), path) &&
    keys.every((key) => Object.hasOwn(second, key) && isEqual(Reflect.get(first, key), Reflect.get(second, key), path))
  );
}
