import { type Evidence, textsSeen } from './evidence.js';

type Patterns = readonly (readonly [pattern: RegExp, type: string])[];

// The last row stops a guess from the text: the version 1.10 is no float, and the country NO is no boolean.
const BY_NAME: Patterns = [
  [/(?:^|_)PORT$/, 'port'],
  [/(?:^|_)(?:UR[LI]|DSN|CONNECTION_STRING)$/, 'urlString'],
  [/(?:^|_)HOST$/, 'host'],
  [/(?:^|_)EMAIL$/, 'email'],
  [/(?:^|_)(?:VERSION|COUNTRY|LANG|LANGUAGE|LOCALE|CODE|ID|NAME|USER|USERNAME|PREFIX)$/, 'string'],
];

// These are narrower than the types: `1` and `y` are valid booleans, and `007` a valid integer, but rarely meant so.
const BY_TEXT: Patterns = [
  [/^(?:true|false|yes|no|on|off)$/i, 'boolean'],
  [/^-?(?:0|[1-9]\d{0,9})$/, 'integer'],
  [/^-?\d+\.(?:\d*[1-9]|0)$/, 'float'],
  [/^\d+(?:ms|s|m|h|d)$/, 'duration'],
  [/^\d+[KMG]i?B$/, 'bytes'],
  [/^[a-z][a-z\d+]*:\/\/[^,\s]*$/, 'urlString'],
];

function typeMatching(patterns: Patterns, text: string): string | undefined {
  return patterns.find(([pattern]) => pattern.test(text))?.[1];
}

/** The types that the code declares or converts to, narrowest first. */
export function provenTypes({ name, isReadByLibrary, usage: { type, choices, isDeclared } = {} }: Evidence): string[] {
  // The code may compare DEBUG with 'true', while a library takes `express:*`.
  if (isReadByLibrary && type === 'boolean' && !isDeclared) return [];
  if (choices?.length) {
    const texts = choices.map(String);
    if (texts.includes('true') && texts.every((text) => /^(?:true|false|[01]|)$/.test(text))) return ['boolean'];
    return [choices.every((choice) => typeof choice === 'number') ? 'float' : 'string'];
  }
  if (type === undefined || type === 'string') return [];
  return typeMatching(BY_NAME, name) === 'port' && /^(?:integer|float)$/.test(type) ? ['port', type] : [type];
}

/** The types that the name and a sample value suggest, likeliest first. With no sample there is no guess. */
export function guessedTypes(evidence: Evidence, isSecret: boolean): string[] {
  const { name, usage } = evidence;
  const [text] = textsSeen(evidence);
  const byName = typeMatching(BY_NAME, name);
  if (text === undefined || usage?.hasMixedTypes || (usage?.isDeclared && usage.type) || text.includes(',http'))
    return [];
  if (usage) {
    // The code takes the text as it is, so another type might refuse what the app accepts, such as a socket for a host.
    if (byName === 'port' || byName === 'urlString') return usage.comparedWith?.length ? [] : [byName];
    const isNumber = typeof usage.default === 'number' && usage.type === undefined;
    return isNumber ? [Number.isInteger(usage.default) ? 'integer' : 'float'] : [];
  }
  // A password of digits is still a string, and `USE_HOST=true` names no host.
  const byText = isSecret ? undefined : typeMatching(BY_TEXT, text);
  return [byText === 'boolean' && byName === 'host' ? undefined : byName, byText].filter((type) => type !== undefined);
}
