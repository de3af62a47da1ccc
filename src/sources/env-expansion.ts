import { exceeds, MAX_FILE_BYTES, MAX_VALUE_BYTES } from '../support/limits.js';
import {
  refuseCycle,
  refuseLongTotal,
  refuseLongValue,
  refuseSyntax,
  refuseUnset,
  warnOfUnset,
} from './env-expansion-problems.js';
import type { EnvFileEntry } from './env-file-entries.js';
import type { WarnOfFile } from './env-file-warnings.js';
import { parseTemplate, type Reference, type Template } from './env-template.js';
import type { Source } from './source.js';

/** A variable's text, and the values that went straight into it. */
export interface Value {
  readonly name: string;
  readonly text: string | undefined;
  readonly inputs: ReadonlySet<Value>;
}

/** Work that yields each entry it needs first. Recursion would overflow the stack on a long chain of references. */
type Steps<Result> = Generator<EnvFileEntry, Result, void>;

export function canExpand({ isLiteral, text }: EnvFileEntry): boolean {
  return !isLiteral && text.includes('$');
}

/** The values of .env files under the environment `top`, as it is at one moment. Each is worked out once. */
export class Expansion {
  readonly #entries: ReadonlyMap<string, EnvFileEntry>;
  readonly #top: Source;
  readonly #warn: WarnOfFile;
  readonly #values = new Map<EnvFileEntry, Value>();
  readonly #valuesOfTop = new Map<string, Value>();
  #totalLength = 0;

  constructor(entries: ReadonlyMap<string, EnvFileEntry>, top: Source, warn: WarnOfFile) {
    this.#entries = entries;
    this.#top = top;
    this.#warn = warn;
  }

  /** Whether a variable that was read from the environment has changed since. */
  get isStale(): boolean {
    for (const { name, text } of this.#valuesOfTop.values()) if (this.#top.get(name) !== text) return true;
    return false;
  }

  valueOf(wanted: EnvFileEntry): Value {
    const underway = new Map<EnvFileEntry, Steps<Value>>();
    for (const stack = [wanted]; !this.#values.has(wanted);) {
      const entry = stack.at(-1)!;
      if (!underway.has(entry)) underway.set(entry, this.#build(entry));
      const step = underway.get(entry)!.next();
      if (step.done) this.#values.set(stack.pop()!, step.value);
      else if (underway.has(step.value)) refuseCycle(step.value, stack.slice(stack.indexOf(step.value)));
      else stack.push(step.value);
    }
    return this.#values.get(wanted)!;
  }

  *#build(entry: EnvFileEntry): Steps<Value> {
    const inputs = new Set<Value>();
    let { text } = entry;
    if (canExpand(entry)) {
      if (text.length > MAX_VALUE_BYTES) refuseLongValue(entry);
      const template = parseTemplate(text, (problem) => refuseSyntax(entry, problem));
      text = yield* this.#fill(template, entry, inputs);
      if (exceeds(text, MAX_VALUE_BYTES)) refuseLongValue(entry);
      if ((this.#totalLength += text.length) > MAX_FILE_BYTES) refuseLongTotal(entry);
    }
    return { name: entry.variable, text, inputs };
  }

  *#fill(template: Template, entry: EnvFileEntry, inputs: Set<Value>): Steps<string> {
    let text = '';
    for (const part of template) {
      text += typeof part === 'string' ? part : yield* this.#substitute(part, entry, inputs);
      if (text.length > MAX_VALUE_BYTES) refuseLongValue(entry);
    }
    return text;
  }

  *#substitute(reference: Reference, entry: EnvFileEntry, inputs: Set<Value>): Steps<string> {
    const { name, isBare, needsText, sign, word = [] } = reference;
    const value = yield* this.#lookUp(name, entry);
    const text = needsText ? value.text || undefined : value.text;
    if (sign === '+') return text === undefined ? '' : yield* this.#fill(word, entry, inputs);
    // The default of ${DB_PASSWORD:-x} stands for that variable, and is as secret.
    if (text !== undefined || sign === '-') inputs.add(value);
    if (text !== undefined) return text;
    if (sign === '-') return yield* this.#fill(word, entry, inputs);
    if (sign === '?') refuseUnset(entry, reference, value.text === '');
    if (!isBare && name === entry.variable) refuseCycle(entry, [entry]);
    warnOfUnset(entry, reference, this.#warn);
    return isBare ? `$${name}` : '';
  }

  /** The value that wins. An entry that names itself gets the one that it beats. */
  *#lookUp(name: string, from: EnvFileEntry): Steps<Value> {
    const ofTop = this.#valuesOfTop.get(name) ?? { name, text: this.#top.get(name), inputs: new Set() };
    this.#valuesOfTop.set(name, ofTop);
    const entry = name === from.variable ? from.beaten : this.#entries.get(name);
    if (ofTop.text !== undefined || !entry) return ofTop;
    if (!this.#values.has(entry)) yield entry;
    return this.#values.get(entry)!;
  }
}
