// Text that a URL parser takes without complaint, but not as its author meant it.
import { holdsCredentials } from '../../secrecy/secrecy.js';
import { trimAndUnquote } from '../convert.js';
import {
  CONTROL_CHARACTER,
  type ValueWarning,
  findPlaceholder,
  hasTrailingComment,
  placeholderWarning,
  MISSING_VALUE,
} from '../common-mistakes.js';
import { refuse } from '../type.js';

/** Text with a `//`, cut where a parser cuts it. */
export interface UrlParts {
  /** In lower case, with any `jdbc:` before it. */
  readonly scheme: string;
  readonly authority: string;
  /** The authority after any credentials: hosts and ports. */
  readonly hosts: string;
  readonly rest: string;
}

export const ENCODE_PASSWORD = 'Percent-encode any #, /, ? or @ in the password';

/** Schemes whose paths name files and versions, where an @ is usual. */
const WITH_FILES = /http|^wss?$|ftp|git|ssh|^(?:s3|gs|oci|docker|file)$/;
/** Schemes whose paths name a database or a virtual host, where an @ is not. */
const WITH_DATABASES = /^(?:jdbc:)?(?:postgres|mysql|mariadb|mongodb|redis|valkey|amqp|nats)/;
const AT_HOST = /@(?:[\w.%,-]+|\[[\w:.%]+\])(?::\d+)?(?:[/?#,]|$)|@\//;
const SEGMENT_AT_SERVER = /^\/[^/?#]+@(?:[\w.-]+:\d+|localhost|[a-z][\w.-]*\.[a-z]{2,}|\d+(?:\.\d+){3})(?:[/?#]|$)/i;
const QUERY_AT_SERVER = /[^/]@(?:[a-z][\w.-]*|\d+(?:\.\d+){3})(?::\d+(?:[/?]|$)|\/\w)/i;

export function partsOf(text: string): UrlParts | undefined {
  const [start, name] = /^((?:jdbc:|r2dbc:)?[a-z][\w+.-]*(?::[a-z]+)??):\/\//i.exec(text) ?? [];
  if (start === undefined) return undefined;
  const scheme = name!.toLowerCase();
  // These put their settings after a semicolon.
  const [authority] = (/^(?:jdbc:|sqlserver$)/.test(scheme) ? /^[^/?#;]*/ : /^[^/?#]*/).exec(text.slice(start.length))!;
  const hosts = authority.slice(authority.lastIndexOf('@') + 1);
  return { scheme, authority, hosts, rest: text.slice(start.length + authority.length) };
}

/** Whether an @ after the authority is the true end of a password, so that the host is a user's name or part of it. */
function cutsPassword({ scheme, authority, hosts, rest }: UrlParts): boolean {
  if (rest.startsWith(';') || !AT_HOST.test(rest)) return false;
  const takesFiles = WITH_FILES.test(scheme);
  if (!/^[^[]*:/.test(authority) && !(hosts && WITH_DATABASES.test(scheme))) return !takesFiles && rest.startsWith('#');
  if (authority.endsWith(':') || /^(?:#(?!\/)|\?[^=@]*@)/.test(rest)) return true;
  const query = rest.slice(rest.search(/[?#]|$/));
  const endsAtServer = QUERY_AT_SERVER.test(query) && !query.includes('://');
  if (takesFiles) return !/\.|^localhost\b/i.test(hosts) && (endsAtServer || SEGMENT_AT_SERVER.test(rest));
  // Here an @ belongs only in the value of a parameter, as in ?user=me@corp.
  return endsAtServer || /^[^=]*@|^[^?]*@|^\?[^&]*@[\w.-]+(?::\d|\/)|^[^#]*#.*@/.test(rest);
}

function isReadable({ hosts }: UrlParts): boolean {
  return hosts.length < 2000 && hosts.split(',').every((host) => !host || URL.canParse(`a://${host}`));
}

/** A report would otherwise show a cut password that looks like a port and a query, or one after a mistyped scheme. */
export function hidesPassword(text: string): boolean {
  const url = trimAndUnquote(text);
  const parts = partsOf(url);
  const mayHide = parts
    ? parts.rest.includes('@') && (cutsPassword(parts) || !isReadable(parts))
    : url.includes('@') && !/^\/|^[a-z][\w+.-]*:/i.test(url);
  return mayHide && !holdsCredentials(text);
}

function holdsTwo(text: string): boolean {
  const [, between, third] = text.split('://', 3);
  // A URL after = or / is a part of this one, and so is a list that it starts.
  return third !== undefined && /[\s,;|]["']?[a-z][\w+.:-]*$|^[^/?#;=]*$/i.test(between!.slice(-80));
}

export function refuseMisreadings(text: string): void {
  // new URL() would drop these in silence.
  if (CONTROL_CHARACTER.test(text)) refuse('It holds a line break or another control character');
  if (/\s#/.test(text)) refuse(hasTrailingComment(text) ? 'It ends in a comment' : 'It has white space before a #');
  const parts = partsOf(text);
  if (!parts) return;
  // A map's {s} or an app's {tenant} is for the program to fill.
  if (/[)}]$/.test(findPlaceholder(parts.authority) ?? '') || /\$|\{(?![a-z][\w-]*\})/.test(parts.hosts)) {
    refuse(parts.rest.includes('@') ? ENCODE_PASSWORD : 'It holds a placeholder that nothing expanded');
  }
  if (cutsPassword(parts)) refuse(`Its host would be misread. ${ENCODE_PASSWORD}, and write a later @ as %40`);
  if (holdsTwo(text)) refuse("It holds two URLs. For a list, use the type 'array' with of");
}

export function urlWarning(text: string): ValueWarning | undefined {
  if (/:(?:<[\w-]+>|\[[A-Z_-]+\])@/.test(text)) {
    return ["has a provider's stand-in, such as <password>, for its password", 'If it is meant, percent-encode it'];
  }
  if (/^[^"']*["']$|\\[nr]$|\s\/\//.test(trimAndUnquote(text))) {
    return ['ends in a stray quote, a \\n or a // comment', 'If it is meant, percent-encode it'];
  }
  const host = /\/\/(?:[^/@]*@)?(\w+)(?:[:/]|$)/.exec(text)?.[1];
  return host && MISSING_VALUE.test(host)
    ? ['has a host that a program wrote for a value that it did not have', 'If it is meant, write it in capitals']
    : placeholderWarning(text, 'If it is meant, percent-encode its $ or {');
}
