import { rule } from '../../settings/options.js';
import { oneOf } from '../../support/wording.js';
import { refuse, type Parser } from '../parser.js';
import { urlWarning, ENCODE_PASSWORD, hidesPassword, isPlainUrl, partsOf, refuseMisreadings } from './mistakes.js';

/** The options of `url` and `urlString`. */
export interface UrlOptions {
  /** The schemes to allow, such as `['https']`. */
  readonly protocols?: readonly string[];
}

/** Schemes that are written with no `//`. Any other, as in `localhost:3000`, is a host that lacks its scheme. */
export const OPAQUE = /^(?:(?:mailto|urn|data|tel|jdbc|sqlite3?):(?!\d+$)|(?:file|unix):\/)/i;

/** For these schemes the URL standard repairs malformed text, and may pick another host than was meant. */
export const WEB_SCHEME = /^(?:https?|wss?|ftp):/i;

const AS_URL_STRING = "If only a database driver reads this form, use the type 'urlString'";

function schemesOf({ protocols }: UrlOptions): string[] | undefined {
  return protocols?.map((protocol) => protocol.toLowerCase().replace(/:(?:\/\/)?$/, ''));
}

export function hasAllowedScheme(text: string, options: UrlOptions): boolean {
  return schemesOf(options)?.some((scheme) => text.toLowerCase().startsWith(`${scheme}:`)) ?? true;
}

export function refuseForm(text: string): never {
  if (/^[\w ]+=/.test(text)) refuse("It is a list of settings, and no URL. For that, use the type 'string'");
  const parts = partsOf(text) ?? refuse('Start it with a scheme, such as https://');
  if (/^(?::\d*)?$/.test(parts.hosts) && !parts.rest.includes('@')) refuse('It has no host');
  return refuse(text.includes('@') ? `${ENCODE_PASSWORD}, and check the port` : undefined);
}

function refuseUrl(text: string): never {
  if (/^file:(?!\/)/i.test(text)) refuse(`A file URL takes an absolute path. ${AS_URL_STRING}`);
  if (/^$|[,;]/.test(partsOf(text)?.hosts ?? '-')) refuse(`A URL has exactly one host. ${AS_URL_STRING}`);
  return refuseForm(text);
}

/** The standard finds a host in `https:///v1`, ends one at a backslash, and reads `010.1` as 8.0.0.1. */
function checkWebHost(text: string, { hostname }: URL): void {
  const { authority, hosts } = partsOf(text)!;
  if (/^$|[,;]/.test(hosts)) refuse('A URL has exactly one host');
  if (authority.includes('\\')) refuse('Its host would be misread. Write a backslash as %5C');
  const isOctal = (part: string): boolean => /^0\d+$/.test(part) && Number(part) > 7;
  if (/^[\d.]+$/.test(hostname) && hosts.split(':')[0]!.split('.').some(isOctal))
    refuse('Write an IPv4 address as four plain numbers');
}

export function toUrl(text: string): URL {
  // Converting a host to Punycode is quadratic.
  if (text.length > 2000 && /^[^/]*\/[/\\]+(?!\\)(?:[^/?#]*@)?[^/\\?#@]{2000}/.test(text))
    refuse('Its host is too long');
  let url: URL;
  try {
    url = new URL(text);
  } catch {
    refuseUrl(text);
  }
  if (isPlainUrl(text)) return url;
  if (!(partsOf(text) && text.startsWith('//', url.protocol.length)) && !OPAQUE.test(text)) refuseUrl(text);
  if (WEB_SCHEME.test(text)) checkWebHost(text, url);
  return url;
}

export const urlParser: Parser<URL, UrlOptions> = {
  name: 'url',
  options: { protocols: rule.texts },
  expected(options) {
    const schemes = schemesOf(options);
    return schemes ? `a URL whose scheme is ${oneOf(schemes)}` : 'a URL';
  },
  parse(text, options) {
    refuseMisreadings(text);
    const url = toUrl(text);
    return hasAllowedScheme(url.protocol, options) ? url : refuse();
  },
  warning: (text) =>
    text.includes(',') && partsOf(text.trim())?.hosts.includes(',')
      ? ['has several hosts, which a URL takes for one name', "Use the type 'urlString'"]
      : urlWarning(text),
  isSecret: hidesPassword,
  dump: (value) => value.href,
  accepts: (value, options) => value instanceof URL && hasAllowedScheme(value.protocol, options),
};
