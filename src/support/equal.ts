import { isBytes, isDate, isPlainObject, isRegExp, isSet, tagOf } from './objects.js';

/** What an object holds that its properties do not show. */
function hiddenContentOf(value: object): unknown {
  if (Array.isArray(value) || isPlainObject(value) || isBytes(value)) return undefined;
  if (isDate(value)) return value.getTime();
  if (['Map', 'Headers'].includes(tagOf(value))) return [...(value as Iterable<unknown>)];
  // A RegExp, a URL, URLSearchParams, an Error, and any class with a toString of its own.
  return typeof value.toString === 'function' ? (value as { toString(): string }).toString() : undefined;
}

/** Whether two values hold the same data. The order of keys, and of a set's items, does not count. */
export function isEqual(first: unknown, second: unknown, ancestors: readonly object[] = []): boolean {
  if (Object.is(first, second)) return true;
  if (typeof first !== 'object' || typeof second !== 'object' || first === null || second === null) return false;
  if (Object.getPrototypeOf(first) !== Object.getPrototypeOf(second)) return false;
  if (ancestors.includes(first)) return true;
  if (tagOf(first) === 'KeyObject') return (first as { equals(other: object): boolean }).equals(second);
  const path = [...ancestors, first];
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
    isEqual(hiddenContentOf(first), hiddenContentOf(second), path) &&
    keys.every((key) => Object.hasOwn(second, key) && isEqual(Reflect.get(first, key), Reflect.get(second, key), path))
  );
}

/** Whether `isEqual` sees all of a value's data. It cannot see a class's private fields. */
export function isComparable(value: unknown, seen = new Set<unknown>()): boolean {
  if (typeof value !== 'object' || value === null || seen.has(value)) return true;
  if (isDate(value) || isRegExp(value) || isBytes(value) || value instanceof URL) return true;
  if (['KeyObject', 'URLSearchParams'].includes(tagOf(value))) return true;
  seen.add(value);
  const isCollection = Array.isArray(value) || isSet(value) || tagOf(value) === 'Map';
  const items = isCollection ? [...(value as Iterable<unknown>)] : isPlainObject(value) && Object.values(value);
  return items && items.every((item) => isComparable(item, seen));
}
