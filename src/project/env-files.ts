import { type CascadeOptions, type EnvFile, envFilesFor, type LoadOptions } from '../index.js';
import { CASCADE, UsageError } from '../internal.js';
import { isFile } from './folders.js';
import type { ConfigFlag } from './schema-file.js';
import { readJson } from './tsconfig.js';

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
