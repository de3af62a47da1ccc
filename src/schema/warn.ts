import { createIssue, type IssueFacts } from '../errors/issues.js';
import { warnThrough } from '../errors/warnings.js';
import type { Source } from '../sources/source.js';

export function warn(source: Source, facts: Omit<IssueFacts, 'code'>): void {
  warnThrough(source, createIssue({ code: 'suspicious', ...facts }));
}
