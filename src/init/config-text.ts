// Renders a generated schema as the text of an env.config file.
import { isObject, shorten, toVariableName } from '../internal.js';
import type { GeneratedSchema } from './generate-schema.js';
import type { ReviewNote, GeneratedVariable } from './spec.js';

const MAX_LINE_LENGTH = 120;
const MAX_FALLBACKS_SHOWN = 3;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function propertyName(name: string): string {
  return name === '__proto__' ? `['__proto__']` : /^[A-Za-z_]\w*$/.test(name) ? name : literal(name);
}

function propertiesOf(object: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(object).flatMap(([key, value]) =>
    value === undefined ? [] : [`${propertyName(key)}: ${literal(value)}`],
  );
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (isObject(value)) return Object.keys(value).length > 0 ? `{ ${propertiesOf(value).join(', ')} }` : '{}';
  const json = JSON.stringify(value).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escaped);
  return typeof value === 'string' && !value.includes("'") ? `'${json.slice(1, -1).replaceAll('\\"', '"')}'` : json;
}

/** Review notes that the spec does not show by itself get a comment. */
function commentOn({ kind, texts = [] }: ReviewNote): string | undefined {
  const fallbacks = texts.slice(0, MAX_FALLBACKS_SHOWN).map((text) => literal(shorten(text)));
  return {
    unread: 'Not read by the code.',
    'mixed-types': 'The code reads it as more than one type.',
    transformed: 'The code converts it with a function of its own.',
    'omitted-default':
      texts.length > 0 ? `Some code falls back to ${fallbacks.join(' or ')}.` : 'The code has its own fallback.',
    'required-sometimes': 'The code requires it only in some cases.',
  }[kind as string];
}

function linesOf({ name, spec: { as, ...rest }, reviewNotes }: GeneratedVariable): string[] {
  const options = propertiesOf({ as, key: toVariableName(name) === name ? undefined : name, ...rest });
  const line = `${propertyName(name)}: ${options.length > 1 ? `{ ${options.join(', ')} }` : literal(as)},`;
  const comment = reviewNotes
    .flatMap((note) => (note.kind === 'transformed' && as !== 'string' ? [] : (commentOn(note) ?? [])))
    .join(' ');
  const lines =
    line.length + 4 <= MAX_LINE_LENGTH
      ? [line]
      : [`${propertyName(name)}: {`, ...indent(options.map((option) => `${option},`)), '},'];
  return comment ? [`// ${comment}`, ...lines] : lines;
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function renderConfig(
  { variables, presets, publicPrefixes, readsEnvFile }: GeneratedSchema,
  commonjs: boolean,
): string {
  const importOf = (names: string, module: string): string =>
    commonjs ? `const { ${names} } = require('${module}');` : `import { ${names} } from '${module}';`;
  const options = [
    ...(presets.length > 0 ? [`extends: [${presets.join(', ')}]`] : []),
    ...propertiesOf({
      publicPrefix: publicPrefixes.length > 1 ? publicPrefixes : publicPrefixes[0],
      envFiles: readsEnvFile ? { path: '.env', optional: true } : undefined,
    }),
  ];
  const start = `${commonjs ? 'module.exports =' : 'export default'} defineSchema(`;
  const specs = indent(variables.flatMap(linesOf));
  return [
    importOf('defineSchema', 'envish'),
    ...(presets.length > 0 ? [importOf(presets.join(', '), 'envish/presets')] : []),
    '',
    '// A variable is required unless it has a default or `required: false`.',
    ...(options.length > 0
      ? [start, ...indent(['{', ...specs, '},', `{ ${options.join(', ')} },`]), ');']
      : [`${start}{`, ...specs, '});']),
    '',
  ].join('\n');
}
