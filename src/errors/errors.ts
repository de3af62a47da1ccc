import { createIssue, type Issue, type IssueFacts } from './issues.js';
import { formatIssues } from './report.js';

/** For a `ValidationError` that reports one other error, that error. */
const reportedErrors = new WeakMap<object, EnvError>();

/** The base of every error that envish throws. */
export class EnvError extends Error {
  /** The problems, as plain data that is safe to log. */
  declare readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[], message = issues.map((issue) => issue.message).join('\n')) {
    super(message);
    // The issues are not enumerable, or an uncaught error would print everything twice.
    Object.defineProperty(this, 'issues', { value: Object.freeze([...issues]) });
  }

  /** @internal Programs catch a `SourceError` from `load()` for a missing file, so its report is an instance of both. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return super[Symbol.hasInstance](value) || super[Symbol.hasInstance](reportedErrors.get(value as object));
  }

  toJSON(): { name: string; message: string; issues: readonly Issue[] } {
    return { name: this.name, message: this.message, issues: this.issues };
  }
}

/** A variable that must be set is not. */
export class MissingVariableError extends EnvError {}

/** A variable's text is not a value of its type. */
export class InvalidValueError extends EnvError {}

/** A value has the right type, but `fromSet` or `validatedBy` refuses it. */
export class ValueNotAllowedError extends EnvError {}

/** A file is missing, unreadable, malformed or too large, or a value is still encrypted. The issue's `code` says which. */
export class SourceError extends EnvError {}

/** The program is wrong, not its environment: an unknown option, a default of the wrong type. */
export class DefinitionError extends EnvError {}

/** Every problem that a boot-time check found. */
export class ValidationError extends EnvError {
  constructor(issues: readonly Issue[]) {
    super(issues, formatIssues(issues));
  }
}

const FAMILY = {
  EnvError,
  MissingVariableError,
  InvalidValueError,
  ValueNotAllowedError,
  SourceError,
  DefinitionError,
  ValidationError,
};

// Each name is set from its key, because a minifier renames classes.
for (const [name, { prototype }] of Object.entries(FAMILY)) {
  Object.defineProperty(prototype, 'name', { value: name, writable: true, configurable: true });
}

export function errorFor(issue: Issue): EnvError {
  switch (issue.code) {
    case 'missing':
      return new MissingVariableError([issue]);
    case 'invalid':
      return new InvalidValueError([issue]);
    case 'not-allowed':
      return new ValueNotAllowedError([issue]);
    case 'definition':
      return new DefinitionError([issue]);
    default:
      return new SourceError([issue]);
  }
}

/** The report of an error that stopped a load before it reached the variables, such as a missing .env file. */
export function reportOf(error: EnvError): ValidationError {
  const report = new ValidationError(error.issues);
  reportedErrors.set(report, error);
  return report;
}

export function fail(facts: IssueFacts): never {
  throw errorFor(createIssue(facts));
}

/** With a `variable`, `problem` continues a sentence that starts with its name. */
export function failDefinition(problem: string, variable?: string): never {
  return fail({ code: 'definition', variable, problem });
}
