import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { withEnvironmentOrStdinFlags } from '../environment-flags.js';
import { checkEnvFiles, type Dialect, providerReasons } from '../../deployment/index.js';
import { type CheckOptions, type Issue, type Schema, SourceError } from '../../index.js';
import { DEFAULT_GROUP, escapeControls, type Groups, splitGroups, UsageError } from '../../internal.js';
import { checkSchema, type EnvironmentFlags, loadOptionsOf, openProject } from '../../project/index.js';
import { addCommand, withVerdictFlags } from '../command.js';
import { coverageOf, printIssues, strictFailure, unknownLines } from '../deployment-report.js';
import { EXIT_BAD_CONFIG } from '../exit.js';
import { paint, print, printJson, printWarning } from '../output.js';

export interface CheckFlags extends EnvironmentFlags {
  readonly dialect?: Dialect | 'dotenv';
  readonly quiet?: boolean;
  readonly json?: boolean;
  readonly strict?: boolean;
}

/** Gives options that replace those from the flags. */
type ExtraOptions = (schema: Schema) => CheckOptions;

interface CheckReport {
  readonly issues: readonly Issue[];
  readonly summary: string;
  /** What the JSON adds for a tool's dialect, or when a provider was not asked. */
  readonly names?: { readonly unknown: readonly string[]; readonly inherited?: readonly string[] };
}

/** Names the groups that were left out, since an app that chooses one may still fail to start. */
function uncheckedGroups(schema: Schema, groups: Groups | undefined): string {
  const chosen = [DEFAULT_GROUP, ...splitGroups(groups ?? loadOptionsOf(schema).groups, schema.groups)];
  const others = escapeControls(schema.groups.filter((group) => !chosen.includes(group)).join(','));
  return others && `, without --groups ${others}`;
}

async function checkEnvironment(
  flags: CheckFlags,
  warnings: Issue[],
  extraOptions?: ExtraOptions,
): Promise<CheckReport> {
  const onWarning = (warning: Issue): void => void warnings.push(warning);
  const [schema, options] = await openProject(flags, onWarning);
  const checkOptions = { ...options, onWarning, ...extraOptions?.(schema) };
  const result = await checkSchema(schema, checkOptions, flags);
  const unknown = providerReasons(result);
  for (const { name, state } of flags.offline && unknown.size > 0 ? result.variables : []) {
    if (state === 'unknown' && !unknown.has(name)) unknown.set(name, 'it depends on a variable that is unknown');
  }
  const coverage = coverageOf(schema.variables.length - unknown.size, unknown.size);
  const summary = [coverage + uncheckedGroups(schema, checkOptions.groups), ...unknownLines(unknown)].join('\n');
  const names = flags.offline || unknown.size > 0 ? { unknown: [...unknown.keys()] } : undefined;
  return { issues: result.issues, summary, names };
}

async function checkInDialect(flags: CheckFlags, dialect: Dialect, warnings: Issue[]): Promise<CheckReport> {
  if (!flags.envFile?.length) throw new UsageError('--dialect says how to read a file. Name one with -e.');
  if (flags.mode !== undefined || flags.expand)
    throw new UsageError(`--mode and --expand are not for --dialect ${dialect}.`);
  if (flags.convention !== undefined) throw new UsageError(`--convention is not for --dialect ${dialect}.`);
  const { schema, groups, inherited, issues, unknown, checked, ...rest } = await checkEnvFiles(dialect, flags);
  warnings.push(...rest.warnings);
  const summary = [
    coverageOf(checked, unknown.size) + uncheckedGroups(schema, groups),
    ...unknownLines(unknown),
    ...inherited.map((name) => `  ${escapeControls(name)} comes from this environment, not from a file`),
  ];
  return { issues, summary: summary.join('\n'), names: { unknown: [...unknown.keys()], inherited } };
}

function overlooksEnvFile({ envFile, mode, stdin }: CheckFlags, issues: readonly Issue[]): boolean {
  const readsFiles = Boolean(envFile?.length) || mode !== undefined;
  return !readsFiles && !stdin && issues.some(({ code }) => code === 'missing') && existsSync('.env');
}

export async function check(flags: CheckFlags, extraOptions?: ExtraOptions): Promise<number> {
  const { dialect = 'dotenv' } = flags;
  const warnings: Issue[] = [];
  const checking =
    dialect === 'dotenv' ? checkEnvironment(flags, warnings, extraOptions) : checkInDialect(flags, dialect, warnings);
  const { issues, summary, names } = await checking.catch((error: unknown): CheckReport => {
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
