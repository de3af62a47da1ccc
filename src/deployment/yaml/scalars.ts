// What Go's YAML readers make of text with no quotes. Both platforms use them, and they differ from YAML 1.2.
import { isNull, type YamlNode } from './nodes.js';

type Scalar = Pick<YamlNode, 'text' | 'plain'>;

const CORE_TAG = 'tag:yaml.org,2002:';
const BOOLEAN = /^(?:true|True|TRUE|false|False|FALSE)$/;
const INTEGER = /^([-+]?)(?:(0[xX][\da-fA-F]+|0[bB][01]+|0[oO][0-7]+|[1-9]\d*)|(0[0-7]*))$/;
const FLOAT = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;
const TIME = /^(\d{4})-(\d\d?)-(\d\d?)(?:([Tt]| +)(\d\d?):(\d\d?):(\d\d?)(\.\d+)?(Z|[-+]\d\d:\d\d)?)?$/;
// The longest number that fits 64 bits, in binary.
const MAX_INTEGER_LENGTH = 70;

function integerText(digits: string): string | undefined {
  const [, sign, usual, octal] = (digits.length < MAX_INTEGER_LENGTH && INTEGER.exec(digits)) || [];
  if (sign === undefined) return undefined;
  const number = BigInt(usual ?? `0o${octal}`) * (sign === '-' ? -1n : 1n);
  return number >= -(2n ** 63n) && number < 2n ** (sign ? 63n : 64n) ? String(number) : undefined;
}

function floatText(digits: string): string | undefined {
  const number = Number(digits);
  if (!FLOAT.test(digits) || !Number.isFinite(number)) return undefined;
  const size = Math.abs(number);
  if (size === 0) return Object.is(number, -0) ? '-0' : '0';
  return size >= 1e-4 && size < 1e6 ? String(number) : number.toExponential().replace(/(?<=e.)\d$/, '0$&');
}

/** The number as Go prints it, if the text is one. */
export function numberText(text: string): string | undefined {
  if (/^[-+]?\.(?:inf|Inf|INF)$/.test(text)) return text.startsWith('-') ? '-Inf' : '+Inf';
  if (/^\.(?:nan|NaN|NAN)$/.test(text)) return 'NaN';
  if (text === '-0') return text;
  if (!/^[-+.\d]/.test(text)) return undefined;
  const digits = text.replace(text.startsWith('.') ? /(?<=\d)_(?=\d)/g : /_/g, '');
  return integerText(digits) ?? floatText(digits);
}

function timeText(text: string): string | undefined {
  const [, year, month, day, separator = ' ', hour, minute, second, fraction = '', zone] = TIME.exec(text) ?? [];
  if (year === undefined || separator.startsWith(' ') === (zone !== undefined)) return undefined;
  const padded = (...parts: (string | undefined)[]): string[] => parts.map((part = '') => part.padStart(2, '0'));
  const [date, time] = [padded(year, month, day).join('-'), padded(hour, minute, second).join(':')];
  if (!(new Date(`${date}T${time}Z`).toJSON() as string | null)?.startsWith(`${date}T${time}`)) return undefined;
  const offset = zone === undefined || /^Z|00:00/.test(zone) ? '+0000' : zone.replace(':', '');
  const nanoseconds = fraction.slice(0, 10).replace(/\.?0*$/, '');
  return `${date} ${time}${nanoseconds} ${offset} ${offset === '+0000' ? 'UTC' : offset}`;
}

/** The text that Compose gives a container for a value that YAML does not read as a string. */
export function nonStringText({ text = '', plain }: Scalar): string | undefined {
  if (!plain) return undefined;
  return BOOLEAN.test(text) ? text.toLowerCase() : (numberText(text) ?? timeText(text));
}

/** Applies a tag to a scalar, or gives `undefined` if they do not fit. With a tag that is not YAML's own, it is text. */
export function taggedScalar(text: string, tag: string | undefined, unquoted: boolean): Scalar | undefined {
  const typedIf = (fits: unknown): Scalar | undefined => (fits ? { text, plain: true } : undefined);
  const integer = (): string | undefined => (/^_|^-0$/.test(text) ? undefined : integerText(text.replaceAll('_', '')));
  switch (tag?.replace(CORE_TAG, '!!')) {
    case undefined:
      return { text, plain: unquoted };
    case '!!null':
      return typedIf(isNull({ text, plain: true }));
    case '!!bool':
      return typedIf(BOOLEAN.test(text));
    case '!!int':
      return typedIf(integer());
    case '!!float':
      return integer() ? { text: `${integer()}.0`, plain: true } : typedIf(numberText(text));
    case '!!timestamp':
      return typedIf(timeText(text));
    case '!!binary':
      return { text: Buffer.from(text, 'base64').toString(), plain: false };
    default:
      return { text, plain: false };
  }
}

/** Reads a boolean as YAML 1.1 does, which Kubernetes follows. */
export function booleanOf(text: string | undefined = ''): boolean | undefined {
  if (/^(?:[yY]|yes|Yes|YES|true|True|TRUE|on|On|ON)$/.test(text)) return true;
  return /^(?:[nN]|no|No|NO|false|False|FALSE|off|Off|OFF)$/.test(text) ? false : undefined;
}

/** What an unquoted key becomes in the JSON that kubectl sends. A null key is `~`, which no ConfigMap may have. */
export function kubernetesKey(text: string): string {
  return isNull({ text, plain: true }) ? '~' : String(booleanOf(text) ?? numberText(text) ?? text);
}
