import { isPort } from '../numbers.js';
import { refuse, textParser, type Parser } from '../parser.js';
import { urlWarning, hidesPassword, partsOf, refuseMisreadings } from './mistakes.js';
import { hasAllowedScheme, OPAQUE, refuseForm, toUrl, type UrlOptions, urlParser, WEB_SCHEME } from './url.js';

/** Only a path that looks like a socket's counts, because `/api` is a URL that lacks its host. */
const SOCKET = /^\/(?:(?:var\/)?run|tmp|cloudsql)(?:\/|$)|^\/[^?]*\.sock(?:et)?(?:\?|$)/;
const LOCAL = /^(?:file|socket|unix):(?!\d*$)/i;

/** A name may hold a percent-encoded socket path, or SQL Server's `\instance`. */
const HOST = /^(?:[\w.%\\~\u00a1-\uffff-]+|\[[\w:.%]+\])(?::(\d*))?$/;

function isHost(text: string): boolean {
  const match = HOST.exec(text);
  return match !== null && isPort(Number(match[1] ?? 0));
}

function isConnectionString(text: string): boolean {
  if (WEB_SCHEME.test(text)) return Boolean(toUrl(text));
  if (OPAQUE.test(text) || LOCAL.test(text) || SOCKET.test(text)) return true;
  const parts = partsOf(text);
  if (!parts) return false;
  // With no host, a driver takes a socket from the path or the query.
  return parts.hosts === '' ? /^[/?;]./.test(parts.rest) : parts.hosts.split(',').every(isHost);
}

export const urlStringParser: Parser<string, UrlOptions> = {
  ...textParser('urlString', '', (text, options: UrlOptions) => {
    refuseMisreadings(text);
    if (!isConnectionString(text)) refuseForm(text);
    return hasAllowedScheme(SOCKET.test(text) ? 'unix:' : text, options) ? text : refuse();
  }),
  options: urlParser.options,
  expected: (options) => urlParser.expected(options),
  warning: urlWarning,
  isSecret: hidesPassword,
};
