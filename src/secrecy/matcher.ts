import { Automaton, type Cursor, type Hit } from './aho-corasick.js';
import { formsOf } from './escaped-forms.js';
import { secretsIn } from './secret-parts.js';
import { REDACTED, type Secrecy } from './secrecy.js';

/** A shorter secret is not looked for: it would be found in ordinary words and numbers. */
export const MIN_SECRET_LENGTH = 6;

/** A variable that is secret or may hold a secret, such as a URL's password. */
export interface Candidate {
  readonly name: string;
  /** Its text, or its value. */
  readonly text: unknown;
  readonly secrecy: Secrecy;
}

/** A variable that is not `secret` as a whole is still searched for credentials. */
export function candidateOf({ name, text, secret }: { name: string; text: unknown; secret: boolean }): Candidate {
  return { name, text, secrecy: secret ? 'secret' : 'auto' };
}

export interface Masker {
  /** The masked text so far, less an end that could be the start of a secret. */
  write(chunk: string): string;
  /** What was held back. */
  end(): string;
}

interface MatcherOptions {
  /** The patterns to look for, for each form of a secret. To search bytes, read both them and these as Latin-1. */
  readonly encode?: (form: string) => string[];
  /** Whether a secret, or a part of one, is not to be looked for. */
  readonly skip?: (secret: string) => boolean;
}

type Stretch = readonly [start: number, end: number, pattern: string];

/** Joins hits that overlap into the stretches to hide. */
function addStretches(stretches: Stretch[], hits: readonly Hit[]): Stretch[] {
  for (const hit of hits) {
    let { start } = hit;
    while (start < (stretches.at(-1)?.[1] ?? 0)) start = Math.min(start, stretches.pop()![0]);
    stretches.push([start, hit.end, hit.pattern]);
  }
  return stretches;
}

/** Finds the secrets of some variables in text, in all their encoded forms, in time linear in the text. */
export class Matcher {
  /** The variables that have a secret to look for. */
  readonly names = new Set<string>();
  /** The variables that have a secret, or a part of one, that is too short to look for. */
  readonly tooShort = new Set<string>();
  readonly #namesByForm = new Map<string, Set<string>>();
  readonly #automaton: Automaton;

  constructor(variables: Iterable<Candidate>, { encode = (form) => [form], skip }: MatcherOptions = {}) {
    for (const { name, text, secrecy } of variables) {
      const parts = secretsIn(text, secrecy);
      if (parts.some((part) => part.length < MIN_SECRET_LENGTH)) this.tooShort.add(name);
      const forms = formsOf(parts.filter((part) => part.length >= MIN_SECRET_LENGTH && !skip?.(part)));
      for (const form of forms.flatMap((each) => encode(each))) this.#add(name, form);
    }
    this.#automaton = new Automaton([...this.#namesByForm.keys()]);
  }

  #add(name: string, form: string): void {
    // A URL drops some characters, and so may make a form that is shorter than its text.
    if (form.length < MIN_SECRET_LENGTH) return;
    this.names.add(name);
    this.#namesByForm.set(form, (this.#namesByForm.get(form) ?? new Set<string>()).add(name));
  }

  /** To search a stream, give each chunk with the same cursor, which starts as `{ offset: 0, node: 0 }`. */
  search(text: string, cursor?: Cursor): Hit[] {
    return this.#automaton.search(text, cursor);
  }

  /** The variables whose secret a hit is. */
  namesOf({ pattern }: Hit): ReadonlySet<string> {
    return this.#namesByForm.get(pattern)!;
  }

  mask(text: string, hits = this.search(text)): string {
    let [output, done] = ['', 0];
    for (const [start, end] of addStretches([], hits)) {
      output += text.slice(done, start) + REDACTED;
      done = end;
    }
    return output + text.slice(done);
  }

  /** Masks one stream. The result is the same however the stream is cut into chunks. */
  masker(replacementFor: (pattern: string) => string): Masker {
    const cursor = { offset: 0, node: 0 };
    const stretches: Stretch[] = [];
    let held = '';
    let done = 0;

    /** Gives out the text before `limit`. A stretch that passes the limit may still grow, and so is kept. */
    function release(limit: number): string {
      const base = cursor.offset - held.length;
      let output = '';
      let closed = 0;
      for (const [start, end, pattern] of stretches) {
        if (start >= limit) break;
        if (start >= done) output += held.slice(done - base, start - base) + replacementFor(pattern);
        done = Math.min(end, limit);
        if (end <= limit) closed++;
      }
      stretches.splice(0, closed);
      output += held.slice(done - base, limit - base);
      held = held.slice(limit - base);
      done = limit;
      return output;
    }

    return {
      write: (chunk) => {
        held += chunk;
        addStretches(stretches, this.search(chunk, cursor));
        return release(cursor.offset - this.#automaton.pending(cursor));
      },
      end: () => release(cursor.offset),
    };
  }
}
