import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { SourceError } from '../../errors/errors.js';
import type { Issue } from '../../errors/issues.js';
import { formatIssues } from '../../errors/report.js';
import { DEFAULT_GROUP, splitGroups } from '../../schema/groups.js';
import type { CheckOptions, Schema } from '../../schema/schema-types.js';
import { countOf, escapeControls } from '../../support/wording.js';
import { addCommand, withVerdictFlags } from '../command.js';
import { EXIT_BAD_CONFIG } from '../exit.js';
import { paint, print, printJson, printWarning } from '../output.js';
import { openSubject, type SubjectFlags, withSubjectFlags } from '../subject.js';

export interface CheckFlags extends SubjectFlags {
  readonly quiet?: boolean;
  readonly json?: boolean;
  readonly strict?: boolean;
}

type Adjust = (schema: Schema) => CheckOptions;

function printReport(issues: readonly Issue[]): void {
  const [heading = '', ...rest] = formatIssues(issues).split('\n');
  const lines = rest.map((line) =>
    line.replace(/(?<=^ {2})\S+(?= {2})/, (name) => paint(process.stderr, 'bold', name)),
  );
  process.stderr.write([paint(process.stderr, 'red', heading), ...lines].join('\n'));
}

/** Names the groups that were left out, since an app that chooses one may still fail to start. */
function summarize(schema: Schema, { groups = [] }: CheckOptions): string {
  const chosen = [DEFAULT_GROUP, ...splitGroups(groups)];
  const others = escapeControls(schema.groups.filter((group) => !chosen.includes(group)).join(','));
  return `${countOf(schema.variables.length, 'variable')} checked${others && `, without --groups ${others}`}`;
}

function overlooksEnvFile({ envFile, stdin }: CheckFlags, issues: readonly Issue[]): boolean {
  return !envFile?.length && !stdin && issues.some(({ code }) => code === 'missing') && existsSync('.env');
}

export async function check(flags: CheckFlags, adjust?: Adjust): Promise<number> {
  const warnings: Issue[] = [];
  let issues: readonly Issue[];
  let summary = '';
  try {
    const [schema, options] = await openSubject(flags, (warning) => warnings.push(warning));
    const adjusted = { ...options, ...adjust?.(schema) };
    ({ issues } = schema.check(adjusted));
    summary = summarize(schema, adjusted);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    ({ issues } = error);
  }

  const ok = issues.length === 0 && !(flags.strict && warnings.length > 0);
  if (flags.json) {
    printJson({ ok, issues, warnings });
  } else if (!flags.quiet || !ok) {
    warnings.forEach(printWarning);
    if (issues.length > 0) printReport(issues);
    else if (ok) print(`${paint(process.stdout, 'green', 'ok:')} ${summary}`);
    else process.stderr.write(`${countOf(warnings.length, 'warning')}, which --strict does not allow\n`);
    if (overlooksEnvFile(flags, issues)) process.stderr.write('\nTo read the .env file in this folder, pass -e .env\n');
  }
  return ok ? 0 : EXIT_BAD_CONFIG;
}

export function addCheck(program: Command): void {
  const run = (flags: CheckFlags): Promise<number> => check(flags);
  withVerdictFlags(withSubjectFlags(addCommand(program, 'check', 'check the environment against the schema', run)));
}
