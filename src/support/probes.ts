/** What `await`, assertion libraries and test runners look for on any object. */
export const PROBES = ['then', 'toJSON', 'asymmetricMatch', 'nodeType', 'tagName', 'hasAttribute', '_isMockFunction'];

/** Whether a program would read this key for a value of its own, and not to find out what an object is. */
export function isValueKey(key: string | symbol): boolean {
  return typeof key === 'string' && /^[A-Za-z]/.test(key) && !(key in Object.prototype) && !PROBES.includes(key);
}
