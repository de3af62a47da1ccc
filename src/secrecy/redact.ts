import { MAX_NESTING } from '../support/limits.js';
import { isDate, isRegExp, isSet, tagOf } from '../support/objects.js';
import { guardOf } from './guard.js';
import { currentMask, type LogMask } from './log-mask.js';
import { REDACTED } from './secrecy.js';

const UNREADABLE = '[unreadable]';
const TOO_DEEP = '[too deep]';
/** An error prints these, though they may be hidden or inherited. */
const ERROR_KEYS = ['name', 'message', 'stack', 'cause', 'errors'];

function define(target: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

function isEnumerable(object: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

function hasToJson(value: object): value is { toJSON(): unknown } {
  return typeof (value as { toJSON?: unknown }).toJSON === 'function';
}

/** One masked copy of a value and of all that it reaches. */
class Copier {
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
      if (typeof value !== 'object') return value;
      return this.#copies.get(value) ?? (this.#depth > MAX_NESTING ? TOO_DEEP : this.#copyObject(value));
    } catch {
      return UNREADABLE;
    } finally {
      this.#depth--;
    }
  }

  /** A value that prints as text stays itself, unless that text holds a secret. */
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
    if (isDate(value) || ArrayBuffer.isView(value) || tag === 'ArrayBuffer') return value;
    if (value instanceof URL || isRegExp(value) || tag === 'String')
      return this.#asText(value, (value as URL).toString());
    if (value instanceof Error || tag === 'Error') return this.#copyError(value);
    if (Array.isArray(value)) return this.#fill(this.#begin(value, new Array<unknown>(value.length)), value);
    if (isSet(value)) {
      const copy = this.#begin(value, new Set());
      for (const item of value) copy.add(this.copy(() => item));
      return copy;
    }
    if (['Map', 'Headers', 'URLSearchParams'].includes(tag)) {
      const copy = this.#begin(value, new Map());
      for (const [key, item] of value as Map<unknown, unknown>) {
        const name = this.copy(() => key);
        copy.set(
          name,
          this.copy(() => item, this.#isSecretKey(key)),
        );
      }
      return copy;
    }
    const copy = this.#begin(value, {});
    const json = hasToJson(value) && !guardOf(value) ? value.toJSON() : value;
    if (json === value) return this.#fill(copy, value);
    const shown = this.copy(() => json);
    // winston keeps the level under a symbol on whatever object it is given.
    const symbols = Object.getOwnPropertySymbols(value);
    return this.#begin(value, Object(shown) === shown ? this.#fill(shown as object, value, symbols) : shown);
  }

  #copyError(error: object): Error {
    const copy = this.#begin(
      error,
      Object.setPrototypeOf(new Error(), Object.getPrototypeOf(error) as object) as Error,
    );
    for (const key of ERROR_KEYS) {
      if (key in error)
        define(
          copy,
          key,
          this.copy(() => Reflect.get(error, key)),
          false,
        );
    }
    // Its class's own may read private fields, which the copy lacks.
    if (hasToJson(error)) define(copy, 'toJSON', () => redact(error.toJSON()), false);
    return this.#fill(copy, error);
  }

  #fill<Copy extends object>(copy: Copy, value: object, keys = Reflect.ownKeys(value)): Copy {
    const guard = guardOf(value);
    for (const key of keys.filter((each) => isEnumerable(value, each))) {
      const isText = typeof key === 'string';
      const isSecret = guard && isText ? guard(key) === true : this.#isSecretKey(key);
      define(
        copy,
        isText ? this.#mask.mask(key) : key,
        this.copy(() => Reflect.get(value, key), isSecret),
        true,
      );
    }
    return copy;
  }
}

/**
 * Masks every secret that envish has resolved, wherever it stands, also JSON-escaped or URL-encoded. A line of JSON
 * stays valid: `pino({ hooks: { streamWrite: redact } })`.
 */
export function redact(text: string): string;
/**
 * A copy for a logger, with every resolved secret masked, and the values of keys such as `password` too:
 * `winston.format(redact)()`. What is masked becomes a string, whatever its type was.
 */
export function redact<Value>(value: Value): Value;
export function redact(value: unknown): unknown {
  const mask = currentMask();
  return typeof value === 'string' ? mask.mask(value) : new Copier(mask).copy(() => value);
}
