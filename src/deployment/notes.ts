import type { Issue } from '../index.js';
import { createIssue, type FilePlace, type IssueFacts } from '../internal.js';

/** Something that a platform refuses or silently changes. `problem` follows a variable's name, or "This line". */
export interface Note extends IssueFacts {
  /** Wording that gives away some of the text, for use when that is no secret. */
  readonly open?: Partial<IssueFacts>;
}

/** Keeps a report in proportion to the input, when many workloads share one bad file. */
const MAX_NOTES = 50;

export const NEWLINE_PROBLEM = 'ends in a newline, once its base64 is decoded';

export function placeOf({ file, line }: FilePlace): FilePlace {
  return { file, line };
}

export function refusal(place: FilePlace, problem: string, hint?: string): Note {
  return { code: 'invalid', problem, hint, ...placeOf(place) };
}

export function warning(place: FilePlace, problem: string, hint?: string): Note {
  return { code: 'file-suspicious', problem, hint, ...placeOf(place) };
}

export function isWarning({ code }: Note): boolean {
  return code.endsWith('suspicious');
}

/** With a sentence added to its hint. */
export function withRemark(issue: Issue, remark: string): Issue {
  const lead = issue.hint === undefined ? '' : issue.hint.replace(/[^.?]$/, '$&.') + ' ';
  return createIssue({ ...issue, hint: lead + remark });
}

/** For text that is taken to the letter, where a shell would have taken the quotes off. */
export function keptQuotes(text: string, place: FilePlace, tool: string): Note[] {
  const quoted = text.length > 1 && /^["']/.test(text) && text.indexOf(text.charAt(0), 1) === text.length - 1;
  return quoted ? [warning(place, `is in quotes, which ${tool} keeps as part of the value`, 'Take them off')] : [];
}

export function keptComment(place: FilePlace, tool: string): Note {
  return warning(place, `has a # that ${tool} keeps in the value`, 'Put a comment on a line of its own');
}

/** A set that keeps only so many warnings, and so many refusals. */
export class Notes {
  readonly #warnings = new Set<Note>();
  readonly #refusals = new Set<Note>();

  add(note: Note): void {
    const kept = isWarning(note) ? this.#warnings : this.#refusals;
    if (kept.size < MAX_NOTES) kept.add(note);
  }

  addRefusals(notes: readonly Note[] = []): void {
    for (const note of notes) if (!isWarning(note)) this.add(note);
  }

  toArray(): Note[] {
    return [...this.#refusals, ...this.#warnings];
  }
}
