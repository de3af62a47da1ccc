import { MAX_NESTING } from '../support/limits.js';
import { isPlainObject, isSet } from '../support/objects.js';
import { secrecyIn } from './guard.js';
import { maskCredentials, REDACTED, type Secrecy, secretFields } from './secrecy.js';
import { credentialsSpan } from './url-credentials.js';

/** In a secret that is JSON, such as a service account, these keys tell whose it is and where it is used. */
const DESCRIBING_KEY = /(?:type|id|ur[il]|email|name|user|host|port|region|domain|engine|database)$/i;
const FIELD_VALUE = /^\s*(?:"([^"]*)"|'([^']*)'|\{([^}]*)\}|[^&;,\n]*)/;
const TOKEN = /\b(?:bearer|basic|(?<=--)(?:password|requirepass))(?: +|%20)([^\s,;"']+)|(?<![\w-])(eyJ[\w.-]+)/gi;

type Parts = Generator<string | undefined>;

/** The result of `decode`, or `undefined` if it throws because the text is not in its encoding. */
export function orUndefined<Value>(decode: () => Value): Value | undefined {
  try {
    return decode();
  } catch {
    return undefined;
  }
}

function withDecoded(text: string): (string | undefined)[] {
  return [text, orUndefined(() => decodeURIComponent(text))];
}

function fromBase64(text: string): string | undefined {
  const bytes = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  const utf8 = decodeURIComponent(bytes.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  return /[^\t\n\r -\uffff]/.test(utf8) ? undefined : utf8;
}

function* credentialsIn(text: string): Parts {
  for (const url of new Set([text, ...text.split(/[\s,;](?=[\w+.-]{1,30}:\/\/)/)])) {
    const span = credentialsSpan(url);
    if (!span) continue;
    // The span ends at the last @, which may be the path's.
    for (const both of [url.slice(...span), url.slice(...span).replace(/@[^@/]*\/[^@]*$/, '')]) {
      const password = both.slice(both.indexOf(both.startsWith('jdbc:') ? '/' : ':') + 1);
      // Oracle puts a slash before the password, and may put quotes around it.
      yield /^[\w$#]+\/("?)(.+)\1$/.exec(both)?.[2];
      // A user without a password is a token, unless it reads as a name.
      if (password === both && /^[a-z_.-]{0,19}\d{0,2}$/i.test(both)) continue;
      yield* [both, ...withDecoded(password)];
      if (both.length < 6) yield `${both}${url.slice(span[1])}`;
    }
  }
}

function* fieldsIn(text: string): Parts {
  const starts = secretFields(text);
  for (const [index, start] of starts.entries()) {
    const [bare, ...quoted] = FIELD_VALUE.exec(text.slice(start, starts[index + 1]))!;
    const value = quoted.find(Boolean) ?? bare.trim();
    yield* [...withDecoded(value), /^[^\s#]*/.exec(value)![0]];
  }
  for (const [, credential, jwt] of text.matchAll(TOKEN)) yield credential ?? jwt;
}

/** The keys in a secret URL's path and query, as in `https://rpc.example/v3/KEY`. */
function keysInUrl(text: string): (string | undefined)[] {
  const [, scheme = '', rest = ''] = /^([a-z][\w+.-]*):\/\/[^/?#]*(\S*)$/i.exec(text) ?? [];
  // The path of other schemes is mostly a database's name, such as shop_2024.
  const minLength = /^(?:http|ws)s?$/i.test(scheme) ? 8 : 16;
  const isKey = (part: string): boolean =>
    part.length >= minLength &&
    /\d|[a-z]{16}/i.test(part) &&
    !/^v\d+[a-z]*\d?$|^\d{4}-\d\d-\d\d(?:-[a-z]+)?$|^oauth2/.test(part);
  const values = [...rest.matchAll(/[?&#][^=&#?]*=([^&#]*)/g)].map(([, value]) => value!);
  const segments = rest
    .split(/[/?#&]/)
    .filter((part) => !/=[^=]/.test(part))
    .flatMap((part) => [part, ...part.split(/[:.]/)]);
  return [...values, ...segments].filter(isKey).flatMap(withDecoded);
}

/** The lines of a key or the items of a list, which a program may print one by one. */
function itemsOf(text: string): string[] {
  if (text.includes('-----BEGIN')) {
    return text.replace(/-----[A-Z\d ]+-----|\\[nr]/g, ' ').match(/[A-Za-z\d+/=]{16,64}/g) ?? [];
  }
  const items = text.split(/[,\n]/).map((item) => item.trim());
  // Other delimiters also stand in a phrase or a URL, so only what looks like a token counts there.
  const words = text.includes('://') ? [] : text.split(/[\s,;|&=:]/);
  return [...items, ...words.filter((word) => word.length >= 8 && /\d|[a-z][A-Z]/.test(word))];
}

function* partsOfText(given: string, secrecy: Secrecy, depth: number): Parts {
  const text = given.trim().replace(/^(["'`])([^]*)\1$/, '$2');
  const isWhole = maskCredentials(text, secrecy) === REDACTED;
  if (isWhole) yield text;
  const json = /^[[{]/.test(text) && orUndefined((): unknown => JSON.parse(text));
  if (json) {
    yield* partsOf(json, secrecy, depth + 1, new Set());
    return;
  }
  const href = (text.includes(':') && orUndefined(() => new URL(text).href)) || text;
  for (const each of new Set([text, href])) yield* credentialsIn(each);
  if (!isWhole) return;
  yield* [href, text.replaceAll('\\n', '\n'), ...fieldsIn(text), ...keysInUrl(text)];
  if (secrecy === 'secret' || text.includes('PRIVATE KEY')) yield* itemsOf(text);
  const plain = orUndefined(() => fromBase64(text));
  if (plain) yield* partsOfText(plain, 'secret', depth);
}

function* partsOf(value: unknown, secrecy: Secrecy, depth: number, seen: Set<unknown>): Parts {
  if (typeof value === 'string' || value instanceof URL) yield* partsOfText(String(value), secrecy, depth);
  else if (typeof value === 'number' || typeof value === 'bigint')
    yield secrecy === 'secret' ? String(value) : undefined;
  else if (depth < MAX_NESTING && !seen.has(value)) {
    const isList = Array.isArray(value) || isSet(value);
    if (!isList && !isPlainObject(value)) return;
    seen.add(value);
    for (const [key, item] of orUndefined(() => Object.entries(isSet(value) ? [...value] : value)) ?? []) {
      const outer = secrecy === 'secret' && DESCRIBING_KEY.test(key) ? 'auto' : secrecy;
      // Inside a secret everything is secret, even an entry that a config's guard calls plain.
      yield* partsOf(item, outer === 'secret' ? outer : secrecyIn(value, key, outer), depth + 1, seen);
    }
  }
}

/** The secret texts that a program holds once it has a value: the whole if it is secret, and the secrets inside it. */
export function secretsIn(value: unknown, secrecy: Secrecy): string[] {
  return [...new Set(partsOf(value, secrecy, 0, new Set()))].filter((part): part is string => Boolean(part));
}
