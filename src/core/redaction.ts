import { inspect, types } from 'node:util';
import { type IsSecret, secretKeysOf } from './guard.js';
import { isPlainObject } from './options.js';
import { holdsCredentials, isSecretName, maskCredentials, REDACTED } from './secrecy.js';

type Purpose = 'inspect' | 'json';

export function redactEntries(container: object, isSecret: IsSecret, purpose: Purpose): unknown {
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
  if (types.isSet(value)) {
    const items = [...value].map((item) => redact(item, purpose));
    return purpose === 'json' ? items : new Set(items);
  }
  if (Array.isArray(value) || isPlainObject(value)) {
    return redactEntries(value, secretKeysOf.get(value) ?? isSecretName, purpose);
  }
  return purpose === 'json' && (typeof value === 'bigint' || types.isRegExp(value)) ? String(value) : value;
}

/** Whether printing a value would need any masking. */
export function holdsSecret(value: unknown): boolean {
  if (typeof value !== 'object') return typeof value === 'string' && holdsCredentials(value);
  return inspect(redact(value, 'inspect'), { depth: null, maxArrayLength: null, maxStringLength: null }).includes(
    REDACTED,
  );
}
