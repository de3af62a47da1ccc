import { rule } from '../settings/options.js';
import { lazyPattern } from '../support/wording.js';
import { CONTROL_CHARACTER, findPlaceholder, missingValueWarning } from './common-mistakes.js';
import { refuse, textParser, type Parser } from './parser.js';

/** The options of `email`. */
export interface EmailOptions {
  /** Also accepts `Shop <no-reply@example.com>`, and returns it unchanged. */
  readonly displayName?: boolean | undefined;
}

const label = lazyPattern(String.raw`^(?!-)[\p{L}\p{M}\p{N}_-]{1,63}(?<!-)$`);
const mailboxWord = lazyPattern(String.raw`^[\p{L}\p{M}\p{N}!#$%&'*+/=?^_\x60{|}~-]+$`);

const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?=\d)|$)){4}$/;

function isIpv6(text: string): boolean {
  const [, address] = /^([\da-f:.]{2,45})(?:%[\da-z.:-]+)?$/i.exec(text) ?? [];
  return address !== undefined && URL.canParse(`http://[${address}]`);
}

function ipVersion(text: string): number {
  return IPV4.test(text) ? 4 : isIpv6(text) ? 6 : 0;
}

function isHostName(text: string): boolean {
  if (text.length > 254) return false;
  const labels = text.replace(/\.$/, '').split('.');
  return labels.every((each) => label().test(each)) && !/^\d+$/.test(labels.at(-1) ?? '');
}

/** A zone, as in `fe80::1%Eth0`, names an interface, and keeps its letter case. */
function bareAddress(text: string): string {
  const address = text.startsWith('[') && text.endsWith(']') ? text.slice(1, -1) : text;
  return address.replace(/^[^%]*/, (digits) => digits.toLowerCase());
}

function parseHost(text: string): string {
  if (isHostName(text)) return text.toLowerCase();
  if (ipVersion(bareAddress(text)) > 0) return bareAddress(text);
  return refuse(/[:/]/.test(text) ? 'Leave out any scheme, port or path' : undefined);
}

export const hostParser: Parser<string> = {
  ...textParser('host', 'a host name or an IP address', parseHost),
  warning: (text) => missingValueWarning(text),
};

export const ipv4Parser = textParser('ipv4', 'an IPv4 address', (text) => (ipVersion(text) === 4 ? text : refuse()));

export const ipv6Parser = textParser('ipv6', 'an IPv6 address', (text) =>
  ipVersion(bareAddress(text)) === 6 ? bareAddress(text) : refuse(),
);

function parseAddress(text: string): string {
  const at = text.lastIndexOf('@');
  const [mailbox, domain] = [text.slice(0, Math.max(at, 0)), text.slice(at + 1)];
  const isMailbox = mailbox.length <= 64 && mailbox.split('.').every((word) => mailboxWord().test(word));
  // $ and % are valid in a mailbox, so only a placeholder in braces is refused.
  if (isMailbox && isHostName(domain) && !findPlaceholder(mailbox)?.endsWith('}'))
    return `${mailbox}@${domain.toLowerCase()}`;
  return refuse(
    text.includes('<')
      ? 'Write the address alone, with no name or angle brackets, or set displayName: true'
      : undefined,
  );
}

function parseEmail(text: string, { displayName }: EmailOptions): string {
  if (!displayName || !text.includes('<')) return parseAddress(text);
  // A line break would let the value inject another mail header.
  const [, name = '', address = ''] = (!CONTROL_CHARACTER.test(text) && /^(.*)<([^<>]*)>$/.exec(text)) || refuse();
  if (!/^(?:"(?:[^"\\]|\\.){0,998}" *|[^"<>,;:]*)$/.test(name)) refuse('Put the name in double quotes');
  parseAddress(address);
  return text;
}

export const emailParser: Parser<string, EmailOptions> = {
  ...textParser('email', 'an email address', parseEmail),
  options: { displayName: rule.boolean },
};
