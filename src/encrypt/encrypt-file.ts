import {
  type Assignment,
  ciphertextFormat,
  didYouMean,
  findAssignments,
  holdsCredentials,
  type IssueFacts,
  valueOfAssignment,
  withEarlier,
} from '../internal.js';
import { checkValues } from './declarations.js';
import { type Edit, EditableFile, type EditOptions, refuse } from './editable-file.js';
import { checkEditable, chooseKey, isKeyName, type KeyChanges, saveKey } from './keys.js';
import { replaceFile } from './write.js';

export interface EncryptOptions extends EditOptions {
  /** The variables to encrypt. With none, the secret ones are. */
  readonly names: readonly string[];
}

export interface EncryptResult extends KeyChanges {
  readonly encrypted: readonly string[];
  /** The variables whose values stay readable. */
  readonly plain: readonly string[];
}

function needsEncrypting(text: string): boolean {
  return text !== '' && ciphertextFormat(text) === undefined;
}

/** Gives a test for whether an assignment is one to encrypt. */
function chooseAssignments(
  file: EditableFile,
  { names, schema, environment }: EncryptOptions,
): (name: string, text: string) => boolean {
  for (const variable of names) {
    if (isKeyName(variable))
      refuse({ code: 'invalid', file: file.path, variable, problem: 'is a key, and cannot be encrypted' });
    if (file.assignments.has(variable)) continue;
    const hint = didYouMean(variable, file.assignments.keys()).trim();
    refuse({ code: 'missing', file: file.path, variable, problem: 'is not in this file', hint });
  }
  const named = new Set(names);
  if (named.size > 0) return (name) => named.has(name);
  const values = file.values();
  const verdictOf = checkValues({ ...environment.toObject(), ...Object.fromEntries(values) }, schema);
  // The schema has seen only the last value of each name. An overridden one is still in the file for anyone to read.
  const wasSecret = (name: string, text: string): boolean => text !== values.get(name) && holdsCredentials(text);
  return (name, text) => !isKeyName(name) && (verdictOf(name).isSecret || wasSecret(name, text));
}

/** If a `#`, a quote or a line end cuts a value short, the rest of the secret would stay in the file as plain text. */
function refuseMisreadValues({ text, path }: EditableFile, targets: readonly Assignment[]): void {
  const warnings = new Map<number | undefined, Omit<IssueFacts, 'code'>>();
  findAssignments(
    text,
    path,
    (facts) => warnings.set(facts.line, facts),
    () => undefined,
  );
  for (const { variable, line } of targets) {
    const next = warnings.get(line + 1);
    const continues = next &&
      next.variable === undefined && {
        file: path,
        line,
        variable,
        problem: 'seems to go on in the next line',
        hint: 'Put the value in quotes',
      };
    const warning = warnings.get(line) ?? continues;
    if (warning) refuse({ code: 'file-malformed', ...warning, hint: [warning.hint, 'Nothing was encrypted'].flat() });
  }
}

/** The value's quotes stay, because they say whether its references are expanded. */
function editFor(text: string, { start, end }: Assignment, ciphertext: string): Edit {
  const quotes = /["'`]/.test(text.charAt(start)) && text[end - 1] === text[start] ? 1 : 0;
  return { start: start + quotes, end: end - quotes, text: ciphertext };
}

/** Encrypts values of a .env file in place. It throws before it changes the file, or else changes all of them. */
export function encryptFile(options: EncryptOptions): EncryptResult {
  const file = EditableFile.read(options.file);
  checkEditable(file);
  const isChosen = chooseAssignments(file, options);
  const values = file.values();
  const targets = [...file.assignments.values()].flatMap(withEarlier).filter((assignment) => {
    const text = valueOfAssignment(file.text, assignment);
    return needsEncrypting(text) && isChosen(assignment.variable, text);
  });
  refuseMisreadValues(file, targets);
  file.warnings.forEach(options.onWarning);
  const plainNames = (): string[] =>
    [...values].flatMap(([name, text]) => (needsEncrypting(text) && !name.startsWith('DOTENV_PUBLIC_KEY') ? name : []));
  if (targets.length === 0) return { encrypted: [], plain: plainNames() };

  const key = chooseKey(file, options.environment, options.onWarning);
  const edits = targets.map((assignment) => {
    const { variable, line } = assignment;
    const text = valueOfAssignment(file.text, assignment);
    const ciphertext = key.encrypt(text);
    if (assignment === file.assignments.get(variable)) {
      if (values.get(variable) !== text)
        refuse({ code: 'file-malformed', file: file.path, line, variable, problem: 'is not set by this line' });
      values.set(variable, ciphertext);
    }
    return editFor(file.text, assignment, ciphertext);
  });
  if (key.addition) values.set(key.addition.variable, key.addition.text);
  const edited = file.with(key.addition ? [key.addition.edit, ...edits] : edits);
  if (!edited.holds(values)) {
    const hint = 'Is a closing quote missing? Nothing was encrypted';
    refuse({
      code: 'file-malformed',
      file: file.path,
      problem: 'Encrypting would change how other lines are read',
      hint,
    });
  }
  const changes = saveKey(key, file.path);
  replaceFile(file, edited);
  return { ...changes, encrypted: [...new Set(targets.map(({ variable }) => variable))], plain: plainNames() };
}
