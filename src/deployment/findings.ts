import { fileFailure, type FilePlace, type IssueFacts } from '../internal.js';

/** Something that a platform refuses or silently changes. `problem` follows a variable's name, or "This line". */
export interface Finding extends IssueFacts {
  /** Wording that reveals some of the value. It is used only if the value is no secret. */
  readonly revealing?: Partial<IssueFacts>;
  /** The value ends in a newline, which the schema reports too if the variable is a string. */
  readonly isFinalNewline?: boolean;
}

/** Keeps a report in proportion to the input, when many workloads share one bad file. */
export const MAX_FINDINGS = 50;

export function placeOf({ file, line }: FilePlace): FilePlace {
  return { file, line };
}

/** Stops the check, for a file that cannot be read any further. */
export function failAt({ file, line }: FilePlace, cause: string): never {
  return fileFailure(file)('file-malformed', cause, line);
}

export function refusal(place: FilePlace, problem: string, hint?: Finding['hint']): Finding {
  return { code: 'invalid', problem, hint, ...placeOf(place) };
}

export function warning(place: FilePlace, problem: string, hint?: Finding['hint']): Finding {
  return { code: 'file-suspicious', problem, hint, ...placeOf(place) };
}

export function isWarning({ code }: Finding): boolean {
  return code === 'suspicious' || code === 'file-suspicious';
}

/** For a tool that takes text literally, where a shell would have taken the quotes off. */
export function keptQuotesWarning(text: string, place: FilePlace, tool: string): Finding[] {
  const quoted = text.length > 1 && /^["']/.test(text) && text.indexOf(text.charAt(0), 1) === text.length - 1;
  return quoted ? [warning(place, `is in quotes, which ${tool} keeps as part of the value`, 'Take them off')] : [];
}

/** A set that holds at most MAX_FINDINGS warnings, and as many refusals. */
export class Findings {
  readonly #warnings = new Set<Finding>();
  readonly #refusals = new Set<Finding>();

  add(finding: Finding): void {
    const kept = isWarning(finding) ? this.#warnings : this.#refusals;
    if (kept.size < MAX_FINDINGS) kept.add(finding);
  }

  addAll(findings: readonly Finding[] = []): void {
    for (const finding of findings) this.add(finding);
  }

  addRefusals(findings: readonly Finding[] = []): void {
    this.addAll(findings.filter((finding) => !isWarning(finding)));
  }

  toArray(): Finding[] {
    return [...this.#refusals, ...this.#warnings];
  }
}
