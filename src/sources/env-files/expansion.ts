// Replaces the references in the values of .env files.
import { SourceError } from '../../errors/errors.js';
import { createIssue, type IssueCode } from '../../errors/issues.js';
import { isSecretName } from '../../secrecy/secrecy.js';
import { describeLimit, exceeds, MAX_FILE_BYTES, MAX_VALUE_BYTES } from '../../support/limits.js';
import type { Source } from '../source.js';
import type { EnvFileEntry } from './read.js';
import type { Warn } from './syntax.js';
import { parseTemplate, type Reference, type Template } from './template.js';

/** A variable's text after expansion, and the variables that it refers to. */
export interface Expanded {
  readonly name: string;
  readonly text: string | undefined;
  readonly inputs: ReadonlySet<Expanded>;
  /** Absent for a variable of the environment. */
  readonly entry?: EnvFileEntry;
}

/** A generator that yields each entry that must be expanded first. Recursion would overflow on a long chain. */
type Steps<Result> = Generator<EnvFileEntry, Result, void>;

/** The entry that a reference to `name` reads, when it stands in the entry `from`. */
type EntryOf = (name: string, from: EnvFileEntry) => EnvFileEntry | undefined;

const HOW_TO_ESCAPE = 'To keep a $ as text, write \\$ or put the value in single quotes';
const MAX_NAMES_OF_CYCLE = 10;

export function canExpand({ isLiteral, text }: EnvFileEntry): boolean {
  return !isLiteral && text.includes('$');
}

/** The variables that went into a value, directly or not. */
export function allInputsOf({ inputs }: Expanded): Expanded[] {
  const reached = new Set(inputs);
  // Iterating a Set also visits the members that are added meanwhile.
  for (const value of reached) value.inputs.forEach((input) => reached.add(input));
  return [...reached];
}

function refuse({ variable, place }: EnvFileEntry, code: IssueCode, problem: string, hint?: string): never {
  throw new SourceError([createIssue({ code, ...place, variable, problem, hint })]);
}

function refuseLongValue(entry: EnvFileEntry): never {
  return refuse(entry, 'file-too-large', `expands past ${describeLimit(MAX_VALUE_BYTES)}`);
}

/** `cycle` starts with `entry`. */
function refuseCycle(entry: EnvFileEntry, cycle: readonly EnvFileEntry[]): never {
  const { variable } = entry;
  const names = cycle.slice(0, MAX_NAMES_OF_CYCLE).map((each) => each.variable);
  const path = [...names, ...(cycle.length > names.length ? ['…'] : []), variable].join(' → ');
  const hint = `Neither the environment nor an earlier file sets it. If it may be unset, write \${${variable}:-}`;
  return refuse(entry, 'file-malformed', `is in a cycle of references: ${path}`, cycle.length > 1 ? undefined : hint);
}

function looksLikeName(text: string): boolean {
  return /^[A-Z][A-Z\d_]+$/.test(text);
}

function holdsSecret({ variable, isDecrypted }: EnvFileEntry): boolean {
  return isDecrypted === true || isSecretName(variable);
}

/** Whether a message may show a reference's name. In a secret, what looks like a reference may be a piece of it. */
function canShow(entry: EnvFileEntry, name: string): boolean {
  return !holdsSecret(entry) || (looksLikeName(name) && !entry.isDecrypted);
}

/** The message of `${NAME:?message}` is not expanded, so that it cannot show a value. */
function refuseUnset(entry: EnvFileEntry, { name, operandText }: Reference, isEmpty: boolean): never {
  const [subject, hint] = canShow(entry, name) ? [name, operandText] : ['a variable', HOW_TO_ESCAPE];
  return refuse(entry, 'missing', `needs ${subject}, which is ${isEmpty ? 'empty' : 'not set'}`, hint);
}

function warnOfUnset(entry: EnvFileEntry, { name, isBare }: Reference, warn: Warn): void {
  const { variable, place } = entry;
  if (!isBare) {
    const [subject, spelling] = canShow(entry, name) ? [name, name] : ['a variable', 'NAME'];
    const hint = `It is read as empty. If that is meant, write \${${spelling}:-}`;
    warn({ ...place, variable, problem: `refers to ${subject}, which is not set`, hint });
  } else if (looksLikeName(name) && !holdsSecret(entry)) {
    // The warning leaves out the name, because it may be the end of a password in a URL.
    const problem = 'has a $NAME that is not set, and so stays as text';
    warn({ ...place, variable, problem, hint: `Set that variable. ${HOW_TO_ESCAPE}` });
  }
}

/** `\$` is misread in two places: a Windows path means the backslash, and single quotes keep it. */
export function warnOfEscape({ variable, place, text, isLiteral }: EnvFileEntry, warn: Warn): void {
  if (!text.includes('\\$') || isLiteral === /^[A-Za-z]:\\/.test(text)) return;
  const [problem, hint] = isLiteral
    ? ['has \\$ in single quotes, which keep the backslash', 'Remove it. If it is meant, write \\\\$ in double quotes']
    : ['is a path that loses the backslash of \\$', 'Write / before a reference, or put the value in single quotes'];
  warn({ ...place, variable, problem, hint });
}

/** Expands each entry once, against the environment as it is at one moment. */
export class Expansion {
  readonly #entryOf: EntryOf;
  readonly #environment: Pick<Source, 'get'>;
  readonly #warn: Warn;
  readonly #expanded = new Map<EnvFileEntry, Expanded>();
  readonly #fromEnvironment = new Map<string, Expanded>();
  #totalLength = 0;

  constructor(entryOf: EntryOf, environment: Pick<Source, 'get'>, warn: Warn) {
    this.#entryOf = entryOf;
    this.#environment = environment;
    this.#warn = warn;
  }

  /** Whether a variable that was read from the environment has changed since. */
  get isStale(): boolean {
    for (const { name, text } of this.#fromEnvironment.values()) if (this.#environment.get(name) !== text) return true;
    return false;
  }

  expand(wanted: EnvFileEntry): Expanded {
    const inProgress = new Map<EnvFileEntry, Steps<Expanded>>();
    for (const stack = [wanted]; !this.#expanded.has(wanted);) {
      const entry = stack.at(-1)!;
      if (!inProgress.has(entry)) inProgress.set(entry, this.#expandEntry(entry));
      const step = inProgress.get(entry)!.next();
      if (step.done) this.#expanded.set(stack.pop()!, step.value);
      else if (inProgress.has(step.value)) refuseCycle(step.value, stack.slice(stack.indexOf(step.value)));
      else stack.push(step.value);
    }
    return this.#expanded.get(wanted)!;
  }

  *#expandEntry(entry: EnvFileEntry): Steps<Expanded> {
    const inputs = new Set<Expanded>();
    let { text } = entry;
    if (canExpand(entry)) {
      if (text.length > MAX_VALUE_BYTES) refuseLongValue(entry);
      const template = parseTemplate(text, (problem) => refuse(entry, 'file-malformed', problem, HOW_TO_ESCAPE));
      text = yield* this.#fill(template, entry, inputs);
      if (exceeds(text, MAX_VALUE_BYTES)) refuseLongValue(entry);
      if ((this.#totalLength += text.length) > MAX_FILE_BYTES) {
        refuse(entry, 'file-too-large', `takes the expanded values, together, past ${describeLimit(MAX_FILE_BYTES)}`);
      }
    }
    return { name: entry.variable, text, inputs, entry };
  }

  *#fill(template: Template, entry: EnvFileEntry, inputs: Set<Expanded>): Steps<string> {
    let text = '';
    for (const part of template) {
      text += typeof part === 'string' ? part : yield* this.#substitute(part, entry, inputs);
      if (text.length > MAX_VALUE_BYTES) refuseLongValue(entry);
    }
    return text;
  }

  *#substitute(reference: Reference, entry: EnvFileEntry, inputs: Set<Expanded>): Steps<string> {
    const { name, isBare, emptyIsUnset, operator, operand = [] } = reference;
    const value = yield* this.#lookUp(name, entry);
    const text = emptyIsUnset ? value.text || undefined : value.text;
    if (operator === '+') return text === undefined ? '' : yield* this.#fill(operand, entry, inputs);
    // The default in ${DB_PASSWORD:-x} stands for that variable, so it is as secret as the variable.
    if (text !== undefined || operator === '-') inputs.add(value);
    if (text !== undefined) return text;
    if (operator === '-') return yield* this.#fill(operand, entry, inputs);
    if (operator === '?') refuseUnset(entry, reference, value.text === '');
    if (!isBare && name === entry.variable) refuseCycle(entry, [entry]);
    warnOfUnset(entry, reference, this.#warn);
    return isBare ? `$${name}` : '';
  }

  *#lookUp(name: string, from: EnvFileEntry): Steps<Expanded> {
    const outer = this.#fromEnvironment.get(name) ?? { name, text: this.#environment.get(name), inputs: new Set() };
    this.#fromEnvironment.set(name, outer);
    if (outer.text !== undefined) return outer;
    const entry = this.#entryOf(name, from);
    if (!entry) return outer;
    if (!this.#expanded.has(entry)) yield entry;
    return this.#expanded.get(entry)!;
  }
}
