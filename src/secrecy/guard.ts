// Keeps secrets out of what `inspect` and `JSON.stringify` print of a config.
import { INSPECT, isDate, isPlainObject, isRegExp, isSet, tagOf } from '../support/objects.js';
import { holdsCredentials, isSecretName, maskCredentials, REDACTED, SECRET_SHAPE, type Secrecy } from './secrecy.js';

type SecrecyOfKey = (key: string) => Secrecy;
type Inspect = (value: unknown, options: object) => string;
/** Who is printing: `JSON.stringify`, or Node's `inspect`, which passes itself to an object's hook. */
type Printer = 'json' | Inspect | undefined;

const IN_FULL = { depth: 20, maxArrayLength: null, maxStringLength: null };

const guarded = new WeakMap<object, SecrecyOfKey>();

/**
 * Makes `inspect` and `JSON.stringify` of a container mask its secrets. Its properties stay plain data. For each key,
 * `secrecyOfKey` says how much of its value is hidden.
 */
export function guardSecrets<Container extends object>(container: Container, secrecyOfKey: SecrecyOfKey): Container {
  guarded.set(container, secrecyOfKey);
  Object.defineProperty(container, INSPECT, {
    value: (_depth: unknown, _options: unknown, inspect?: Inspect) => maskEntries(container, 'auto', inspect),
  });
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

export function hasToJson(value: object): value is { toJSON(): unknown } {
  return typeof (value as { toJSON?: unknown }).toJSON === 'function' && !guarded.has(value);
}

export function isMapLike(value: object): value is Map<unknown, unknown> {
  return ['Map', 'Headers', 'URLSearchParams'].includes(tagOf(value));
}

function isTextLike(value: unknown): value is string | URL {
  return value instanceof URL || tagOf(value) === 'String';
}

function maskEntries(container: object, outer: Secrecy, printer: Printer): unknown {
  const entries = Object.entries(container).map(([key, value]): [string, unknown] => [
    key.includes('@') ? maskCredentials(key, 'plain') : key,
    mask(value, secrecyIn(container, key, outer), printer),
  ]);
  return Array.isArray(container) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

/** A class may print private fields through its own hook, so the printed text is searched too. */
function printsSecret(value: object, secrecy: Secrecy, printer: Printer): boolean {
  return (
    holdsSecret(value, secrecy) || (typeof printer === 'function' && holdsCredentials(printer(value, IN_FULL), secrecy))
  );
}

/** A Map or an instance of a class. It may hold cycles, so an object inside it is hidden whole if it holds a secret. */
function maskInstance(value: object, secrecy: Secrecy, printer: Printer): unknown {
  if (!printsSecret(value, secrecy, printer)) return value;
  const maskItem = (item: unknown, inner = secrecy): unknown => {
    if (typeof item !== 'object' || item === null || isTextLike(item)) return mask(item, inner, printer);
    return printsSecret(item, inner, printer) ? REDACTED : item;
  };
  const maskEntry = ([key, item]: [unknown, unknown]): [unknown, unknown] => [
    maskItem(key),
    maskItem(item, secrecyIn(value, typeof key === 'string' ? key : '', secrecy)),
  ];
  if (isMapLike(value)) return new Map([...value].map(maskEntry));
  const shown = hasToJson(value) ? jsonOf(value) : value;
  if (typeof shown !== 'object' || shown === null) return maskItem(shown);
  const entries = Object.entries(shown).map(maskEntry);
  return entries.length > 0 ? Object.fromEntries(entries) : REDACTED;
}

/** A copy of a value with its secrets masked. For JSON, values that JSON lacks become strings and arrays. */
function mask(value: unknown, secrecy: Secrecy, printer: Printer): unknown {
  if (secrecy === 'secret' && value !== undefined) return REDACTED;
  if (typeof value === 'symbol') {
    const text = value.description ?? '';
    return printer === 'json' || holdsCredentials(text, secrecy) ? maskCredentials(text, secrecy) : value;
  }
  if (typeof value === 'bigint' || isRegExp(value)) return printer === 'json' ? String(value) : value;
  if (isTextLike(value)) return maskCredentials(String(value), secrecy);
  if (typeof value === 'function' || ArrayBuffer.isView(value)) return holdsSecret(value, secrecy) ? REDACTED : value;
  if (typeof value !== 'object' || value === null || isDate(value)) return value;
  if (isSet(value)) {
    const items = [...value].map((item) => mask(item, secrecy, printer));
    return printer === 'json' ? items : new Set(items);
  }
  const isData = Array.isArray(value) || (isPlainObject(value) && !hasToJson(value));
  return isData ? maskEntries(value, secrecy, printer) : maskInstance(value, secrecy, printer);
}

/** One character a byte, which keeps any ASCII in them readable. */
export function textOfBytes({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return Array.from(new Uint8Array(buffer, byteOffset, byteLength), (byte) => String.fromCharCode(byte)).join('');
}

/** Whether printing a value would need any masking. */
export function holdsSecret(value: unknown, secrecy: Secrecy = 'auto', seen = new Set<object>()): boolean {
  if (secrecy === 'secret') return value !== undefined;
  if (isTextLike(value)) return holdsCredentials(String(value), secrecy);
  if (typeof value === 'symbol') return holdsCredentials(value.description ?? '', secrecy);
  // Bytes from base64 may be a private key.
  if (ArrayBuffer.isView(value)) return secrecy === 'auto' && SECRET_SHAPE.test(textOfBytes(value));
  // A client may be a function with its settings as properties, as in postgres.js.
  if (!(typeof value === 'function' || (typeof value === 'object' && value)) || seen.has(value)) return false;
  seen.add(value);
  const holds = (item: unknown, inner: Secrecy = secrecy): boolean => holdsSecret(item, inner, seen);
  if (isSet(value)) return [...value].some((item) => holds(item));
  const entries = [...(isMapLike(value) ? value : []), ...Object.entries(value)];
  const isSecretEntry = ([key, item]: [unknown, unknown]): boolean =>
    typeof key === 'string'
      ? holds(item, secrecyIn(value, key, secrecy)) || (key.includes('@') && holds(key, 'plain'))
      : holds(item) || holds(key);
  return entries.some(isSecretEntry) || (hasToJson(value) && holds(jsonOf(value)));
}

function jsonOf(value: { toJSON(): unknown }): unknown {
  try {
    return value.toJSON();
  } catch {
    // JSON.stringify cannot print it either.
    return undefined;
  }
}
