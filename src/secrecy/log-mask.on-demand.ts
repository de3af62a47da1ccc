import { BoundedMap } from '../support/bounded-map.js';
import { toVariableName } from '../support/names.js';
import type { Hit } from './aho-corasick.js';
import { KeyFinder } from './key-finder.js';
import { secretStore } from './known-secrets.js';
import { MaskedCopier } from './masked-copy.js';
import { type Candidate, Matcher } from './matcher.js';
import { orUndefined } from './secret-parts.js';
import { isSecretName, REDACTED } from './secrecy.js';

const MAX_KEY_LENGTH = 256;
const REDACTED_JSON = `"${REDACTED}"`;
/** A number in JSON. The look-ahead tells it from one in a sentence. */
const JSON_NUMBER = /-?\d[\d.eE+-]*(?=\s*[,}])/y;

function isJson(text: string): boolean {
  return /^\s*[[{]/.test(text) && orUndefined((): unknown => JSON.parse(text)) !== undefined;
}

/** Whether a hit touches a quote or an escape, or is made only of what JSON has outside its strings. */
function mayBreakJson(text: string, { start, pattern }: Hit): boolean {
  const before = text.slice(Math.max(0, start - 'u0000'.length), start);
  return before.includes('\\') || /["\\]|^[\s\d.,:+[\]{}Etruefalsn-]*$/.test(pattern);
}

/** JSON text, cut at its quotes: what stands between strings, a string's content, and so on in turn. */
function splitAtQuotes(json: string): string[] {
  const quotes = [...json.matchAll(/\\.|"/g)].filter(([found]) => found === '"').map(({ index }) => index);
  return [-1, ...quotes].map((at, index) => json.slice(at + 1, quotes[index]));
}

/**
 * The index after the JSON value that starts at `start`, or the end of a text that is cut short. It is `undefined` for
 * `true`, `false` and `null`, which hide nothing, and for what is no JSON.
 */
function endOfValue(json: string, start: number): number | undefined {
  if (!/["[{]/.test(json.charAt(start))) {
    JSON_NUMBER.lastIndex = start;
    return JSON_NUMBER.test(json) ? JSON_NUMBER.lastIndex : undefined;
  }
  let [depth, isInString] = [0, false];
  for (let at = start; at < json.length; at++) {
    const character = json[at]!;
    if (character === '\\') at++;
    else if (character === '"') isInString = !isInString;
    else if (isInString && character === '\n') return at;
    else if (!isInString && '[{'.includes(character)) depth++;
    else if (!isInString && ']}'.includes(character)) depth--;
    if (!isInString && depth === 0) return at + 1;
  }
  return json.length;
}

export type { LogMask };

/** Masks a fixed list of secrets in what a logger writes. */
class LogMask {
  readonly #matcher: Matcher;
  readonly #secretNames: ReadonlySet<string>;
  readonly #secretKeys = new BoundedMap<string, boolean>(1024);
  readonly #keys = new KeyFinder();

  constructor(variables: readonly Candidate[]) {
    this.#matcher = new Matcher(variables);
    this.#secretNames = new Set(
      variables.flatMap(({ name, secrecy }) => (secrecy === 'secret' ? toVariableName(name) : [])),
    );
  }

  /** Whether a key has a secret's name, or that of a variable that is secret for another reason. */
  isSecretKey(key: string): boolean {
    // A longer key is a piece of a message, and is not worth keeping in the cache.
    if (key.length > MAX_KEY_LENGTH) return false;
    let isSecret = this.#secretKeys.get(key);
    if (isSecret === undefined) {
      isSecret = isSecretName(key) || this.#secretNames.has(toVariableName(key));
      this.#secretKeys.set(key, isSecret);
    }
    return isSecret;
  }

  /** Whether a text is one secret from end to end. A timestamp that holds a secret's digits is none. */
  isSecret(text: string): boolean {
    return this.#matcher.search(text).some(({ pattern }) => pattern === text);
  }

  /** Masks the value of each JSON key that has a secret name, as `MaskedCopier` does in an object. */
  #maskSecretFields(text: string): string {
    let [masked, done] = ['', 0];
    for (let at = this.#keys.next(text, 0); at >= 0; at = this.#keys.next(text, Math.max(at + 2, done))) {
      // After a backslash, the quote is inside a string.
      if (text[at - 1] === '\\') continue;
      const key = text.slice(text.lastIndexOf('"', at - 1) + 1, at);
      if (!this.isSecretKey(key)) {
        this.#keys.maySkip(key);
        continue;
      }
      let start = at + 2;
      while (text[start] === ' ') start++;
      const end = endOfValue(text, start);
      if (end === undefined) continue;
      masked += text.slice(done, start) + REDACTED_JSON;
      done = end;
    }
    return done === 0 ? text : masked + text.slice(done);
  }

  mask(given: string): string {
    const text = this.#maskSecretFields(given);
    const hits = this.#matcher.search(text);
    if (hits.length === 0) return text;
    const needsCare = hits.some((hit) => mayBreakJson(text, hit)) && isJson(text) && !this.isSecret(text.trim());
    return needsCare ? this.#maskJson(text) : this.#matcher.mask(text, hits);
  }

  /** Masks each value by itself. The JSON then stays valid even if a secret is a number, or touches a quote. */
  #maskJson(json: string): string {
    const pieces = splitAtQuotes(json).map((piece, index) => {
      if (index % 2 === 0)
        return piece.replace(/-?\d[\w.+-]*/g, (text) => (this.isSecret(text) ? REDACTED_JSON : text));
      const text = piece.includes('\\') ? (JSON.parse(`"${piece}"`) as string) : piece;
      const masked = this.#matcher.mask(text);
      return masked === text ? piece : JSON.stringify(masked).slice(1, -1);
    });
    return pieces.join('"');
  }
}

let latest: { readonly version: number; readonly mask: LogMask } | undefined;

/** The mask for the secrets that envish has resolved so far. */
function currentMask(): LogMask {
  const version = secretStore().version();
  if (latest?.version !== version) {
    const variables = [...secretStore().entries()].flatMap(([name, values]) =>
      [...values].map(([text, secrecy]) => ({ name, text, secrecy })),
    );
    latest = { version, mask: new LogMask(variables) };
  }
  return latest.mask;
}

export function maskForLog(value: unknown): unknown {
  const mask = currentMask();
  return typeof value === 'string' ? mask.mask(value) : new MaskedCopier(mask).copy(() => value);
}
