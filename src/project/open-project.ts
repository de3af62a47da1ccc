import type { CheckOptions, Schema } from '../index.js';
import { envFromSource, objectSource, type OnWarning, openEnvFiles, sourceOfEnv } from '../internal.js';
import { envFilesOf, type EnvironmentFlags } from './env-files.js';
import { loadOptionsOf } from './inspect-schema.js';
import { checkGroups, loadSchema } from './schema-file.js';
import { readStdinVariables } from './stdin.js';

/** This variable is for an app's build. The command ignores it, or it could turn a check off. */
const ALLOW_MISSING = 'ENVISH_ALLOW_MISSING';

/** The schema, and the environment to hold it against. A flag beats the option that the schema has as its default. */
export async function openProject(flags: EnvironmentFlags, onWarning: OnWarning): Promise<[Schema, CheckOptions]> {
  // process.env is replaced before the config loads, since the config may read it directly.
  const piped = flags.stdin ? await readStdinVariables(onWarning) : undefined;
  if (piped) process.env = { ...piped };
  const schema = await loadSchema(flags);
  checkGroups(schema, flags.groups);
  const defaults = loadOptionsOf(schema);
  const from = piped ?? defaults.from ?? process.env;

  // The files are read only here, because a pipe cannot be read twice.
  const envFiles = envFilesOf(flags, defaults) ?? (piped ? [] : defaults.envFiles);
  const layOver = openEnvFiles({ envFiles, expand: flags.expand ?? defaults.expand, mode: flags.mode, onWarning });
  const env = envFromSource(layOver(sourceOfEnv(from)?.() ?? objectSource(from)));

  // The schema's own groups are not checked: they may be NODE_ENV, which need not name one.
  const chosen = flags.groups ?? defaults.groups ?? undefined;
  const fallback = chosen === undefined ? env.get('ENVISH_GROUPS') : undefined;
  checkGroups(schema, fallback);
  const options = { from: env, envFiles: [], groups: chosen ?? fallback, onWarning };
  // These options are passed only where they matter, because an older envish in the project would refuse them.
  const { mode } = flags;
  const overrules = defaults.allowMissing === undefined && (env.has(ALLOW_MISSING) || ALLOW_MISSING in process.env);
  return [schema, { ...options, ...(mode !== undefined && { mode }), ...(overrules && { allowMissing: false }) }];
}
