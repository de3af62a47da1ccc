import { rule } from '../settings/options.js';
import { oneOf } from '../support/wording.js';
import { parseInteger } from './numbers.js';
import { refuse, type Type } from './type.js';

export interface UrlOptions {
  /** The schemes to allow, such as `['https']`. */
  readonly protocols?: readonly string[];
}

/** Schemes that are written with no `//`. Any other, as in `localhost:3000`, is a host that lacks its scheme. */
const OPAQUE = /^(?:(?:mailto|urn|data|tel|jdbc|sqlite3?):(?!\d+$)|(?:file|unix):\/)/i;
function schemesOf({ protocols }: UrlOptions): string[] | undefined {
  return protocols?.map((protocol) => protocol.toLowerCase().replace(/:(?:\/\/)?$/, ''));
}

function isPort(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 65_535;
}

function hasControls(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) < 32) return true;
  return false;
}

function toUrl(text: string): URL | undefined {
  // Converting a host to Punycode is quadratic.
  if (text.length > 2000 && /^[^/]*\/\/(?:[^/?#]*@)?[^/?#@]{2000}/.test(text)) refuse('Its host is too long');
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}

function refuseUrl(text: string): never {
  const asString = "If only a database driver reads this form, use the type 'string'";
  if (/^file:(?!\/)/i.test(text)) refuse(`A file URL takes an absolute path. ${asString}`);
  if (/^[^/]*\/\/(?:[^/@]*@)?(?:[^/@,]*,[^/@]*(?:\/|$)|\/)/.test(text))
    refuse(`A URL has exactly one host. ${asString}`);
  if (!/^[a-z][a-z\d+.-]*:\/\//i.test(text)) refuse('Start it with a scheme, such as https://');
  return refuse(text.includes('@') ? 'Percent-encode any #, / or ? in the password, and check the port' : undefined);
}

export const urlType: Type<URL, UrlOptions> = {
  name: 'url',
  options: { protocols: rule.texts },
  expected(options) {
    const schemes = schemesOf(options);
    return schemes ? `a URL whose scheme is ${oneOf(schemes)}` : 'a URL';
  },
  parse(text, options) {
    // new URL() would drop these in silence.
    if (hasControls(text)) refuse('It holds a line break or another control character');
    const url = text.includes('://') || OPAQUE.test(text) ? toUrl(text) : undefined;
    if (!url || !(text.startsWith('//', url.protocol.length) || OPAQUE.test(text))) refuseUrl(text);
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
