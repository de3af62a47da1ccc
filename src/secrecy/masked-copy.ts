import { MAX_NESTING } from '../support/limits.js';
import { isDate, isPlainObject, isRegExp, isSet, tagOf } from '../support/objects.js';
import { guardOf, hasToJson, holdsSecret, isMapLike, textOfBytes } from './guard.js';
import type { LogMask } from './log-mask.on-demand.js';
import { REDACTED } from './secrecy.js';

const UNREADABLE = '[unreadable]';
const TOO_DEEP = '[too deep]';
/** Loggers print these properties of an error, even when they are inherited or not enumerable. */
const ERROR_KEYS = ['name', 'message', 'stack', 'cause', 'errors'];

function define(target: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

function isEnumerable(object: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

/** Makes one deep copy of a value, with its secrets masked. */
export class MaskedCopier {
  readonly #mask: LogMask;
  readonly #copies = new Map<object, unknown>();
  #depth = 0;

  constructor(mask: LogMask) {
    this.#mask = mask;
  }

  /** `read` may run a getter or a proxy's trap, and a logger must not fail with it. */
  copy(read: () => unknown, isSecret = false): unknown {
    this.#depth++;
    try {
      const value = read();
      if (value === undefined || value === null || typeof value === 'boolean') return value;
      if (isSecret) return REDACTED;
      if (typeof value === 'string') return this.#mask.mask(value);
      if (typeof value === 'number' || typeof value === 'bigint')
        return this.#mask.isSecret(String(value)) ? REDACTED : value;
      if (typeof value === 'symbol') return this.#asText(value, value.description ?? '');
      if (typeof value !== 'object') return holdsSecret(value) ? REDACTED : value;
      return this.#copies.get(value) ?? (this.#depth > MAX_NESTING ? TOO_DEEP : this.#copyObject(value));
    } catch {
      return UNREADABLE;
    } finally {
      this.#depth--;
    }
  }

  /** Gives the value itself if its text holds no secret, and otherwise the masked text. */
  #asText(value: unknown, text: string): unknown {
    const masked = this.#mask.mask(text);
    return masked === text ? value : masked;
  }

  #isSecretKey(key: unknown): boolean {
    return typeof key === 'string' && this.#mask.isSecretKey(key);
  }

  #begin<Copy>(value: object, copy: Copy): Copy {
    this.#copies.set(value, copy);
    return copy;
  }

  #copyObject(value: object): unknown {
    const tag = tagOf(value);
    if (isDate(value) || tag === 'ArrayBuffer') return value;
    if (ArrayBuffer.isView(value)) return this.#asText(value, textOfBytes(value)) === value ? value : REDACTED;
    if (value instanceof URL || isRegExp(value) || tag === 'String')
      return this.#asText(value, (value as URL).toString());
    if (value instanceof Error || tag === 'Error') return this.#copyError(value);
    if (Array.isArray(value)) return this.#fill(this.#begin(value, new Array<unknown>(value.length)), value);
    if (isSet(value)) {
      const copy = this.#begin(value, new Set());
      for (const item of value) copy.add(this.copy(() => item));
      return copy;
    }
    if (isMapLike(value)) {
      const copy = this.#begin(value, new Map());
      for (const [key, item] of value) {
        const masked = [this.copy(() => key), this.copy(() => item, this.#isSecretKey(key))] as const;
        copy.set(...masked);
      }
      return copy;
    }
    const copy = this.#begin(value, {});
    const json = hasToJson(value) ? value.toJSON() : value;
    if (json === value) return this.#fill(copy, value);
    const shown = this.copy(() => json);
    // winston keeps the level under a symbol on whatever object it is given.
    const symbols = Object.getOwnPropertySymbols(value);
    return this.#begin(value, isPlainObject(shown) ? this.#fill(shown, value, symbols) : shown);
  }

  #copyError(error: object): Error {
    const copy = this.#begin(error, new Error());
    Object.setPrototypeOf(copy, Object.getPrototypeOf(error) as object);
    for (const key of ERROR_KEYS) if (key in error) define(copy, key, this.#copyProperty(error, key), false);
    // The class's toJSON may read private fields, which the copy lacks, so it is called on the original.
    const toJson = (): unknown => this.copy(() => hasToJson(error) && error.toJSON());
    if (hasToJson(error)) define(copy, 'toJSON', toJson, false);
    return this.#fill(copy, error);
  }

  #copyProperty(object: object, key: string | symbol): unknown {
    const guard = guardOf(object);
    const isSecret = guard && typeof key === 'string' ? guard(key) === 'secret' : this.#isSecretKey(key);
    return this.copy(() => Reflect.get(object, key), isSecret);
  }

  #fill<Copy extends object>(copy: Copy, value: object, keys = Reflect.ownKeys(value)): Copy {
    for (const key of keys.filter((each) => isEnumerable(value, each))) {
      define(copy, typeof key === 'string' ? this.#mask.mask(key) : key, this.#copyProperty(value, key), true);
    }
    return copy;
  }
}
