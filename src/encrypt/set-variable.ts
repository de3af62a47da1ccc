import { ValidationError } from '../index.js';
import { ciphertextFormat, createIssue, didYouMean, nearest, type OnWarning, quote, UsageError } from '../internal.js';
import { checkValues, isNameOf, namesOf, type Verdict } from './declarations.js';
import { type Edit, EditableFile, type EditOptions, refuse } from './editable-file.js';
import { checkEditable, chooseKey, type FileKey, isKeyName, type KeyChanges, saveKey } from './keys.js';
import { replaceFile } from './write.js';

export interface SetOptions extends EditOptions {
  readonly name: string;
}

export interface SetResult extends KeyChanges {
  readonly isEncrypted: boolean;
}

/** Refuses a name that cannot be set, so that a command can do so before it asks for the value. */
export function checkVariableName({ name, schema, onWarning }: SetOptions): void {
  if (isKeyName(name)) throw new UsageError(`${name} is a key. \`envish encrypt\` makes a file's keys.`);
  if (!schema || schema.variables.some((info) => isNameOf(info, name))) return;
  const declared = schema.variables.flatMap(namesOf);
  if (nearest(name, declared, 1))
    throw new UsageError(`The schema has no variable ${quote(name)}.${didYouMean(name, declared)}`);
  onWarning(
    createIssue({ code: 'suspicious', variable: name, problem: 'is not in the schema, so its value is not checked' }),
  );
}

/** The ways to write a value that envish, dotenv and dotenvx may all read as that text, the plainest first. */
function spellingsOf(text: string): string[] {
  const escaped = text.replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  // Only single quotes keep a $ from being expanded. dotenvx alone reads \' in them, and \t in double quotes.
  const singleQuoted = text.includes("\\'") ? [] : [`'${text}'`];
  if (text.includes('$')) return singleQuoted;
  const inOtherQuotes = [...(text.includes('\\t') ? [] : [`"${escaped}"`]), `\`${text}\``];
  const quoted = /['\n]/.test(text) ? [...inOtherQuotes, ...singleQuoted] : [...singleQuoted, ...inOtherQuotes];
  return /^[\w.,:/@+=-]*$/.test(text) || text.endsWith('\\') ? [text, ...quoted] : quoted;
}

/** The file with the first spelling that reads back as `text`, changes no other value, and adds no warning. */
function withValue(file: EditableFile, name: string, text: string, spellings: string[], key?: FileKey): EditableFile {
  const assignment = file.assignments.get(name);
  const editFor = (spelling: string): Edit =>
    assignment
      ? { start: assignment.start, end: assignment.end, text: spelling }
      : file.appending(`${name}=${spelling}`);
  const values = file.values().set(name, text);
  if (key?.addition) values.set(key.addition.variable, key.addition.text);
  const candidates = spellings
    .map((spelling) => file.with([...(key?.addition ? [key.addition.edit] : []), editFor(spelling)]))
    .filter((edited) => edited.holds(values));
  const [best] = candidates.toSorted((a, b) => a.warnings.length - b.warnings.length);
  const problem = 'cannot be written so that it reads back the same';
  const hint = key
    ? 'Is a closing quote missing in the file?'
    : 'Its quotes or backslashes do not fit a .env file. An encrypted value can hold any text';
  return best ?? refuse({ code: 'invalid', file: file.path, line: assignment?.line, variable: name, problem, hint });
}

/** Checks the value among the file's others, which an option such as `keyAlias` may read. */
function checkValue(text: string, file: EditableFile, { name, schema, environment, onWarning }: SetOptions): Verdict {
  // The variable's other names are left out, or the schema might read one of those and not the new value.
  const own = schema?.variables.filter((info) => namesOf(info).includes(name)) ?? [];
  const declared = new Set(schema?.variables.map(({ variable }) => variable));
  const isOtherName = (each: string): boolean =>
    own.some((info) => namesOf(info).includes(each) || (!declared.has(each) && isNameOf(info, each)));
  const others = [...Object.entries(environment.toObject()), ...file.values()].filter(([each]) => !isOtherName(each));
  const warnOfValue: OnWarning = (issue) => issue.variable === name && onWarning(issue);
  return checkValues({ ...Object.fromEntries(others), [name]: text }, schema, warnOfValue)(name);
}

/** Checks a value and writes it. It is encrypted if the old value was, or if it is secret and the file has a key. */
export function setVariable(text: string, options: SetOptions): SetResult {
  const { file: path, name, environment, onWarning } = options;
  const file = EditableFile.read(path, { optional: true });
  checkEditable(file);
  const { isSecret, issues } = checkValue(text, file, options);
  if (issues.length > 0) throw new ValidationError(issues);
  file.warnings.forEach(onWarning);

  const values = file.values();
  const hasKey = [...values].some(([each, value]) => each.startsWith('DOTENV_PUBLIC_KEY') && value !== '');
  if (!(isSecret && hasKey) && !ciphertextFormat(values.get(name) ?? '')) {
    replaceFile(file, withValue(file, name, text, spellingsOf(text)));
    const problem = 'is secret, and was written as plain text because the file has no public key';
    if (isSecret)
      onWarning(
        createIssue({
          code: 'file-suspicious',
          file: path,
          variable: name,
          problem,
          hint: 'Run `envish encrypt` before you commit it',
        }),
      );
    return { isEncrypted: false };
  }
  const key = chooseKey(file, environment, onWarning);
  const ciphertext = key.encrypt(text);
  // Both tools expand a value after they decrypt it, unless its ciphertext is in single quotes.
  const mark = text.includes('$') ? "'" : '"';
  const edited = withValue(file, name, ciphertext, [mark + ciphertext + mark], key);
  const changes = saveKey(key, path);
  replaceFile(file, edited);
  return { ...changes, isEncrypted: true };
}
