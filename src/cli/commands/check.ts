import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { withEnvironmentOrStdinFlags } from '../environment-flags.js';
import {
  checkDialect,
  coverageOf,
  type Dialect,
  printIssues,
  strictFailure,
  unknownLines,
} from '../../deployment/index.js';
import { type CheckOptions, type Issue, type Schema, SourceError } from '../../index.js';
import { DEFAULT_GROUP, escapeControls, type Groups, splitGroups } from '../../internal.js';
import { type EnvironmentFlags, loadOptionsOf, openProject } from '../../project/index.js';
import { addCommand, withVerdictFlags } from '../command.js';
import { EXIT_BAD_CONFIG } from '../exit.js';
import { paint, print, printJson, printWarning } from '../output.js';

export interface CheckFlags extends EnvironmentFlags {
  readonly dialect?: Dialect | 'dotenv';
  readonly quiet?: boolean;
  readonly json?: boolean;
  readonly strict?: boolean;
}

type Adjust = (schema: Schema) => CheckOptions;

interface Result {
  readonly issues: readonly Issue[];
  readonly summary: string;
  /** What the JSON adds for a tool's dialect. */
  readonly names?: { readonly unknown: readonly string[]; readonly inherited: readonly string[] };
}

/** Names the groups that were left out, since an app that chooses one may still fail to start. */
function leftOut(schema: Schema, groups: Groups | undefined): string {
  const chosen = [DEFAULT_GROUP, ...splitGroups(groups ?? loadOptionsOf(schema).groups ?? [])];
  const others = escapeControls(schema.groups.filter((group) => !chosen.includes(group)).join(','));
  return others && `, without --groups ${others}`;
}

async function checkEnvironment(flags: CheckFlags, warnings: Issue[], adjust?: Adjust): Promise<Result> {
  const onWarning = (warning: Issue): void => void warnings.push(warning);
  const [schema, options] = await openProject(flags, onWarning);
  const adjusted = { ...options, onWarning, ...adjust?.(schema) };
  const summary = coverageOf(schema.variables.length, 0) + leftOut(schema, adjusted.groups);
  return { issues: schema.check(adjusted).issues, summary };
}

async function checkAsTool(flags: CheckFlags, dialect: Dialect, warnings: Issue[]): Promise<Result> {
  const { schema, groups, inherited, issues, unknown, checked, ...rest } = await checkDialect(flags, dialect);
  warnings.push(...rest.warnings);
  const summary = [
    coverageOf(checked, unknown.size) + leftOut(schema, groups),
    ...unknownLines(unknown),
    ...inherited.map((name) => `  ${escapeControls(name)} comes from this environment, not from a file`),
  ];
  return { issues, summary: summary.join('\n'), names: { unknown: [...unknown.keys()], inherited } };
}

function overlooksEnvFile({ envFile, mode, stdin }: CheckFlags, issues: readonly Issue[]): boolean {
  const readsFiles = Boolean(envFile?.length) || mode !== undefined;
  return !readsFiles && !stdin && issues.some(({ code }) => code === 'missing') && existsSync('.env');
}

export async function check(flags: CheckFlags, adjust?: Adjust): Promise<number> {
  const { dialect = 'dotenv' } = flags;
  const warnings: Issue[] = [];
  const checking =
    dialect === 'dotenv' ? checkEnvironment(flags, warnings, adjust) : checkAsTool(flags, dialect, warnings);
  const { issues, summary, names } = await checking.catch((error: unknown): Result => {
    if (!(error instanceof SourceError)) throw error;
    return {
      issues: error.issues,
      summary: '',
      names: dialect === 'dotenv' ? undefined : { unknown: [], inherited: [] },
    };
  });

  const ok = issues.length === 0 && !(flags.strict && warnings.length > 0);
  if (flags.json) {
    printJson({ ok, issues, warnings, ...names });
  } else if (!flags.quiet || !ok) {
    warnings.forEach(printWarning);
    if (issues.length > 0) printIssues(issues);
    else if (ok) print(`${paint(process.stdout, 'green', 'ok:')} ${summary}`);
    else process.stderr.write(`${strictFailure(warnings)}\n`);
    if (overlooksEnvFile(flags, issues)) process.stderr.write('\nTo read the .env file in this folder, pass -e .env\n');
  }
  return ok ? 0 : EXIT_BAD_CONFIG;
}

export function addCheck(program: Command): void {
  const run = (flags: CheckFlags): Promise<number> => check(flags);
  const dialect = new Option('--dialect <tool>', 'read the files of -e as this tool does (default: dotenv)');
  const command = withEnvironmentOrStdinFlags(
    addCommand(program, 'check', 'check the environment against the schema', run),
  );
  withVerdictFlags(command.addOption(dialect.choices(['dotenv', 'docker', 'compose', 'systemd'])));
}
