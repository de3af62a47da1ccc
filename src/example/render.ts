import type { VariableInfo } from '../index.js';
import { DEFAULT_GROUP, escapeControls, needNode } from '../internal.js';

export interface RenderOptions {
  readonly format: 'env' | 'markdown';
  /** The file will be read with `expand`, so a `$` in a default needs single quotes. */
  readonly expands?: boolean | undefined;
  /** Also write lines such as `PATH=`, as earlier releases did. */
  readonly assignsSystemVariables?: boolean;
}

/** The system sets these. A line such as `PATH=` would break a shell or a container that reads the file. */
const SYSTEM_VARIABLE =
  /^(?:PATH|PATHEXT|HOME|PWD|OLDPWD|SHELL|TERM|LANG|LOGNAME|HOSTNAME|TMPDIR|TEMP|TMP|USER|USERPROFILE|APPDATA|LOCALAPPDATA|COMSPEC|SYSTEMROOT|WINDIR|LD_LIBRARY_PATH)$/;

const NOT_SHOWN = '(not shown)';

function needOf({ required, groups }: VariableInfo): string {
  if (required === false) return 'optional';
  const need = required === true ? 'required' : 'sometimes required';
  return groups.includes(DEFAULT_GROUP) ? need : `${need} in ${groups.join(', ')}`;
}

/** A form of the value that dotenv reads back as it is, if it has one. */
function dotenvValue(text: string, expands: boolean): string | undefined {
  if (/^[\w.,:/@+=-]*$/.test(text)) return text;
  // A final backslash would escape the closing quote, and the value would run on into the lines below.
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

function dotenvEntry(info: VariableInfo, { expands = false, assignsSystemVariables }: RenderOptions): string {
  const { variable, description, example, expected, readsFile, otherNames = [] } = info;
  // The value is left blank if the variable has per-mode defaults or other names, because it would override them.
  const modesDiffer = Object.values(info.defaultIn ?? {}).some((text) => text !== info.default);
  const wouldOverride = (modesDiffer || otherNames.length > 0) && info.default !== undefined;
  const value = wouldOverride ? undefined : dotenvValue(info.default ?? '', expands);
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
  const isLeftToSystem = SYSTEM_VARIABLE.test(variable) && !assignsSystemVariables;
  const assignment = isLeftToSystem ? `# ${variable} is set by the system` : `${variable}=${value ?? ''}`;
  return [...comments, ...(isName ? [assignment] : [])].join('\n');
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

export function render(variables: readonly VariableInfo[], options: RenderOptions): string {
  return options.format === 'markdown'
    ? markdownTable(variables)
    : variables.map((info) => dotenvEntry(info, options)).join('\n\n');
}
