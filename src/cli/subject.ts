import type { Command } from 'commander';
import { createEnv } from '../env/env.js';
import type { Issue } from '../errors/issues.js';
import type { CheckOptions, Schema } from '../schema/schema-types.js';
import { appending, groupsOption } from './command.js';
import { checkGroups, type ConfigFlag, loadSchema } from './schema-file.js';
import { readStdinVariables } from './stdin.js';

export interface SubjectFlags extends ConfigFlag {
  readonly groups?: string;
  readonly envFile?: readonly string[];
  readonly stdin?: boolean;
}

/** The schema, and the environment to hold it against. */
export async function openSubject(
  flags: SubjectFlags,
  onWarning: (warning: Issue) => void,
): Promise<[Schema, CheckOptions]> {
  const { envFile: envFiles, stdin } = flags;
  // Replaced before the config loads, since it may read process.env itself, as in `keyAlias`.
  const from = stdin ? await readStdinVariables(onWarning) : undefined;
  if (from) process.env = { ...from };
  const schema = await loadSchema(flags);
  checkGroups(schema, flags.groups);
  // The files are read here alone: a pipe cannot be read twice.
  const env = createEnv(from, { envFiles, onWarning });
  const groups = flags.groups ?? env.get('ENVISH_GROUPS');
  if (flags.groups === undefined) checkGroups(schema, groups);
  return [schema, { from: env, groups }];
}

export function withSubjectFlags(command: Command): Command {
  return command
    .addOption(groupsOption('ENVISH_GROUPS, or default'))
    .option('-e, --env-file <file>', 'also read a .env file; repeat for more', appending)
    .option('--stdin', 'read a JSON object from standard input in place of the environment');
}
