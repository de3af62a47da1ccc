// Text that a URL parser takes without complaint, but not as its author meant it.
import { holdsCredentials } from '../../secrecy/secrecy.js';
import { trimAndUnquote } from '../convert.js';
import {
  CONTROL_CHARACTER,
  type ValueWarning,
  findPlaceholder,
  hasTrailingComment,
  INVISIBLE_CHARACTER,
  placeholderWarning,
  MISSING_VALUE,
} from '../common-mistakes.js';
import { refuse } from '../parser.js';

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

const PLAIN_URL = /^(?!.*(?:undefined|null|NaN))[a-z]+:\/\/(?:[\w.:-]+@)?[a-z][a-z\d.-]*(?::\d+)?(?:[/?][\w./?=&-]*)?$/;

/**
 * Most URLs have a named host and only everyday characters, and so none of the mistakes in this file. Skipping the
 * checks for them speeds up a start, because V8 compiles each pattern at its first use.
 */
export function isPlainUrl(text: string): boolean {
  return PLAIN_URL.test(text);
}

export function partsOf(text: string): UrlParts | undefined {
  const [start, name] = /^((?:jdbc:|r2dbc:)?[a-z][\w+.-]*(?::[a-z]+)??):\/\//i.exec(text) ?? [];
  if (start === undefined) return undefined;
  const scheme = name!.toLowerCase();
  // These put their settings after a semicolon.
  const [authority] = (/^(?:jdbc:|sqlserver$)/.test(scheme) ? /^[^/?#;]*/ : /^[^/?#]*/).exec(text.slice(start.length))!;
  const hosts = authority.slice(authority.lastIndexOf('@') + 1);
  return { scheme, authority, hosts, rest: text.slice(start.length + authority.length) };
}

/** Whether an @ after the authority may be the real end of a password, so that the user's name is taken for the host. */
function mayCutPassword({ scheme, authority, hosts, rest }: UrlParts): boolean {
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

/** Whether an @ after the authority surely ends a password. In `amqp://h/user@vhost` it may not, so that only warns. */
function cutsPassword(parts: UrlParts): boolean {
  const { scheme, authority, rest } = parts;
  if (!mayCutPassword(parts)) return false;
  // The path of a Redis URL is a number.
  if (authority.endsWith(':') || /^(?:redis|valkey)/.test(scheme) || /^\?[^=@]*@|^[^@]*#/.test(rest)) return true;
  return /^[^?#]*?(?::\d|\/)/.test(rest.slice(rest.lastIndexOf('@') + 1)) || /@[\w.-]+(?::\d+)?\//.test(rest);
}

function isReadable({ hosts }: UrlParts): boolean {
  return hosts.length < 2000 && hosts.split(',').every((host) => !host || URL.canParse(`a://${host}`));
}

/** Whether a URL may hold a password that masking would miss: one that looks like a port, or follows a mistyped scheme. */
export function hidesPassword(text: string): boolean {
  if (isPlainUrl(text)) return false;
  const url = trimAndUnquote(text);
  const parts = partsOf(url);
  const mayHide = parts
    ? parts.rest.includes('@') && (mayCutPassword(parts) || !isReadable(parts))
    : url.includes('@') && !/^\/|^[a-z][\w+.-]*:/i.test(url);
  return mayHide && !holdsCredentials(text);
}

function holdsTwoUrls(text: string): boolean {
  const [, between, third] = text.split('://', 3);
  // A URL that follows = or / is a parameter or a path of the first one, and so are any after it.
  return third !== undefined && /[\s,;|]["']?[a-z][\w+.:-]*$|^[^/?#;=]*$/i.test(between!.slice(-80));
}

function credentialsOf({ authority }: UrlParts): string {
  return authority.slice(0, Math.max(authority.lastIndexOf('@'), 0));
}

/** mysql2, ioredis and mongodb decode the credentials and the database's name, and throw "URI malformed". */
function hasBrokenEscape(parts: UrlParts): boolean {
  const isDecoded = WITH_DATABASES.test(parts.scheme) && !parts.rest.startsWith(';');
  try {
    decodeURIComponent(`${credentialsOf(parts)}@${isDecoded ? parts.rest : ''}`);
    return false;
  } catch {
    return true;
  }
}

/** The URL standard reads `127.1`, `0` and `0x7f.1` as IPv4 addresses, and so it does a port that lacks its host. */
function isShortAddress({ scheme, hosts }: UrlParts): boolean {
  const host = hosts.replace(/:\d*$/, '');
  return (
    /^(?:https?|wss?|ftp)$/.test(scheme) &&
    /^(?:(?:\d+|0x[\da-f]+)(?:\.|$)){1,4}$/i.test(host) &&
    !/^\d+(?:\.\d+){3}\.?$/.test(host)
  );
}

export function refuseMisreadings(text: string): void {
  if (isPlainUrl(text)) return;
  // new URL() would drop these in silence.
  if (CONTROL_CHARACTER.test(text)) refuse('It holds a line break or another control character');
  if (/\s#/.test(text)) refuse(hasTrailingComment(text) ? 'It ends in a comment' : 'It has white space before a #');
  const parts = partsOf(text);
  if (!parts) return;
  const credentials = credentialsOf(parts).split(/:(?!-)(.*)/);
  const isPlaceholder = (part: string): boolean => /[)}]$/.test(part) && findPlaceholder(part) === part;
  // A map's {s} or an app's {tenant} in the host is for the program to fill in.
  if (credentials.some(isPlaceholder) || /\$|\{(?![a-z][\w-]*\})/.test(parts.hosts)) {
    refuse(parts.rest.includes('@') ? ENCODE_PASSWORD : 'It holds a placeholder that nothing expanded');
  }
  if (cutsPassword(parts)) refuse(`Its host would be misread. ${ENCODE_PASSWORD}, and write a later @ as %40`);
  if (holdsTwoUrls(text)) refuse("It holds two URLs. For a list, use the type 'array' with of");
}

/** The characters after a colon, before an @ and at the end. Elsewhere a joiner may belong to Persian text or an emoji. */
function charactersAtEnds(text: string): string {
  return text.match(/(?<=:)[^ -~]|[^ -~](?=@|$)/g)?.join('') ?? '';
}

export function urlWarning(text: string): ValueWarning | undefined {
  if (isPlainUrl(text)) return undefined;
  if (/:(?:<[\w-]+>|\[[A-Z_-]+\])@/.test(text)) {
    return ["has a provider's stand-in, such as <password>, for its password", 'If it is meant, percent-encode it'];
  }
  if (/^[^"']*["']$|\\[nr]$|\s\/\//.test(trimAndUnquote(text))) {
    return ['ends in a stray quote, a \\n or a // comment', 'If it is meant, percent-encode it'];
  }
  const host = /\/\/(?:[^/@]*@)?(\w+)(?:[:/]|$)/.exec(text)?.[1];
  if (host && MISSING_VALUE.test(host)) {
    return ['has a host that a program wrote for a value that it did not have', 'If it is meant, write it in capitals'];
  }
  const parts = partsOf(trimAndUnquote(text));
  if (INVISIBLE_CHARACTER.test(charactersAtEnds(text))) {
    return [
      'has an invisible character at its end or around its password, perhaps from copying and pasting',
      'Take it off',
    ];
  }
  if (parts && mayCutPassword(parts)) {
    return [
      'has an @ after its host, which may be the end of a password',
      `${ENCODE_PASSWORD}. If the @ is meant, write it as %40`,
    ];
  }
  if (parts && isShortAddress(parts)) {
    return ['has a host that is read as a shortened IPv4 address', 'Write it as four numbers, such as 127.0.0.1'];
  }
  if (parts && text.includes('%') && hasBrokenEscape(parts)) {
    return [
      'has a % that starts no valid escape, and many clients throw "URI malformed" on it',
      'Write a percent sign as %25',
    ];
  }
  return placeholderWarning(text, 'If it is meant, percent-encode its $ or {');
}
