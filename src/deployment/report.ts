import { formatIssues, type Issue } from '../index.js';
import { countOf, escapeControls, type FilePlace, locationOf } from '../internal.js';
import { STDIN } from '../project/index.js';
import { paint, print, printJson, printWarning } from '../cli/output.js';
import type { Judgement } from './judge.js';
import { titleOf } from './target.js';

export interface Verdict extends Judgement {
  readonly name: string;
  readonly place: FilePlace;
  readonly ok: boolean;
}

export interface ReportFlags {
  readonly quiet?: boolean;
  readonly json?: boolean;
  readonly format?: 'text' | 'json' | 'github';
}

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

export function unknownLines(unknown: Judgement['unknown']): string[] {
  return [...unknown].map(([name, reason]) => escapeControls(`  ${name} is unknown: ${reason}`));
}

function printText({ name, place, ok, issues, warnings, unknown, checked }: Verdict): void {
  const title = titleOf(name) + (name === place.file ? '' : escapeControls(` (${locationOf(place)})`));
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

/** A workflow command. Users' text is escaped, so that it can neither end the command nor start another. */
function annotate(level: string, title: string, { file, line }: Partial<FilePlace>, message: string): void {
  const escape = (text: string, special: RegExp): string => escapeControls(text).replace(special, encodeURIComponent);
  const place = file === undefined || file === STDIN ? {} : { file: file.replaceAll('\\', '/'), line };
  const properties = Object.entries({ ...place, title }).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escape(String(value), /[%:,]/g)}`,
  );
  print(`::${level} ${properties.join(',')}::${escape(message, /%/g)}`);
}

function printAnnotations({ name, place, ok, issues, warnings, unknown, checked }: Verdict): void {
  for (const issue of issues) annotate('error', name, issue, issue.message);
  for (const warning of warnings) annotate('warning', name, warning, warning.message);
  if (!ok && issues.length === 0) annotate('error', name, place, strictFailure(warnings));
  if (unknown.size === 0) return;
  annotate('notice', name, place, `${coverageOf(checked, unknown.size)}: ${[...unknown.keys()].join(', ')}`);
}

export function report(verdicts: readonly Verdict[], { quiet, json, format }: ReportFlags): void {
  const allOk = verdicts.every(({ ok }) => ok);
  if (json || format === 'json') {
    const targets = verdicts.map(({ name, place, ok, issues, warnings, unknown }) => ({
      name,
      ...place,
      ok,
      issues,
      warnings,
      unknown: [...unknown.keys()],
    }));
    return printJson({ ok: allOk, targets });
  }
  verdicts.filter(({ ok }) => !quiet || !ok).forEach(format === 'github' ? printAnnotations : printText);
  if (format !== 'github' || !allOk || quiet) return;
  const total = (count: (verdict: Verdict) => number): number => verdicts.reduce((sum, each) => sum + count(each), 0);
  print(
    `ok: ${coverageOf(
      total(({ checked }) => checked),
      total(({ unknown }) => unknown.size),
    )}`,
  );
}
