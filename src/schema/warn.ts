import { createIssue, type IssueFacts } from '../errors/issues.js';
import { warnOfIssue } from '../errors/warnings.js';
import type { Source } from '../sources/source.js';

export function warn(source: Source, facts: Omit<IssueFacts, 'code'>): void {
  (source.onWarning ?? warnOfIssue)(createIssue({ code: 'suspicious' as 'file-suspicious', ...facts }));
}
