import {
  type CascadeOptions,
  type CheckOptions,
  type EnvFile,
  envFilesFor,
  type LoadOptions,
  type Schema,
} from '../index.js';
import {
  CASCADE,
  envFromSource,
  objectSource,
  type OnWarning,
  openEnvFiles,
  sourceOfEnv,
  UsageError,
} from '../internal.js';
import { isFile } from './folders.js';
import { checkGroups, type ConfigFlag, loadSchema } from './schema-file.js';
import { readStdinVariables } from './stdin.js';
import { loadOptionsOf } from './inspect-schema.js';
import { readJson } from './tsconfig.js';

/** This variable is for an app's build. The command ignores it, or it could turn a check off. */
const ALLOW_MISSING = 'ENVISH_ALLOW_MISSING';

export interface EnvironmentFlags extends ConfigFlag {
  readonly groups?: string;
  readonly envFile?: readonly string[];
  readonly mode?: string;
  readonly convention?: CascadeOptions['convention'];
  readonly offline?: boolean;
  readonly expand?: boolean;
  readonly stdin?: boolean;
}

/** The order of .env files that the framework of the app in the working folder follows. */
function frameworkConvention(): CascadeOptions['convention'] {
  const { dependencies, devDependencies } = readJson('package.json');
  const packages = Object.keys({ ...(dependencies as object), ...(devDependencies as object) });
  const uses = (name: string): boolean =>
    packages.includes(name) || ['js', 'mjs', 'cjs', 'ts', 'mts'].some((end) => isFile(`${name}.config.${end}`));
  return !uses('next') && (uses('vite') || uses('astro')) ? 'vite' : 'next';
}

/** The files that the flags name, weakest first, or `undefined` when they name none. */
export function envFilesOf(
  { mode, convention, envFile }: EnvironmentFlags,
  own?: LoadOptions,
): readonly EnvFile[] | undefined {
  if (mode === undefined && convention)
    throw new UsageError('--convention orders the files of a mode. Name one with --mode.');
  if (mode === undefined) return envFile;
  const cascades = [own?.envFiles ?? []].flat().map((file) => (file as { [CASCADE]?: CascadeOptions })[CASCADE]);
  // A schema that lists a cascade itself says how the app reads its files, whatever the framework does.
  const cascade = cascades.findLast(Boolean) ?? { convention: frameworkConvention() };
  return [...envFilesFor(mode, { ...cascade, ...(convention && { convention }) }), ...(envFile ?? [])];
}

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
