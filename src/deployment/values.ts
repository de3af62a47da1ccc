import { describeLimit, fileFailure, type FilePlace, MAX_VALUE_BYTES } from '../internal.js';
import { isWarning, type Note, Notes } from './notes.js';

/** What a file makes of one variable. With neither `text` nor `unknown`, the file leaves it unset. */
export interface Value {
  readonly text?: string;
  /** Why the text cannot be seen. */
  readonly unknown?: string;
  readonly place?: FilePlace;
  readonly secret?: boolean;
  /** The variables that went into the text. */
  readonly parts?: readonly (readonly [string, Value | undefined])[];
  readonly notes?: readonly Note[];
  /** It takes the place of the hint in the schema's issue. */
  readonly hint?: string;
  /** Nobody wrote the variable: Kubernetes sets it for a Service. */
  readonly link?: boolean;
  /** It comes from `--assume`, so no line is to blame for it. */
  readonly assumed?: boolean;
  /** Its name may be a piece of a secret that was wrapped over several lines. */
  readonly oddName?: boolean;
}

export type Lookup = (name: string) => Value | undefined;

/** A value that the platform never gets to set, so that the schema has nothing to add. */
export const REFUSED = { unknown: 'the platform refuses it' } as const;

/** Builds a value from literal text and other variables. What holds for a part holds for the whole. */
export class ValueBuilder {
  #text = '';
  #unknown: string | undefined;
  readonly #parts: [string, Value | undefined][] = [];
  readonly #notes = new Notes();

  constructor(readonly place: FilePlace) {}

  addText(text: string): void {
    this.#text += text;
    if (this.#text.length <= MAX_VALUE_BYTES) return;
    const cause = `has a value that grows past ${describeLimit(MAX_VALUE_BYTES)}`;
    fileFailure(this.place.file)('file-too-large', cause, this.place.line);
  }

  addVariable(name: string, value: Value | undefined): void {
    this.#parts.push([name, value]);
    if (value?.unknown !== undefined) this.#unknown ??= `it is built from ${name}`;
    value?.notes?.forEach((note) => this.addNote(note));
    this.addText(value?.text ?? '');
  }

  addNote(note: Note): void {
    if (!isWarning(note)) this.#unknown = REFUSED.unknown;
    this.#notes.add(note);
  }

  build(): Value {
    const known = this.#unknown === undefined ? { text: this.#text } : { unknown: this.#unknown };
    return { ...known, place: this.place, parts: this.#parts, notes: this.#notes.toArray() };
  }
}

/** The names of all the variables that went into a value, and whether any of their values is marked secret. */
export function ancestryOf(value: Value | undefined): { names: string[]; secret: boolean } {
  const names = new Set<string>();
  const reached = new Set([value]);
  let secret = false;
  for (const each of reached) {
    secret ||= each?.secret === true;
    for (const [name, part] of each?.parts ?? []) {
      names.add(name);
      reached.add(part);
    }
  }
  return { names: [...names], secret };
}
