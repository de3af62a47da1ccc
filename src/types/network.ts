import { rule } from '../core/options.js';
import { oneOf } from '../core/wording.js';
import { parseInteger } from './numbers.js';
import { refuse, textType, type Type } from './type.js';

export interface UrlOptions {
  /** The schemes to allow, such as `['https']`. */
  readonly protocols?: readonly string[];
}

/** Schemes that are written with no `//`. Any other, as in `localhost:3000`, is a host that lacks its scheme. */
const OPAQUE = /^(?:(?:mailto|urn|data|tel|jdbc|sqlite3?):(?!\d+$)|(?:file|unix):\/)/i;
const LABEL = /^(?!-)[\p{L}\p{N}_-]{1,63}(?<!-)$/u;

function ipVersion(text: string): number {
  return (require('node:net') as typeof import('node:net')).isIP(text);
}

function schemesOf({ protocols }: UrlOptions): string[] | undefined {
  return protocols?.map((protocol) => protocol.toLowerCase().replace(/:(?:\/\/)?$/, ''));
}

function isHostName(text: string): boolean {
  if (text.length > 254) return false;
  const labels = text.replace(/\.$/, '').split('.');
  return labels.every((label) => LABEL.test(label)) && !/^\d+$/.test(labels.at(-1) ?? '');
}

function isPort(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 65_535;
}

function withoutBrackets(text: string): string {
  return (text.startsWith('[') && text.endsWith(']') ? text.slice(1, -1) : text).toLowerCase();
}

function toUrl(text: string): URL {
  try {
    return new URL(text);
  } catch {
    return refuse(text.includes('@') ? 'Percent-encode any #, / or ? in the password, and check the port' : undefined);
  }
}

export const urlType: Type<URL, UrlOptions> = {
  name: 'url',
  aliases: ['uri'],
  options: { protocols: rule.texts },
  expected(options) {
    const schemes = schemesOf(options);
    return schemes ? `a URL whose scheme is ${oneOf(schemes)}` : 'a URL';
  },
  parse(text, options) {
    // new URL() would drop these in silence.
    if (/\p{Cc}/u.test(text)) refuse('It holds a line break or another control character');
    // Hosts are converted to Punycode, which is quadratic.
    if (/[^\p{ASCII}]|xn--/iu.test(text) && /^[^/]*\/+[^/?#]{2000}/.test(text)) refuse('Its host is too long');
    if (/^file:(?!\/)/i.test(text)) refuse('A file URL takes an absolute path');
    if (!/^[a-z][a-z\d+.-]*:\/\//i.test(text) && !OPAQUE.test(text)) refuse('Start it with a scheme, such as https://');
    const url = toUrl(text);
    return schemesOf(options)?.includes(url.protocol.slice(0, -1)) === false ? refuse() : url;
  },
  dump: (value) => value.href,
  accepts: (value, options) =>
    value instanceof URL && schemesOf(options)?.includes(value.protocol.slice(0, -1)) !== false,
};

export const portType: Type<number> = {
  name: 'port',
  expected: () => 'a port number, 0 to 65535',
  parse(text) {
    const value = parseInteger(text);
    return isPort(value) ? value : refuse();
  },
  dump: String,
  accepts: isPort,
};

export const hostType = textType('host', 'a host name or an IP address', (text) => {
  if (isHostName(text)) return text.toLowerCase();
  if (ipVersion(withoutBrackets(text)) > 0) return withoutBrackets(text);
  return refuse(/[:/]/.test(text) ? 'Leave out any scheme, port or path' : undefined);
});

export const ipv4Type = textType('ipv4', 'an IPv4 address', (text) => (ipVersion(text) === 4 ? text : refuse()));

export const ipv6Type = textType('ipv6', 'an IPv6 address', (text) =>
  ipVersion(withoutBrackets(text)) === 6 ? withoutBrackets(text) : refuse(),
);

export const emailType = textType('email', 'an email address', (text) => {
  const at = text.lastIndexOf('@');
  const [mailbox, domain] = [text.slice(0, Math.max(at, 0)), text.slice(at + 1)];
  const isMailbox =
    mailbox.length <= 64 && mailbox.split('.').every((word) => /^[\p{L}\p{N}!#$%&'*+/=?^_`{|}~-]+$/u.test(word));
  if (isMailbox && isHostName(domain)) return `${mailbox}@${domain.toLowerCase()}`;
  return refuse(text.includes('<') ? 'Write the address alone, with no name or angle brackets' : undefined);
});
