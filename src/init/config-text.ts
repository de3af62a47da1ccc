import { isObject, toVariableName } from '../internal.js';
import type { GeneratedSpec } from './spec.js';

const MAX_LINE_LENGTH = 120;

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (isObject(value)) return `{ ${optionsOf(value).join(', ')} }`;
  const json = JSON.stringify(value).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escaped);
  return typeof value === 'string' && !value.includes("'") ? `'${json.slice(1, -1).replaceAll('\\"', '"')}'` : json;
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function optionsOf(options: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(options).flatMap(([option, value]) =>
    value === undefined ? [] : [`${option}: ${literal(value)}`],
  );
}

function entryFor([name, { as, ...rest }]: readonly [string, GeneratedSpec]): string {
  const options = optionsOf({ as, key: toVariableName(name) === name ? undefined : name, ...rest });
  const property = name === '__proto__' ? `['__proto__']` : /^[A-Za-z_]\w*$/.test(name) ? name : literal(name);
  const line = `  ${property}: ${options.length > 1 ? `{ ${options.join(', ')} }` : literal(as)},`;
  if (line.length <= MAX_LINE_LENGTH) return line;
  return [`  ${property}: {`, ...options.map((option) => `    ${option},`), '  },'].join('\n');
}

/** The text of an env.config file. */
export function renderConfig(specs: ReadonlyMap<string, GeneratedSpec>, commonjs: boolean): string {
  return [
    commonjs ? "const { defineSchema } = require('envish');" : "import { defineSchema } from 'envish';",
    '',
    '// What the code did not say is a guess. A variable is required unless it has a default or `required: false`.',
    `${commonjs ? 'module.exports =' : 'export default'} defineSchema({`,
    ...[...specs].map(entryFor),
    '});',
    '',
  ].join('\n');
}
