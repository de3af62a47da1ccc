import { INSPECT, isPlainObject, isRegExp, isSet } from '../support/objects.js';
import { holdsCredentials, isSecretName, maskCredentials, REDACTED, SECRET_SHAPE, type Secrecy } from './secrecy.js';

type SecrecyOfKey = (key: string) => Secrecy;
type Purpose = 'inspect' | 'json';

const guarded = new WeakMap<object, SecrecyOfKey>();

/**
 * Makes `inspect` and `JSON.stringify` of a container mask its secrets. Its properties stay plain data. For each key,
 * `secrecyOfKey` gives `true` to hide the value, `false` to let its text and inner keys decide, or `'shown'` where the
 * program chose `secret: false`. `secrecyOf(secret, options.secret)` makes that answer.
 */
export function guardSecrets<Container extends object>(container: Container, secrecyOfKey: SecrecyOfKey): Container {
  guarded.set(container, secrecyOfKey);
  Object.defineProperty(container, INSPECT, { value: () => maskEntries(container, false, 'inspect') });
  if (!Object.hasOwn(container, 'toJSON')) {
    Object.defineProperty(container, 'toJSON', { value: () => maskEntries(container, false, 'json') });
  }
  return container;
}

/** What `guardSecrets` was told about a container. */
export function guardOf(container: object): SecrecyOfKey | undefined {
  return guarded.get(container);
}

/** The secrecy of a container's entry. `outer` is that of the container itself. */
export function secrecyIn(container: object, key: string, outer: Secrecy): Secrecy {
  return guardOf(container)?.(key) ?? (outer || isSecretName(key));
}

function maskEntries(container: object, outer: Secrecy, purpose: Purpose): unknown {
  const entries = Object.entries(container).map(([key, value]): [string, unknown] => [
    key,
    mask(value, secrecyIn(container, key, outer), purpose),
  ]);
  return Array.isArray(container) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

/** A copy of a value with its secrets masked. For JSON, values that JSON lacks become strings and arrays. */
function mask(value: unknown, secret: Secrecy, purpose: Purpose): unknown {
  if (secret === true && value !== undefined) return REDACTED;
  if (typeof value === 'string') return maskCredentials(value, secret);
  if (typeof value === 'symbol') {
    const text = value.description ?? '';
    return purpose === 'json' || holdsCredentials(text, secret) ? maskCredentials(text, secret) : value;
  }
  if (value instanceof URL) return maskCredentials(value.href, secret);
  if (ArrayBuffer.isView(value) && holdsSecret(value, secret)) return REDACTED;
  if (isSet(value)) {
    const items = [...value].map((item) => mask(item, secret, purpose));
    return purpose === 'json' ? items : new Set(items);
  }
  if (Array.isArray(value) || isPlainObject(value)) return maskEntries(value, secret, purpose);
  return purpose === 'json' && (typeof value === 'bigint' || isRegExp(value)) ? String(value) : value;
}

/** One character a byte, which keeps any ASCII in them readable. */
export function textOfBytes({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return Array.from(new Uint8Array(buffer, byteOffset, byteLength), (byte) => String.fromCharCode(byte)).join('');
}

/** Whether printing a value would need any masking. */
export function holdsSecret(value: unknown, secret: Secrecy = false, seen = new Set<object>()): boolean {
  if (secret === true) return value !== undefined;
  if (typeof value === 'string') return holdsCredentials(value, secret);
  if (typeof value === 'symbol') return holdsCredentials(value.description ?? '', secret);
  if (value instanceof URL) return holdsCredentials(value.href, secret);
  // Bytes from base64 may be a private key.
  if (ArrayBuffer.isView(value)) return !secret && SECRET_SHAPE.test(textOfBytes(value));
  if (typeof value !== 'object' || value === null || seen.has(value)) return false;
  seen.add(value);
  if (isSet(value)) return [...value].some((item) => holdsSecret(item, secret, seen));
  return Object.entries(value).some(([key, item]) => holdsSecret(item, secrecyIn(value, key, secret), seen));
}
