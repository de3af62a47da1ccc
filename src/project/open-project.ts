import {
  type CascadeOptions,
  type CheckOptions,
  type EnvFile,
  envFilesFor,
  type LoadOptions,
  type Schema,
} from '../index.js';
import { CASCADE, envFromSource, objectSource, type OnWarning, openEnvFiles, sourceOfEnv } from '../internal.js';
import { checkGroups, type ConfigFlag, loadSchema } from './schema-file.js';
import { readStdinVariables } from './stdin.js';
import { loadOptionsOf } from './inspect-schema.js';

/** It is for an app's build. A check that it could switch off would be no check. */
const ALLOW_MISSING = 'ENVISH_ALLOW_MISSING';

export interface EnvironmentFlags extends ConfigFlag {
  readonly groups?: string;
  readonly envFile?: readonly string[];
  readonly mode?: string;
  readonly expand?: boolean;
  readonly stdin?: boolean;
}

/** The files that the flags name, weakest first, or `undefined` when they name none. */
export function envFilesOf({ mode, envFile }: EnvironmentFlags, own?: LoadOptions): readonly EnvFile[] | undefined {
  if (mode === undefined) return envFile;
  const cascades = [own?.envFiles ?? []].flat().map((file) => (file as { [CASCADE]?: CascadeOptions })[CASCADE]);
  return [...envFilesFor(mode, cascades.findLast(Boolean)), ...(envFile ?? [])];
}

/** The schema, and the environment to hold it against. A flag beats the option that the schema has as its default. */
export async function openProject(flags: EnvironmentFlags, onWarning: OnWarning): Promise<[Schema, CheckOptions]> {
  // Replaced before the config loads, since it may read process.env itself, as in `keyAlias`.
  const piped = flags.stdin ? await readStdinVariables(onWarning) : undefined;
  if (piped) process.env = { ...piped };
  const schema = await loadSchema(flags);
  checkGroups(schema, flags.groups);
  const defaults = loadOptionsOf(schema);
  const from = piped ?? defaults.from ?? process.env;

  // The files are read here alone: a pipe cannot be read twice.
  const envFiles = envFilesOf(flags, defaults) ?? (piped ? [] : defaults.envFiles);
  const layOver = openEnvFiles({ envFiles, expand: flags.expand ?? defaults.expand, onWarning });
  const env = envFromSource(layOver(sourceOfEnv(from)?.() ?? objectSource(from)));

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
