import { isRegExp } from '../support/objects.js';
import { messageOf } from '../support/wording.js';
import { freeTextWarning } from './common-mistakes.js';
import { refuse, textParser, type Parser } from './parser.js';

const MAX_VERSION_LENGTH = 256;
const VERSION = /^v?((?:(?:0|[1-9]\d*)\.){2}(?:0|[1-9]\d*)(?:-([\da-z.-]+))?(?:\+([\da-z.-]+))?)$/i;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

function parseVersion(text: string): string {
  const [, version = '', prerelease, build] = (text.length <= MAX_VERSION_LENGTH && VERSION.exec(text)) || refuse();
  const malformed = prerelease?.split('.').some((part) => /^(?:0\d+)?$/.test(part)) || build?.split('.').includes('');
  return malformed ? refuse() : version;
}

export const semverParser: Parser<string> = {
  ...textParser('semver', 'a version, such as 1.2.3', parseVersion),
  bounds: 'version',
};

/** Text that sorts as Semantic Versioning orders versions: numbers by size, and a prerelease before its release. */
export function versionOrder(version: string): string {
  const [core, prerelease] = version.replace(/\+.*/, '').split(/-(.*)/);
  const sortable = (part: string): string => (/^\d+$/.test(part) ? `#${part.padStart(MAX_VERSION_LENGTH, '0')}` : part);
  return [...core!.split('.'), ...(prerelease ?? '~').split('.')].map(sortable).join(' ');
}

export const uuidParser = textParser('uuid', 'a UUID', (text) => (UUID.test(text) ? text.toLowerCase() : refuse()));

export const regexpParser: Parser<RegExp> = {
  name: 'regexp',
  expected: () => 'a regular expression, bare or as /pattern/flags',
  parse(text) {
    const [, pattern = text, flags] = /^\/(.+)\/([dgimsuvy]{0,8})$/s.exec(text) ?? [];
    try {
      return new RegExp(pattern, flags);
    } catch (error) {
      return refuse(undefined, messageOf(error).split(': ').at(-1));
    }
  },
  warning: freeTextWarning,
  dump: String,
  accepts: isRegExp,
};
