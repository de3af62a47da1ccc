import { isBytes, isDate, isPlainObject, isRegExp, isSet } from '../support/objects.js';
import { frozenUrl } from './frozen-url.js';

/** Whether every caller can be given this same value. */
export function isImmutable(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (value instanceof URL || isDate(value) || isSet(value) || isRegExp(value) || isBytes(value)) return false;
  return Object.isFrozen(value) && Object.values(value).every(isImmutable);
}

function copyWith(value: unknown, copyUrl: (url: URL) => URL, finish: (copy: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof URL) return copyUrl(value);
  // Bytes cannot be frozen. A Buffer's own slice() would share them.
  if (isBytes(value)) return Uint8Array.prototype.slice.call(value);
  const copyItem = (item: unknown): unknown => copyWith(item, copyUrl, finish);
  if (isDate(value)) return finish(new Date(value.getTime()));
  if (isRegExp(value)) return finish(new RegExp(value));
  if (isSet(value)) return finish(new Set([...value].map(copyItem)));
  if (Array.isArray(value)) return Object.freeze(value.map(copyItem));
  if (!isPlainObject(value)) return value;
  return Object.freeze(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyItem(item)])));
}

/** A copy for one caller: arrays and records frozen, dates, URLs, sets, bytes and patterns new. The rest as is. */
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

function harden(value: object): object {
  // Matching with these flags writes to lastIndex.
  if (isRegExp(value) && (value.global || value.sticky)) return value;
  for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(value))) {
    if (/^(?:set[A-Z]|add$|delete$|clear$|compile$)/.test(name)) {
      Object.defineProperty(value, name, { value: refuseChange });
    }
  }
  return Object.freeze(value);
}

/** A copy for many callers, as in a config: its dates, URLs and sets refuse changes too. */
export function frozenCopy(value: unknown): unknown {
  return copyWith(value, frozenUrl, harden);
}
