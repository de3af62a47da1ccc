/** What `await`, assertion libraries and test runners look for on any object. */
export const PROBES = ['then', 'toJSON', 'asymmetricMatch', 'nodeType', 'tagName', 'hasAttribute', '_isMockFunction'];

/** Whether a read of this key asks for a value, and is not a library's test of what the object is. */
export function isValueKey(key: string | symbol): boolean {
  return typeof key === 'string' && /^[A-Za-z]/.test(key) && !(key in Object.prototype) && !PROBES.includes(key);
}
