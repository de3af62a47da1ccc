import { lazyPattern } from '../support/wording.js';
import { refuse, textType } from './type.js';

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

function withoutBrackets(text: string): string {
  return (text.startsWith('[') && text.endsWith(']') ? text.slice(1, -1) : text).toLowerCase();
}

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
  const isMailbox = mailbox.length <= 64 && mailbox.split('.').every((word) => mailboxWord().test(word));
  if (isMailbox && isHostName(domain)) return `${mailbox}@${domain.toLowerCase()}`;
  return refuse(text.includes('<') ? 'Write the address alone, with no name or angle brackets' : undefined);
});
