// A document is a secret that holds JSON, from which single values are picked.
import { isObject } from '../support/objects.js';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

// A number that JavaScript would change, such as a 19-digit ID or 1.10, is kept as text behind this noncharacter.
const EXACT = '\uffff';
const EXACT_NUMBER = /"\uffff(-?\d[\d.eE+-]*)"/g;

/** Gives `undefined` for text that is not JSON. JSON.parse's own error would quote the secret. */
export function parseDocument(text: string): unknown {
  try {
    const document: unknown = JSON.parse(text);
    const marked = text.replace(STRING_OR_NUMBER, (token) =>
      token.startsWith('"') || String(Number(token)) === token ? token : `"${EXACT}${token}"`,
    );
    return marked.length === text.length ? document : JSON.parse(marked);
  } catch {
    return undefined;
  }
}

/** `name` is the secret's, for the error. */
export function parseObject(text: string, name: string): Record<string, unknown> {
  const document = parseDocument(text);
  if (!isObject(document)) throw new Error(`${name} does not hold a JSON object, so it has no keys`);
  return document;
}

/** The text of the value that `keys` lead to, or `undefined` if that is absent or null. */
export function textAt(document: unknown, keys: readonly string[]): string | undefined {
  let value = document;
  for (const key of keys) {
    if (typeof value !== 'object' || value === null) return undefined;
    value = Object.prototype.propertyIsEnumerable.call(value, key) ? Reflect.get(value, key) : undefined;
  }
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'string' && !value.startsWith(EXACT)) return value;
  return JSON.stringify(value).replace(EXACT_NUMBER, '$1');
}

/** `name` is the secret's, for the error. */
export function decodeUtf8(bytes: Uint8Array, name: string): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${name} is not UTF-8 text; store binary data as base64`);
  }
}
