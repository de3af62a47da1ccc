import { createEnv } from '../env/env.js';
import { isSecretName } from '../secrecy/secrecy.js';
import { toVariableName } from '../support/names.js';
import type { FoundVariable } from './extract/scan.js';

export interface StarterVariable {
  readonly name: string;
  readonly type: string;
  readonly secret: boolean;
}

// A version 1.10 is no float, and the country NO no boolean.
const BY_NAME: readonly (readonly [RegExp, string])[] = [
  [/(?:^|_)PORT$/, 'port'],
  [/(?:^|_)UR[LI]$/, 'url'],
  [/(?:^|_)HOST$/, 'host'],
  [/(?:^|_)EMAIL$/, 'email'],
  [/(?:^|_)(?:VERSION|COUNTRY|LANG|LANGUAGE|LOCALE|CODE|ID)$/, 'string'],
];

// Narrower than the types themselves: `1` and `y` are booleans, and `007` an integer, but rarely meant so.
const BY_TEXT: readonly (readonly [RegExp, string])[] = [
  [/^(?:true|false|yes|no|on|off)$/i, 'boolean'],
  [/^-?(?:0|[1-9]\d{0,9})$/, 'integer'],
  [/^-?\d+\.\d+$/, 'float'],
  [/^\d+(?:ms|s|m|h|d)$/, 'duration'],
  [/^\d+[KMG]i?B$/, 'bytes'],
  [/^[a-z][a-z\d+]*:\/\//, 'url'],
  [/^[[{]/, 'json'],
];

function parses(type: string, text: string | undefined): boolean {
  const options = { onInvalid: 'default' } as const;
  return !text || createEnv({ A: text })[type as 'string']('A', options) !== undefined;
}

/** From the variable's name, the way the code reads it, and its text in a .env file. */
export function guessVariable(
  name: string,
  inCode: FoundVariable | undefined,
  text: string | undefined,
): StarterVariable {
  const typeInCode = inCode?.type;
  const secret = inCode?.secret === true || isSecretName(name);
  const matching = (table: typeof BY_NAME, subject: string): string | undefined =>
    table.find(([pattern]) => pattern.test(subject))?.[1];
  const byName = matching(BY_NAME, name);
  // The shape of a secret says nothing: a password of digits is a string.
  const byText = secret ? undefined : matching(BY_TEXT, text ?? '');
  const byCode = typeInCode === 'string' || (byName === 'port' && typeInCode !== 'boolean') ? undefined : typeInCode;
  return { name, secret, type: byCode ?? [byName, byText].find((type) => type && parses(type, text)) ?? 'string' };
}

function literal(text: string): string {
  return /^[\w.-]+$/.test(text) ? `'${text}'` : JSON.stringify(text);
}

function entryFor({ name, type, secret }: StarterVariable): string {
  const options = [
    ...(toVariableName(name) === name ? [] : [`key: ${literal(name)}`]),
    ...(secret ? ['secret: true'] : []),
  ];
  const property = name === '__proto__' ? `['__proto__']` : /^[A-Za-z_]\w*$/.test(name) ? name : literal(name);
  return `  ${property}: ${options.length > 0 ? `{ ${[`as: '${type}'`, ...options].join(', ')} }` : `'${type}'`},`;
}

/** The text of an env.config file. It holds names and types, and never a value. */
export function starterConfig(variables: readonly StarterVariable[], commonjs: boolean): string {
  return [
    commonjs ? "const { defineSchema } = require('envish');" : "import { defineSchema } from 'envish';",
    '',
    '// The types are guesses. Each variable is required until it has a default or `required: false`.',
    `${commonjs ? 'module.exports =' : 'export default'} defineSchema({`,
    ...variables.map(entryFor),
    '});',
    '',
  ].join('\n');
}
