import { countOf } from '../support/wording.js';
import { type Issue, locationOf } from './issues.js';

const MAX_NAME_COLUMN = 32;
const LABEL_COLUMN = 'expected  '.length;

function formatEntry(issue: Issue, nameColumn: number): string {
  if (issue.variable === undefined) return `  ${issue.message}`;
  const indent = ' '.repeat(nameColumn + 4);
  const details = Object.entries({
    expected: issue.expected,
    got: issue.received,
    from: locationOf(issue),
    about: issue.description?.replace(/\n(?=.)/g, `\n${indent}${' '.repeat(LABEL_COLUMN)}`),
    example: issue.example,
    hint: issue.hint,
  });
  const lines = details.flatMap(([label, text]) => (text ? [`${indent}${label.padEnd(LABEL_COLUMN)}${text}`] : []));
  return [`  ${issue.variable.padEnd(nameColumn)}  ${issue.problem}`, ...lines].join('\n');
}

/**
 * Writes issues as the report that a `ValidationError` has: a heading, then one aligned entry for each issue.
 *
 * @example
 * const { ok, issues } = defineSchema({ PORT: 'port' }).check();
 * if (!ok) console.error(formatIssues(issues));
 */
export function formatIssues(issues: readonly Issue[]): string {
  const longestName = issues.reduce((longest, issue) => Math.max(longest, issue.variable?.length ?? 0), 0);
  const entries = issues.map((issue) => formatEntry(issue, Math.min(longestName, MAX_NAME_COLUMN)));
  return `${[`${countOf(issues.length, 'problem')} in the configuration`, ...entries].join('\n\n')}\n`;
}
