import { inspect } from 'node:util';

export type IsSecret = (key: string) => boolean;

export const secretKeysOf = new WeakMap<object, IsSecret>();

const redaction = () => require('./redaction.js') as typeof import('./redaction.js');

/** Makes `inspect` and `JSON.stringify` of a container mask its secrets. Its properties stay plain data. */
export function guardSecrets<Container extends object>(container: Container, isSecret: IsSecret): Container {
  secretKeysOf.set(container, isSecret);
  Object.defineProperty(container, inspect.custom, {
    value: () => redaction().redactEntries(container, isSecret, 'inspect'),
  });
  if (!Object.hasOwn(container, 'toJSON')) {
    Object.defineProperty(container, 'toJSON', { value: () => redaction().redactEntries(container, isSecret, 'json') });
  }
  return container;
}
