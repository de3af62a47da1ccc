const URL_START = /(?::|^\s*["']?)\/\//g;
const BARE_CREDENTIALS = /^(?!mailto:|sips?:)\s*[^\s:@/]+:(?![^@]*:\/\/|\/\/|oracle:\w+:@)[^\s@]+@(?!sha256:)/;
// Oracle's user/password@database, but not owner/repository@version or images/logo@2x.png.
const ORACLE_CREDENTIALS =
  /(?<=^|[\s"',;]|userid=|oracle:\/\/)[a-z][\w$#.[\]-]{0,127}"?\/(?:"[^"]{1,128}"|[^\s/@]{1,128}|[^\s@]{1,128}(?=@[\w.-]{1,253}:\d+[/:]))@(?!(?:v\d+(?:\.\d+){0,2}(?:-[\w.]+)?|main|master|develop|latest|next|HEAD|[\da-f]{7,40})(?![\w.:/-])|sha256:|refs\/)(?:[a-z(/["]|\d+(?:\.\d+){3}|[\w.-]{1,253}:\d)/i;
// A password where the port should be: an unquoted # in a .env file cuts a URL before its @.
const CUT_CREDENTIALS = /^[^\s:/?[,;]*:(?!\d*(?:[/?#,;"'\s]|$)|\$[{(])/;
// The start of a password that has digits and then `//`, and so looks like a port and then a second URL.
const DIGITS_BEFORE_URL = /^[^\s:/?[,;]*:\d*(?:[/?#][^\s,;]*)?$/;
// These look like `user:1234/rest@host`, but are a port and then an @ in a query or in the path of a web address.
const AT_IN_QUERY = /^[^@/?#]*:\d+(?:\/[^@?#]*)?\?[^@#=]*=/;
const SERVER_IN_QUERY = /^[^@]*(?:\?=[^@]*@|=@|@[\w.-]+(?::\d|\/))/;
const AT_IN_PATH =
  /^(?:localhost|[\w-]+\.[\w.-]+|\[[\w:]+\]):\d+\/|^[\w-]+:\d+\/(?:(?:[^@#]*\/)?@|[^@#]*@\d+(?:\.\d+){0,2}(?:\/|$))/;

/** `rest` follows a URL's `//`. People leave `@`, `/`, `?` and `#` in passwords unescaped. */
function startsWithCredentials(rest: string, isWeb: boolean, hasLaterAt: boolean): boolean {
  const at = rest.indexOf('@');
  if (at < 0) return CUT_CREDENTIALS.test(rest) || (hasLaterAt && DIGITS_BEFORE_URL.test(rest));
  const before = rest.slice(0, at);
  if (!/[/?#]/.test(before)) return true;
  if (!before.includes(':')) return false;
  return isWeb
    ? !AT_IN_QUERY.test(rest) && !AT_IN_PATH.test(rest)
    : !AT_IN_QUERY.test(rest) || SERVER_IN_QUERY.test(rest);
}

/** Where the user and password of a URL start and end. With several URLs, it spans all that have them. */
export function credentialsSpan(text: string): readonly [start: number, end: number] | undefined {
  const lastAt = text.lastIndexOf('@');
  if (lastAt > 0 && BARE_CREDENTIALS.test(text)) return [0, lastAt];
  const starts = [...text.matchAll(URL_START)];
  for (const [index, { index: at, 0: opening }] of starts.entries()) {
    const start = at + opening.length;
    const rest = text.slice(start, starts[index + 1]?.index);
    const isWeb = /(?:http|ws)s?$/i.test(text.slice(Math.max(0, at - 5), at));
    if (startsWithCredentials(rest, isWeb, lastAt >= start)) return [start, lastAt >= start ? lastAt : text.length];
  }
  const oracle = lastAt > 0 && ORACLE_CREDENTIALS.exec(text);
  return oracle ? [oracle.index, lastAt] : undefined;
}
