import { quote } from '../support/wording.js';
import { isSecretName, mayHoldSecretName } from './secret-names.js';
import { credentialsSpan } from './url-credentials.js';

export { isSecretName };

export const REDACTED = '[redacted]';

/**
 * How much of a value is hidden.
 * - `'secret'`: all of it.
 * - `'auto'`: whatever in its text looks like a secret.
 * - `'plain'`: only a URL's credentials, because the spec says `secret: false`.
 */
export type Secrecy = 'secret' | 'auto' | 'plain';

/** A `Bearer`, `Basic` or `Token` credential, a `--password`, a private key (also in base64), a JWT, a chat webhook, or a well-known token. */
export const SECRET_SHAPE =
  /\b[Bb](?:earer|EARER)(?: +|%20)\S|\b[Bb]asic(?: +|%20)[\w+/][a-z]*[A-Z\d+/][\w+/=]{2}|\bToken +[\w-]{0,9}\d[\w-]{5}|--(?:password|requirepass) +[^\s-]|PRIVATE KEY(?: BLOCK)?-|UFJJVkFURSBLRV|BSSVZBVEUgS0VZ|QUklWQVRFIEtFW|(?<![\w-])eyJ[\w-]+\.[\w-]*\.|hooks\.slack\.com\/|\/api\/(?:v\d+\/)?webhooks\/\d+\/|office\.com\/webhook|telegram\.org\/bot|(?:\/hooks?\/|[?&]code=)[\w-]{17}|\b(?:gh[opsu]_|github_pat_|glpat-|xox[abp]-|[rs]k_(?:live|test)_|sk-(?:proj|ant)-)[\w-]{10}/;

// `name=` or `name:`, but not the colon of a scheme, a host and port, an image and tag, or a path such as `a:b:c`.
const FIELD =
  /(?<![\w.-])([\w.-]+)(?:\\*["']\s*[=:]|\s*=)|(?<![\w./:@-])([\w.-]+)\s*:(?!\/\/|(?<!password:)\d{2,5}(?:[/,;"']|$)|$)/gi;
// The base64 of a public key or a certificate may end in `Pw==`, which is padding and no password.
const REST_OF_PEM_BLOCK = /=?(?:\s|\\[rn]){0,4}-----END /y;
const LONG_TEXT = 1024;
const URL_PASSWORD = /[?&;:]\s*(?:password|pwd)=/i;

/** Where the value of each field such as `password=` or `"apiKey":` starts. */
export function secretFields(text: string): number[] {
  const starts: number[] = [];
  if (!text.includes('=') && !text.includes(':')) return starts;
  if (text.length > LONG_TEXT && !mayHoldSecretName(text)) return starts;
  const secretNames = new Map<string, boolean>();
  for (const field of text.matchAll(FIELD)) {
    const name = field[1] ?? field[2]!;
    if (!secretNames.has(name)) secretNames.set(name, isSecretName(`_${name}`));
    if (!secretNames.get(name)) continue;
    const start = field.index + field[0].length;
    REST_OF_PEM_BLOCK.lastIndex = start;
    if (!REST_OF_PEM_BLOCK.test(text)) starts.push(start);
  }
  return starts;
}

function computeMasked(text: string, secrecy: Secrecy): string {
  const isSecret =
    secrecy === 'plain'
      ? /:\/\/|^jdbc:/.test(text) && URL_PASSWORD.test(text)
      : secrecy === 'secret' || SECRET_SHAPE.test(text) || secretFields(text).length > 0;
  if (isSecret) return REDACTED;
  const span = credentialsSpan(text);
  return span ? text.slice(0, span[0]) + REDACTED + text.slice(span[1]) : text;
}

/** A refused text is masked several times in a row, and may be a MiB long. */
let latest: readonly [text: string, secrecy: Secrecy, masked: string] | undefined;

/** Hides the user and password of a URL, and all of a text that is secret under any name, as far as `secrecy` asks. */
export function maskCredentials(text: string, secrecy: Secrecy = 'auto'): string {
  if (latest?.[0] !== text || latest[1] !== secrecy) latest = [text, secrecy, computeMasked(text, secrecy)];
  return latest[2];
}

/** Whether any of the text is hidden. */
export function holdsCredentials(text: string, secrecy: Secrecy = 'auto'): boolean {
  return secrecy === 'secret' || maskCredentials(text, secrecy) !== text;
}

/** Text as a message may show it. */
export function showText(text: string, secrecy: Secrecy): string {
  const masked = maskCredentials(text, secrecy);
  return masked === REDACTED ? masked : quote(masked);
}
