import { BoundedMap } from '../support/bounded-map.js';
import { toVariableName } from '../support/names.js';
import type { Hit } from './aho-corasick.js';
import { knownSecrets, knownSecretsVersion } from './known-secrets.js';
import { MaskedCopier } from './masked-copy.js';
import { type Candidate, Matcher } from './matcher.js';
import { orUndefined } from './secret-parts.js';
import { isSecretName, REDACTED } from './secrecy.js';

const REDACTED_JSON = `"${REDACTED}"`;
const CONTAINER_START = /":[[{]/g;
/** A `Uint8Array`, such as the base64 type gives, in JSON. */
const BYTES_START = '{"0":';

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

/** The index after the array or object that opens at `start`, or the end of a text that is cut short. */
function endOfContainer(json: string, start: number): number {
  let [depth, isInString] = [0, false];
  for (let at = start; at < json.length; at++) {
    const character = json[at]!;
    if (character === '\\') at++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && '[{'.includes(character)) depth++;
    else if (!isInString && ']}'.includes(character) && --depth === 0) return at + 1;
  }
  return json.length;
}

/** Matches a JSON field whose whole value is one of the secrets. */
function fieldPattern(secrets: readonly string[]): RegExp | undefined {
  const values = secrets.flatMap((secret) => [JSON.stringify(secret), ...(/^\d+$/.test(secret) ? [secret] : [])]);
  const choices = [...new Set(values)].map((value) => value.replace(/\W/g, '\\$&')).join('|');
  return choices ? new RegExp(`"([\\w.-]+)":(?:${choices})(?=[,}])`, 'g') : undefined;
}

export type { LogMask };

/** Masks a fixed list of secrets in what a logger writes. */
class LogMask {
  readonly #matcher: Matcher;
  readonly #shortFields: RegExp | undefined;
  readonly #secretNames: ReadonlySet<string>;
  readonly #secretKeys = new BoundedMap<string, boolean>(1024);

  constructor(variables: readonly Candidate[]) {
    this.#matcher = new Matcher(variables);
    this.#shortFields = fieldPattern([...this.#matcher.tooShort.values()].flat());
    this.#secretNames = new Set(
      variables.flatMap(({ name, secrecy }) => (secrecy === 'secret' ? toVariableName(name) : [])),
    );
  }

  /** Whether a key has a secret's name, or that of a variable that is secret for another reason. */
  isSecretKey(key: string): boolean {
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

  /** Masks what only its key in JSON gives away. */
  #maskShortFields(text: string, fields: RegExp): string {
    return text.replace(fields, (field, key: string) => (this.isSecretKey(key) ? `"${key}":${REDACTED_JSON}` : field));
  }

  /** A secret list, hash or bytes does not stand in JSON as its text, and its items may be too short to find. */
  #maskContainers(text: string): string {
    let [masked, done] = ['', 0];
    CONTAINER_START.lastIndex = 0;
    while (CONTAINER_START.test(text)) {
      const start = CONTAINER_START.lastIndex - 1;
      const key = text.slice(text.lastIndexOf('"', start - 3) + 1, start - 2);
      if (!this.isSecretKey(key)) continue;
      if (!text.startsWith(BYTES_START, start) && !this.#secretNames.has(toVariableName(key))) continue;
      masked += text.slice(done, start) + REDACTED_JSON;
      done = CONTAINER_START.lastIndex = endOfContainer(text, start);
    }
    return masked + text.slice(done);
  }

  mask(given: string): string {
    let text = this.#maskContainers(given);
    if (this.#shortFields) text = this.#maskShortFields(text, this.#shortFields);
    const hits = this.#matcher.search(text);
    if (hits.length === 0) return text;
    const needsCare = hits.some((hit) => mayBreakJson(text, hit)) && isJson(text) && !this.isSecret(text.trim());
    return needsCare ? this.#maskJson(text) : this.#matcher.mask(text, hits);
  }

  /** Value by value, so that a secret that is a number, or that meets an escape or a quote, leaves valid JSON. */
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
  const version = knownSecretsVersion();
  if (latest?.version !== version) {
    const variables = [...knownSecrets()].flatMap(([name, values]) =>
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
