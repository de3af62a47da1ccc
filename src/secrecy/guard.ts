import { INSPECT, isPlainObject, isRegExp, isSet } from '../support/objects.js';
import { holdsCredentials, isSecretName, maskCredentials, REDACTED, SECRET_SHAPE, type Secrecy } from './secrecy.js';

type SecrecyOfKey = (key: string) => Secrecy;
type Purpose = 'inspect' | 'json';

const guarded = new WeakMap<object, SecrecyOfKey>();

/**
 * Makes `inspect` and `JSON.stringify` of a container mask its secrets. Its properties stay plain data. For each key,
 * `secrecyOfKey` says how much of its value is hidden.
 */
export function guardSecrets<Container extends object>(container: Container, secrecyOfKey: SecrecyOfKey): Container {
  guarded.set(container, secrecyOfKey);
  Object.defineProperty(container, INSPECT, { value: () => maskEntries(container, 'auto', 'inspect') });
  if (!Object.hasOwn(container, 'toJSON')) {
    Object.defineProperty(container, 'toJSON', { value: () => maskEntries(container, 'auto', 'json') });
  }
  return container;
}

/** What `guardSecrets` was told about a container. */
export function guardOf(container: object): SecrecyOfKey | undefined {
  return guarded.get(container);
}

/** The secrecy of a container's entry. `outer` is that of the container itself. */
export function secrecyIn(container: object, key: string, outer: Secrecy): Secrecy {
  return guardOf(container)?.(key) ?? (outer === 'auto' && isSecretName(key) ? 'secret' : outer);
}

function maskEntries(container: object, outer: Secrecy, purpose: Purpose): unknown {
  const entries = Object.entries(container).map(([key, value]): [string, unknown] => [
    key,
    mask(value, secrecyIn(container, key, outer), purpose),
  ]);
  return Array.isArray(container) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

/** A copy of a value with its secrets masked. For JSON, values that JSON lacks become strings and arrays. */
function mask(value: unknown, secrecy: Secrecy, purpose: Purpose): unknown {
  if (secrecy === 'secret' && value !== undefined) return REDACTED;
  if (typeof value === 'string') return maskCredentials(value, secrecy);
  if (typeof value === 'symbol') {
    const text = value.description ?? '';
    return purpose === 'json' || holdsCredentials(text, secrecy) ? maskCredentials(text, secrecy) : value;
  }
  if (value instanceof URL) return maskCredentials(value.href, secrecy);
  if (ArrayBuffer.isView(value) && holdsSecret(value, secrecy)) return REDACTED;
  if (isSet(value)) {
    const items = [...value].map((item) => mask(item, secrecy, purpose));
    return purpose === 'json' ? items : new Set(items);
  }
  if (Array.isArray(value) || isPlainObject(value)) return maskEntries(value, secrecy, purpose);
  return purpose === 'json' && (typeof value === 'bigint' || isRegExp(value)) ? String(value) : value;
}

/** One character a byte, which keeps any ASCII in them readable. */
export function textOfBytes({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return Array.from(new Uint8Array(buffer, byteOffset, byteLength), (byte) => String.fromCharCode(byte)).join('');
}

/** Whether printing a value would need any masking. */
export function holdsSecret(value: unknown, secrecy: Secrecy = 'auto', seen = new Set<object>()): boolean {
  if (secrecy === 'secret') return value !== undefined;
  if (typeof value === 'string') return holdsCredentials(value, secrecy);
  if (typeof value === 'symbol') return holdsCredentials(value.description ?? '', secrecy);
  if (value instanceof URL) return holdsCredentials(value.href, secrecy);
  // Bytes from base64 may be a private key.
  if (ArrayBuffer.isView(value)) return secrecy === 'auto' && SECRET_SHAPE.test(textOfBytes(value));
  if (typeof value !== 'object' || value === null || seen.has(value)) return false;
  seen.add(value);
  if (isSet(value)) return [...value].some((item) => holdsSecret(item, secrecy, seen));
  return Object.entries(value).some(([key, item]) => holdsSecret(item, secrecyIn(value, key, secrecy), seen));
}
