import { toVariableName } from '../support/names.js';
import { quote } from '../support/wording.js';

export const REDACTED = '[redacted]';

// Not a pattern: compiling one would slow every start.
const SECRET_PARTS = ['TOKEN', 'SECRET', 'PASS', 'CREDENTIAL', 'PRIVATE', '_KEY_', '_KEYS_', 'APIKEY'];
const SECRET_FIELD = /(?:pass|pwd|secret|token|key|credential|signature|\bsig)\w{0,20}\\?["']?\s{0,3}[=:]/i;
const BARE_CREDENTIALS = /^\s*[^\s:@/]+:(?!\/\/)[^\s@]+@/;
// A password where the port should be: an unquoted # in a .env file cuts a URL before its @.
const CUT_CREDENTIALS = /^\s*["']?[\w+.-]+:\/\/[^\s:/?[]*:(?!\d*(?:[/?#,;"'\s]|$))/;

export function isSecretName(name: string): boolean {
  const words = `_${toVariableName(name)}_`;
  return SECRET_PARTS.some((part) => words.includes(part)) || words.includes('_PWD_', 1);
}

/** Hides the user and password of a URL, and any text with a field such as `password=`. */
export function maskCredentials(text: string): string {
  if (SECRET_FIELD.test(text)) return REDACTED;
  const start = text.indexOf('//');
  // Up to the last @, since people leave @, / and # in passwords unescaped.
  const end = text.lastIndexOf('@');
  if (BARE_CREDENTIALS.test(text) && !text.startsWith('mailto:')) return REDACTED + text.slice(end);
  if (start >= 0 && end > start) return text.slice(0, start + 2) + REDACTED + text.slice(end);
  return CUT_CREDENTIALS.test(text) ? text.slice(0, start + 2) + REDACTED : text;
}

export function holdsCredentials(text: string): boolean {
  return maskCredentials(text) !== text;
}

/** Text as a message may show it. */
export function showText(text: string, secret: boolean): string {
  const masked = secret ? REDACTED : maskCredentials(text);
  return masked === REDACTED ? masked : quote(masked);
}
