import { INSPECT, isPlainObject, isRegExp, isSet } from '../support/objects.js';
import { holdsCredentials, isSecretName, maskCredentials, REDACTED } from './secrecy.js';

type IsSecret = (key: string) => boolean;
type Purpose = 'inspect' | 'json';

const secretKeysOf = new WeakMap<object, IsSecret>();

/** Makes `inspect` and `JSON.stringify` of a container mask its secrets. Its properties stay plain data. */
export function guardSecrets<Container extends object>(container: Container, isSecret: IsSecret): Container {
  secretKeysOf.set(container, isSecret);
  Object.defineProperty(container, INSPECT, { value: () => redactEntries(container, isSecret, 'inspect') });
  if (!Object.hasOwn(container, 'toJSON')) {
    Object.defineProperty(container, 'toJSON', { value: () => redactEntries(container, isSecret, 'json') });
  }
  return container;
}

function redactEntries(container: object, isSecret: IsSecret, purpose: Purpose): unknown {
  const entries = Object.entries(container).map(([key, value]): [string, unknown] => [
    key,
    value !== undefined && isSecret(key) ? REDACTED : redact(value, purpose),
  ]);
  return Array.isArray(container) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

/** A copy of a value with its secrets masked. For JSON, values that JSON lacks become strings and arrays. */
function redact(value: unknown, purpose: Purpose): unknown {
  if (typeof value === 'string') return maskCredentials(value);
  if (typeof value === 'symbol') {
    const text = value.description ?? '';
    return purpose === 'json' || holdsCredentials(text) ? maskCredentials(text) : value;
  }
  if (value instanceof URL) return maskCredentials(value.href);
  if (isSet(value)) {
    const items = [...value].map((item) => redact(item, purpose));
    return purpose === 'json' ? items : new Set(items);
  }
  if (Array.isArray(value) || isPlainObject(value)) {
    return redactEntries(value, secretKeysOf.get(value) ?? isSecretName, purpose);
  }
  return purpose === 'json' && (typeof value === 'bigint' || isRegExp(value)) ? String(value) : value;
}

/** Whether printing a value would need any masking. */
export function holdsSecret(value: unknown, seen = new Set<object>()): boolean {
  if (typeof value === 'string') return holdsCredentials(value);
  if (typeof value === 'symbol') return holdsCredentials(value.description ?? '');
  if (value instanceof URL) return holdsCredentials(value.href);
  if (typeof value !== 'object' || value === null || seen.has(value)) return false;
  seen.add(value);
  if (isSet(value)) return [...value].some((item) => holdsSecret(item, seen));
  const isSecret = secretKeysOf.get(value) ?? isSecretName;
  return Object.entries(value).some(([key, item]) => (item !== undefined && isSecret(key)) || holdsSecret(item, seen));
}
