import { nearMissOf } from '../sources/near-miss.js';
import type { Source } from '../sources/source.js';
import { quote } from '../support/wording.js';
import { WRONG_ASSIGNMENT } from '../parsers/doubts.js';
import type { Found } from './lookup.js';

/** Why a variable that someone meant to set may be missing. */
export function missingHint(name: string, source: Source, readsFile: boolean): string {
  if (source.get(name) !== undefined) return 'It is set but empty, which counts as unset. Give it a value';
  if (!readsFile && source.get(`${name}_FILE`))
    return `${name}_FILE is set, but is read only for a variable with secret: true`;
  const nearMiss = nearMissOf(name, source);
  if (nearMiss !== undefined)
    return `${/^\w+$/.test(nearMiss) ? nearMiss : quote(nearMiss)} is set. Is that a misspelling?`;
  const otherWays = [
    ...(readsFile ? [`set ${name}_FILE to a file that holds it`] : []),
    ...(source.secretsDir && !source.remote ? [`put a file named ${name} in secretsDir`] : []),
  ];
  return otherWays.length > 0 ? ['Set it', ...otherWays].join(', or ') : 'Set it in the environment';
}

const KNOWN_CAUSES: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:tcp|udp|sctp):\/\/[\d.:a-f[\]]+$/,
    'Kubernetes sets this variable for a Service of the same name. Rename one, or set enableServiceLinks: false',
  ],
  [/^\$(?:\{\w|\(\w|[A-Z_]+$)|^%\w+%$|^\{\{/, 'It looks like a placeholder that nothing expanded'],
  [WRONG_ASSIGNMENT, 'A program or template wrote a value that it did not have'],
  [/^[\u2018-\u201f]/, 'It starts with a typographic quote'],
  [
    /[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]/,
    'It holds an invisible character, perhaps from copying and pasting',
  ],
  [/\s#\s/, 'A comment became part of the value, as it does with docker --env-file'],
];

/** Whether envish read the text from a .env file. The files of a deployment are read by other tools' rules. */
export function isFromEnvFile({ place }: Found, source: Source): boolean {
  return place?.line !== undefined && !source.remote;
}

export function expandHint(found: Found, source: Source): string | undefined {
  return isFromEnvFile(found, source) && /\$\{\w/.test(found.text)
    ? 'A .env file has its ${…} replaced only with the expand option (--expand), and never in single quotes'
    : undefined;
}

/** A well-known way in which text goes wrong on its way to a process. */
export function knownCause(found: Found, source: Source): string | undefined {
  const trimmed = found.text.trim();
  if (/^["']?[[{][\s[{]*\\"/.test(trimmed)) {
    return `It holds backslashes before its quotes. Leave them out${isFromEnvFile(found, source) ? ', and put the JSON in single quotes' : ''}`;
  }
  return expandHint(found, source) ?? KNOWN_CAUSES.find(([pattern]) => pattern.test(trimmed))?.[1];
}
