import { node } from '../host/index.js';
import { findPlaceholder, hasTrailingComment, INVISIBLE_CHARACTER, MISSING_VALUE } from '../parsers/common-mistakes.js';
import { MalformedJson } from '../parsers/json.js';
import type { Refusal } from '../parsers/parser.js';
import { nearMissOf } from '../sources/near-miss.js';
import type { Source } from '../sources/source.js';
import { quote } from '../support/wording.js';
import { type Found, readsSecretFile } from './lookup.js';
import type { Variable } from './spec.js';

export function howToSet(source: Source): string {
  return source.howToSet ?? 'Set it in the environment';
}

/** The likely reason that a variable is unset although someone tried to set it. */
export function missingHint(variable: Variable, source: Source): string {
  const { name } = variable;
  const readsFile = readsSecretFile(variable);
  if (source.get(name) !== undefined) return 'It is set but empty, which counts as unset. Give it a value';
  if (node && !readsFile && source.get(`${name}_FILE`)) {
    return `${name}_FILE is set, but is read only for a variable with secret: true`;
  }
  const nearMiss = nearMissOf(name, source);
  if (nearMiss) return `${/^\w+$/.test(nearMiss) ? nearMiss : quote(nearMiss)} is set. Is that a misspelling?`;
  // The web build reads no files, so it must not suggest one.
  if (!node) return howToSet(source);
  const otherWays = [
    ...(readsFile ? [`set ${name}_FILE to a file that holds it`] : []),
    ...(source.secretsDir && !source.filesAreUnknown ? [`put a file named ${name} in secretsDir`] : []),
  ];
  return otherWays.length > 0 ? ['Set it', ...otherWays].join(', or ') : howToSet(source);
}

function commonCause(text: string): string | undefined {
  if (/^(?:tcp|udp|sctp):\/\/[\d.:a-f[\]]+$/.test(text)) {
    return 'Kubernetes sets this variable for a Service of the same name. Rename one, or set enableServiceLinks: false';
  }
  const placeholder = findPlaceholder(text);
  if (placeholder && text.startsWith(placeholder)) return 'It looks like a placeholder that nothing expanded';
  if (MISSING_VALUE.test(text)) return 'A program or template wrote a value that it did not have';
  if (/^[\u2018-\u201f]/.test(text)) return 'It starts with a typographic quote';
  if (INVISIBLE_CHARACTER.test(text)) {
    return 'It holds an invisible character, perhaps from copying and pasting';
  }
  return hasTrailingComment(text) ? 'A comment became part of the value, as it does with docker --env-file' : undefined;
}

export function expandHint({ key, text }: Found, source: Source): string | undefined {
  return node && source.isFromEnvFile?.(key) && findPlaceholder(text)?.startsWith('${')
    ? 'A .env file has its ${…} replaced only with the expand option (--expand), and never in single quotes'
    : undefined;
}

/** No shell has touched the text of a .env file, but the file's own quoting may have. */
function envFileJsonHint(text: string, { statement }: MalformedJson): string {
  const isCut = /^"?[[{]/.test(text) && !/[\]}]"?$/.test(text);
  if (isCut) return 'The JSON is cut short: a .env file ends a value at a line break or a #. Put it in single quotes';
  const hasBreakInString = text.match(/"[^"\\]*(?:\\[^][^"\\]*)*(?:"|\\?$)/g)?.some((string) => /[\r\n]/.test(string));
  return hasBreakInString
    ? `${statement}: a string in it holds a line break. A .env file turns \\n into one between double quotes, so put the JSON in single quotes`
    : `${statement}. It needs double quotes around its keys and strings, and takes no comments or trailing commas`;
}

/** A well-known way in which text goes wrong on its way to a process. */
export function knownCause(found: Found, source: Source, refusal?: Refusal): string | undefined {
  const trimmed = found.text.trim();
  if (/^["']?[[{][\s[{]*\\"/.test(trimmed)) {
    const inEnvFile = node && source.isFromEnvFile?.(found.key) ? ', and put the JSON in single quotes' : '';
    return `It holds backslashes before its quotes. Leave them out${inEnvFile}`;
  }
  const cause = expandHint(found, source) ?? commonCause(trimmed);
  return node && !cause && refusal instanceof MalformedJson && source.isFromEnvFile?.(found.key)
    ? envFileJsonHint(trimmed, refusal)
    : cause;
}

/** Names the variable that the text really came from, where that is not the declared one. */
export function originHint({ origin, key }: Found): string | undefined {
  return origin === 'alias' ? `It was read from ${key}` : undefined;
}
