import { type Command, Option } from 'commander';
import type { VariableInfo } from '../../index.js';
import { DEFAULT_GROUP, escapeControls, needNode, readTextFile, UsageError } from '../../internal.js';
import { type ConfigFlag, loadOptionsOf, loadSchema } from '../../project/index.js';
import { addCommand } from '../command.js';
import { asEarlier } from '../earlier-example.js';
import { EXIT_BAD_CONFIG } from '../exit.js';
import { print, printError, printWarning } from '../output.js';

interface ExampleFlags extends ConfigFlag {
  readonly format: 'env' | 'markdown';
  readonly check?: string;
}

const NOT_SHOWN = '(not shown)';

function needOf({ required, groups }: VariableInfo): string {
  if (required === false) return 'optional';
  const need = required === true ? 'required' : 'sometimes required';
  return groups.includes(DEFAULT_GROUP) ? need : `${need} in ${groups.join(', ')}`;
}

/** A form of the value that dotenv reads back as it is, if it has one. */
function dotenvValue(text: string, expands: boolean): string | undefined {
  if (/^[\w.,:/@+=-]*$/.test(text)) return text;
  // A final backslash would escape the closing quote, and take in the lines below.
  if (/[^\P{Cc}\n\r\t]|[\u2028\u2029]|\\$/u.test(text)) return undefined;
  const dotenv = needNode('example').loadDotenv();
  const escaped = text.replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  const forms = [`'${text}'`, `"${escaped}"`, `\`${text}\``].filter((form) => !/[\n\r]/.test(form));
  return forms
    .filter((form) => form.startsWith("'") || !(expands && text.includes('$')))
    .find((form) => !form.slice(1, -1).includes(form.charAt(0)) && dotenv.parse(`A=${form}`).A === text);
}

function modeDefaults({ defaultIn = {} }: VariableInfo): string[] {
  return Object.entries(defaultIn).map(([mode, text]) => `in ${mode}: ${text ?? NOT_SHOWN}`);
}

function dotenvEntry(info: VariableInfo, expands: boolean): string {
  const { variable, description, example, expected, readsFile, otherNames = [] } = info;
  // A value in the file would beat the other names, and the default of every mode.
  const modesDiffer = Object.values(info.defaultIn ?? {}).some((text) => text !== info.default);
  const wouldBeat = (modesDiffer || otherNames.length > 0) && info.default !== undefined;
  const value = wouldBeat ? undefined : dotenvValue(info.default ?? '', expands);
  const notes = [
    ...(description?.split(/\r\n?|\n/) ?? []),
    `${expected}; ${needOf(info)}${readsFile ? `; or a file named by ${variable}_FILE` : ''}`,
    ...(otherNames.length > 0 ? [`also read from ${otherNames.join(', ')}`] : []),
    ...(example === undefined ? [] : [`example: ${example}`]),
    ...(value === undefined ? [`default: ${info.default}`] : []),
    ...modeDefaults(info).map((text) => `default ${text}`),
  ];
  const isName = /^[\w.-]+$/.test(variable);
  const comments = [...notes, ...(isName ? [] : [`${variable} (a .env file cannot hold this name)`])].map((note) =>
    `# ${escapeControls(note)}`.trimEnd(),
  );
  return [...comments, ...(isName ? [`${variable}=${value ?? ''}`] : [])].join('\n');
}

function markdownText(text: string): string {
  return escapeControls(text.replace(/\s*[\r\n]\s*/g, ' '))
    .replace(/[\\`*[\]|~$]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g, '\\$&')
    .replace(/[&<>]/g, (character) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt' }[character]};`);
}

/** The `min`, `max` and `pattern`, with which `expected` ends. */
function limitsOf({ expected }: VariableInfo): string {
  return /, (?:at least|at most|not before|not after|(?:each item )?matching) [^]*/.exec(expected)?.[0] ?? '';
}

function markdownTable(variables: readonly VariableInfo[]): string {
  const rows = variables.map((info) => {
    const hiddenDefault = info.hasDefault ? NOT_SHOWN : '';
    return [
      [info.variable, ...(info.otherNames ?? [])].join(', '),
      info.type + limitsOf(info),
      needOf(info),
      [info.default ?? hiddenDefault, ...modeDefaults(info)].filter(Boolean).join('; '),
      info.description ?? '',
      info.example ?? '',
    ].map(markdownText);
  });
  const header = ['Variable', 'Type', 'Required', 'Default', 'Description', 'Example'];
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function render(variables: readonly VariableInfo[], format: string, expands = false): string {
  return format === 'markdown'
    ? markdownTable(variables)
    : variables.map((info) => dotenvEntry(info, expands)).join('\n\n');
}

/** The index of the first line that is not as wanted, or -1. */
function firstDifference(actual: readonly string[], wanted: string): number {
  const lines = wanted.split('\n');
  const length = Math.max(actual.length, lines.length);
  return Array.from({ length }).findIndex((_, index) => actual[index]?.trimEnd() !== lines[index]);
}

/** Any of the `wanted` texts will do. */
function checkFile(file: string, wanted: readonly string[], format: string): number {
  const actual = readTextFile(file, printWarning).trimEnd().split('\n');
  const differences = wanted.map((text) => firstDifference(actual, text));
  if (differences.includes(-1)) return 0;
  const differing = Math.max(...differences);
  if (format === 'env' && actual[0]?.startsWith('|'))
    throw new UsageError(`${escapeControls(file)} is a Markdown table. Pass --format markdown.`);
  // The file's own line is not shown: someone may have put a real secret there.
  const command = `envish example${format === 'markdown' ? ' --format markdown' : ''}`;
  printError(`${escapeControls(file)}:${differing + 1} is out of date. Write the file again with \`${command}\`.`);
  return EXIT_BAD_CONFIG;
}

async function example(flags: ExampleFlags): Promise<number> {
  const schema = await loadSchema(flags);
  const variables = [...new Map(schema.variables.map((info) => [info.variable, info])).values()];
  const text = render(variables, flags.format, loadOptionsOf(schema).expand);
  if (flags.check === undefined) {
    print(text);
    return 0;
  }
  const earlier = variables.map((info) => asEarlier(info, schema));
  return checkFile(flags.check, [text, render(earlier, flags.format)], flags.format);
}

export function addExample(program: Command): void {
  addCommand(program, 'example', 'print a .env.example for the schema', example)
    .addOption(new Option('--format <format>', 'what to print').choices(['env', 'markdown']).default('env'))
    .option('--check <file>', 'print nothing, and fail when that file is out of date');
}
