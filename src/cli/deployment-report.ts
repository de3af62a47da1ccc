// Prints the result of check:compose and check:kubernetes, as text, JSON or GitHub's workflow commands.
import type { ContainerReport, DeploymentReport } from '../deployment/index.js';
import { formatIssues, type Issue } from '../index.js';
import { countOf, escapeControls, type FilePlace, locationOf, quote } from '../internal.js';
import { STDIN } from '../project/index.js';
import { EXIT_BAD_CONFIG, EXIT_USAGE } from './exit.js';
import { paint, print, printError, printJson, printWarning } from './output.js';

export interface ReportFlags {
  readonly quiet?: boolean;
  readonly strict?: boolean;
  readonly json?: boolean;
  readonly format?: 'text' | 'json' | 'github';
}

type Result = ContainerReport & { readonly ok: boolean };

const MAX_LISTED = 50;
const MAX_NAMED = 4;

export function printIssues(issues: readonly Issue[], lead = ''): void {
  const [heading = '', ...rest] = formatIssues(issues).split('\n');
  const lines = rest.map((line) =>
    line.replace(/(?<=^ {2})\S+(?= {2})/, (name) => paint(process.stderr, 'bold', name)),
  );
  process.stderr.write([paint(process.stderr, 'red', lead + heading), ...lines].join('\n'));
}

export function strictFailure(warnings: readonly Issue[]): string {
  return `${countOf(warnings.length, 'warning')}, which --strict does not allow`;
}

export function coverageOf(checked: number, unknown: number): string {
  return `${countOf(checked, 'variable')} checked${unknown > 0 ? `, ${unknown} unknown and not checked` : ''}`;
}

/** A line for each variable, but one line for three or more that share a reason, such as a Secret in the cluster. */
export function unknownLines(unknown: ReadonlyMap<string, string>): string[] {
  const byReason = new Map<string, string[]>();
  for (const [name, reason] of unknown) (byReason.get(reason) ?? byReason.set(reason, []).get(reason)!).push(name);
  return [...byReason].flatMap(([reason, names]) => {
    const shown =
      names.length > MAX_NAMED ? [...names.slice(0, MAX_NAMED - 1), `${names.length - MAX_NAMED + 1} more`] : names;
    const subjects = names.length < 3 ? names : [`Each of ${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`];
    return subjects.map((subject) => escapeControls(`  ${subject} is unknown: ${reason}`));
  });
}

/** A CI runner takes a line that starts with `::` for a command, so such a name is quoted. */
function printableName(name: string): string {
  return /^\s*::/.test(name) ? quote(name) : escapeControls(name);
}

function printText({ name, place, ok, issues, warnings, unknown, checked }: Result): void {
  const title = printableName(name) + (name === place.file ? '' : escapeControls(` (${locationOf(place)})`));
  for (const { message } of warnings) printWarning({ message: `${name}: ${message}` });
  const lines = unknownLines(unknown);
  if (ok) {
    const summary = `${paint(process.stdout, 'green', 'ok:')} ${title}: ${coverageOf(checked, unknown.size)}`;
    return print([summary, ...lines].join('\n'));
  }
  if (issues.length > 0) printIssues(issues, `${title}: `);
  else process.stderr.write(`${title}: ${strictFailure(warnings)}\n`);
  process.stderr.write(`${lines.length > 0 ? `\n${lines.join('\n')}\n` : ''}\n`);
}

/** Prints a workflow command. Users' text is escaped, so that it can neither end the command nor start another. */
function annotate(level: string, title: string, { file, line }: Partial<FilePlace>, message: string): void {
  const escape = (text: string, special: RegExp): string => escapeControls(text).replace(special, encodeURIComponent);
  const place = file === undefined || file === STDIN ? {} : { file: file.replaceAll('\\', '/'), line };
  const properties = Object.entries({ ...place, title }).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escape(String(value), /[%:,]/g)}`,
  );
  print(`::${level} ${properties.join(',')}::${escape(message, /%/g)}`);
}

function printAnnotations({ name, place, ok, issues, warnings, unknown, checked }: Result): void {
  for (const warning of warnings) annotate('warning', name, warning, warning.message);
  for (const issue of issues) annotate('error', name, issue, issue.message);
  if (!ok && issues.length === 0) annotate('error', name, place, strictFailure(warnings));
  if (unknown.size === 0) return;
  annotate('notice', name, place, `${coverageOf(checked, unknown.size)}: ${[...unknown.keys()].join(', ')}`);
}

function jsonOf({ name, place, ok, issues, warnings, unknown }: Result): object {
  return { name, ...place, ok, issues, warnings, unknown: [...unknown.keys()] };
}

/** Gives the exit code. */
export function printDeploymentReport(report: DeploymentReport, { quiet, strict, json, format }: ReportFlags): number {
  if ('error' in report) {
    const { error, containers } = report;
    const lines = containers.slice(0, MAX_LISTED).map(({ name, image, isDisabled }) => {
      const details = [image, isDisabled && 'its profile is off'].filter(Boolean).join(', ');
      return `  ${printableName(name)}${details && ` (${escapeControls(details)})`}`;
    });
    if (containers.length > MAX_LISTED) lines.push(`  and ${containers.length - MAX_LISTED} more`);
    printError([error, ...lines].join('\n'));
    return EXIT_USAGE;
  }
  const results = report.reports.map((each) => ({
    ...each,
    ok: each.issues.length === 0 && !(strict && each.warnings.length > 0),
  }));
  const ok = results.every((result) => result.ok);
  if (json || format === 'json') printJson({ ok, targets: results.map(jsonOf) });
  else results.filter((result) => !quiet || !result.ok).forEach(format === 'github' ? printAnnotations : printText);
  if (format === 'github' && ok && !quiet) {
    const checked = results.reduce((sum, result) => sum + result.checked, 0);
    const unknown = results.reduce((sum, result) => sum + result.unknown.size, 0);
    print(`ok: ${coverageOf(checked, unknown)}`);
  }
  return ok ? 0 : EXIT_BAD_CONFIG;
}
