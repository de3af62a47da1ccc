import type { Evidence } from './evidence.js';

// A version 1.10 is no float, and the country NO no boolean.
const BY_NAME: readonly (readonly [RegExp, string])[] = [
  [/(?:^|_)PORT$/, 'port'],
  [/(?:^|_)(?:UR[LI]|DSN|CONNECTION_STRING)$/, 'urlString'],
  [/(?:^|_)HOST$/, 'host'],
  [/(?:^|_)EMAIL$/, 'email'],
  [/(?:^|_)(?:VERSION|COUNTRY|LANG|LANGUAGE|LOCALE|CODE|ID|NAME|USER|USERNAME|PREFIX)$/, 'string'],
];

// Narrower than the types themselves: `1` and `y` are booleans, and `007` an integer, but rarely meant so.
const BY_TEXT: readonly (readonly [RegExp, string])[] = [
  [/^(?:true|false|yes|no|on|off)$/i, 'boolean'],
  [/^-?(?:0|[1-9]\d{0,9})$/, 'integer'],
  [/^-?\d+\.(?:\d*[1-9]|0)$/, 'float'],
  [/^\d+(?:ms|s|m|h|d)$/, 'duration'],
  [/^\d+[KMG]i?B$/, 'bytes'],
  [/^[a-z][a-z\d+]*:\/\/[^,\s]*$/, 'urlString'],
  [/^[[{]/, 'json'],
];

/** Guesses that leave the value what it was. A port is one in either form. */
const KEEP_TEXT = ['string', 'urlString', 'host', 'email', 'port'];
/** Code that reads `7d` hands it to a library, which may take a number for another unit than envish gives. */
const CHANGE_UNIT = ['duration', 'bytes'];

function matching(table: typeof BY_NAME, subject: string): string | undefined {
  return table.find(([pattern]) => pattern.test(subject))?.[1];
}

/** Every text that the files or the code give for a variable, commented out or not. */
export function textsSeen({ name, inferred, examples, local }: Evidence): string[] {
  const texts = [local.get(name)?.text, ...examples.map((sample) => sample?.text), inferred.default?.toString()];
  return texts.filter((text): text is string => Boolean(text?.trim()));
}

/** What the code reads it as. */
export function typesInCode({ name, inferred: { type, choices } }: Evidence): string[] {
  if (choices?.length) {
    if (
      choices.every((choice) => /^(?:true|false|[01]|)$/.test(String(choice))) &&
      choices.some((choice) => String(choice) === 'true')
    )
      return ['boolean'];
    return [choices.every((choice) => typeof choice === 'number') ? 'float' : 'string'];
  }
  if (type === undefined || type === 'string') return [];
  return matching(BY_NAME, name) === 'port' && /^(?:integer|float)$/.test(type) ? ['port', type] : [type];
}

/** What its name and its texts suggest, likeliest first. */
export function guessedTypes(evidence: Evidence, isSecret: boolean): string[] {
  const [text] = textsSeen(evidence);
  const byName = matching(BY_NAME, evidence.name);
  // SEND_EMAIL and a HOST with a scheme are common, so those names count only with a text that bears them out.
  const isBorneOut = text !== undefined || byName === 'port' || byName === 'urlString';
  // The shape of a secret says nothing: a password of digits is a string.
  const byText = isSecret ? undefined : matching(BY_TEXT, text ?? '');
  const isList = byName === 'urlString' && text?.includes(',http');
  const isSwitch = byText === 'boolean' && byName === 'host';
  return [isBorneOut && !isList && !isSwitch ? byName : undefined, byText]
    .filter((type) => type !== undefined)
    .filter((type) =>
      evidence.inferred.keepsText ? KEEP_TEXT.includes(type) : !evidence.isInCode || !CHANGE_UNIT.includes(type),
    );
}
