// These checks avoid `instanceof`, because Jest runs tests in another realm, which has its own Date, Set and so on.

/** The key under which Node's `inspect` and `console.log` look for an object's own way to print. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isDate(value: unknown): value is Date {
  return tagOf(value) === 'Date';
}

export function isRegExp(value: unknown): value is RegExp {
  return tagOf(value) === 'RegExp';
}

export function isBytes(value: unknown): value is Uint8Array {
  return tagOf(value) === 'Uint8Array';
}

export function isSet(value: unknown): value is Set<unknown> {
  return tagOf(value) === 'Set';
}
