// Copies of parsed values, so that no caller can change what another one reads.
import { maskCredentials } from '../secrecy/secrecy.js';
import { INSPECT, isBytes, isDate, isPlainObject, isRegExp, isSet } from '../support/objects.js';

const URL_PARTS = 'origin protocol username password host hostname port pathname search hash'.split(' ') as Exclude<
  keyof URL,
  'toString' | 'toJSON'
>[];

/** Whether every caller can be given this same value. */
export function isImmutable(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (value instanceof URL || isDate(value) || isSet(value) || isRegExp(value) || isBytes(value)) return false;
  return Object.isFrozen(value) && Object.values(value).every(isImmutable);
}

function copyWith(value: unknown, copyUrl: (url: URL) => URL, protect: (copy: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof URL) return copyUrl(value);
  // Bytes cannot be frozen. A Buffer's own slice() would share them.
  if (isBytes(value)) return Uint8Array.prototype.slice.call(value);
  const copyItem = (item: unknown): unknown => copyWith(item, copyUrl, protect);
  if (isDate(value)) return protect(new Date(value.getTime()));
  if (isRegExp(value)) return protect(new RegExp(value));
  if (isSet(value)) return protect(new Set([...value].map(copyItem)));
  if (Array.isArray(value)) return Object.freeze(value.map(copyItem));
  if (!isPlainObject(value)) return value;
  return Object.freeze(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyItem(item)])));
}

/** A copy for one caller. Arrays and records are frozen; dates, URLs, sets, bytes and patterns are new objects. */
export function freshCopy(value: unknown): unknown {
  return copyWith(
    value,
    (url) => new URL(url.href),
    (copy) => copy,
  );
}

function refuseChange(): never {
  throw new TypeError('This value belongs to a frozen config. Change a copy of it.');
}

function makeReadOnly(value: object): object {
  // Matching with these flags writes to lastIndex.
  if (isRegExp(value) && (value.global || value.sticky)) return value;
  for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(value))) {
    if (/^(?:set[A-Z]|add$|delete$|clear$|compile$)/.test(name)) {
      Object.defineProperty(value, name, { value: refuseChange });
    }
  }
  return Object.freeze(value);
}

/**
 * A read-only `URL`. A config cannot hold a real one: freezing leaves its setters working, and `structuredClone`
 * throws on it (Node 22) or loses it (Node 20). This one clones to `{ href }`.
 */
class FrozenURL {
  readonly href: string;
  #parsed: URL | undefined;

  constructor(href: string) {
    this.href = href;
    Object.freeze(this);
  }

  static {
    Object.setPrototypeOf(this.prototype, URL.prototype);
    for (const part of URL_PARTS) {
      Object.defineProperty(this.prototype, part, {
        get(this: FrozenURL) {
          return (this.#parsed ??= new URL(this.href))[part];
        },
        set() {
          throw new TypeError('This URL belongs to a frozen config. Change a copy: new URL(url).');
        },
      });
    }
  }

  get searchParams(): URLSearchParams {
    return new URL(this.href).searchParams;
  }

  toString(): string {
    return this.href;
  }

  toJSON(): string {
    return this.href;
  }

  [INSPECT](): string {
    return `URL '${maskCredentials(this.href)}'`;
  }
}

/** A copy that many callers share, as in a config. Its dates, URLs and sets throw on a change too. */
export function frozenCopy(value: unknown): unknown {
  return copyWith(value, (url) => new FrozenURL(url.href) as unknown as URL, makeReadOnly);
}
