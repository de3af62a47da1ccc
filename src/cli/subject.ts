import type { Command } from 'commander';
import { envOver } from '../env/env.js';
import type { CheckOptions, LoadOptions, Schema } from '../schema/schema-types.js';
import { CASCADE, type CascadeOptions, envFilesFor } from '../sources/cascade.js';
import type { EnvFile } from '../sources/env-file-options.js';
import { underlayOf } from '../sources/env-files.js';
import { sourceOfEnv } from '../sources/from.js';
import { objectSource } from '../sources/object-source.js';
import type { OnWarning } from '../sources/source.js';
import { appending, groupsOption } from './command.js';
import { checkGroups, type ConfigFlag, loadSchema } from './schema-file.js';
import { readStdinVariables } from './stdin.js';
import { defaultsOf } from './survey.js';

/** It is for an app's build. A check that it could switch off would be no check. */
const ALLOW_MISSING = 'ENVISH_ALLOW_MISSING';

export interface SubjectFlags extends ConfigFlag {
  readonly groups?: string;
  readonly envFile?: readonly string[];
  readonly mode?: string;
  readonly expand?: boolean;
  readonly stdin?: boolean;
}

/** The files that the flags name, weakest first, or `undefined` when they name none. */
export function envFilesOf({ mode, envFile }: SubjectFlags, own?: LoadOptions): readonly EnvFile[] | undefined {
  if (mode === undefined) return envFile;
  const cascades = [own?.envFiles ?? []].flat().map((file) => (file as { [CASCADE]?: CascadeOptions })[CASCADE]);
  return [...envFilesFor(mode, cascades.findLast(Boolean)), ...(envFile ?? [])];
}

/** The schema, and the environment to hold it against. A flag beats the option that the schema has as its default. */
export async function openSubject(flags: SubjectFlags, onWarning: OnWarning): Promise<[Schema, CheckOptions]> {
  // Replaced before the config loads, since it may read process.env itself, as in `keyAlias`.
  const piped = flags.stdin ? await readStdinVariables(onWarning) : undefined;
  if (piped) process.env = { ...piped };
  const schema = await loadSchema(flags);
  checkGroups(schema, flags.groups);
  const defaults = defaultsOf(schema);
  const from = piped ?? defaults.from ?? process.env;

  // The files are read here alone: a pipe cannot be read twice.
  const envFiles = envFilesOf(flags, defaults) ?? (piped ? [] : defaults.envFiles);
  const layOver = underlayOf({ envFiles, expand: flags.expand ?? defaults.expand, onWarning });
  const env = envOver(layOver(sourceOfEnv(from)?.() ?? objectSource(from)));

  // The schema's own groups are not checked: they may be NODE_ENV, which need not name one.
  const chosen = flags.groups ?? defaults.groups ?? undefined;
  const fallback = chosen === undefined ? env.get('ENVISH_GROUPS') : undefined;
  checkGroups(schema, fallback);
  const options = { from: env, envFiles: [], groups: chosen ?? fallback, onWarning };
  // Only where they matter, since the project's envish may be older than this command, and refuse them.
  const { mode } = flags;
  const overrules = defaults.allowMissing === undefined && (env.has(ALLOW_MISSING) || ALLOW_MISSING in process.env);
  return [schema, { ...options, ...(mode !== undefined && { mode }), ...(overrules && { allowMissing: false }) }];
}

/** The flags of `withSubjectFlags` for a command that leaves standard input alone. */
export function withEnvironmentFlags(command: Command): Command {
  return command
    .addOption(groupsOption('ENVISH_GROUPS, or default'))
    .option('-e, --env-file <file>', 'also read a .env file; repeat for more', appending)
    .option('--mode <name>', 'read .env, .env.local and the files of this mode, and take its defaults')
    .option('--expand', 'replace ${NAME} in the values of .env files');
}

export function withSubjectFlags(command: Command): Command {
  return withEnvironmentFlags(command).option(
    '--stdin',
    'read a JSON object from standard input in place of the environment',
  );
}
