import { createIssue, type IssueFacts } from '../errors/issues.js';
import type { OnWarning } from './source.js';

/** A warning names a variable and a line, and never quotes the file: any line may hold a secret. */
export type WarnOfFile = (facts: Omit<IssueFacts, 'code'>) => void;

const MAX_WARNINGS = 100;

/** Passes each warning on once, up to a limit. */
export function warningsTo(onWarning: OnWarning): WarnOfFile {
  const given = new Set<string>();
  return (facts) => {
    if (given.size > MAX_WARNINGS) return;
    const { file, line } = facts;
    const told = given.size < MAX_WARNINGS ? facts : { file, line, problem: 'More warnings follow' };
    const warning = createIssue({ code: 'file-suspicious', ...told });
    if (given.has(warning.message)) return;
    given.add(warning.message);
    onWarning(warning);
  };
}
