import { existsSync } from 'node:fs';
import { ValidationError } from '../index.js';
import {
  type InspectedVariable,
  candidateOf,
  Matcher,
  objectSource,
  openEnvFiles,
  type Source,
  sourceOfEnv,
} from '../internal.js';
import {
  CONFIG_NAMES,
  envFilesOf,
  type EnvironmentFlags,
  findUpward,
  inspectSchema,
  loadOptionsOf,
  openProject,
} from '../project/index.js';

export type Warn = (warning: { readonly message: string }) => void;

/** The variables of the environment and the .env files, and what the schema, if there is one, made of them. */
export interface CheckedEnvironment {
  readonly source: Source;
  readonly declared: readonly InspectedVariable[];
}

function pointToEnvFile(warn: Warn): void {
  if (existsSync('.env')) warn({ message: 'To read the .env file in this folder, pass -e .env' });
}

/** Throws a `ValidationError` when the schema's check fails. */
export async function checkEnvironment(flags: EnvironmentFlags, warn: Warn): Promise<CheckedEnvironment> {
  const envFiles = envFilesOf(flags);
  if ((flags.config ?? flags.groups ?? findUpward(CONFIG_NAMES, process.cwd())) === undefined) {
    if (!envFiles) pointToEnvFile(warn);
    const withFiles = openEnvFiles({ envFiles, expand: flags.expand, onWarning: warn });
    return { source: withFiles(objectSource(process.env)), declared: [] };
  }
  const [schema, options] = await openProject(flags, warn);
  const { issues, variables } = inspectSchema(schema, options);
  if (issues.length === 0) return { source: sourceOfEnv(options.from!)!(), declared: variables };
  if (!(envFiles ?? loadOptionsOf(schema).envFiles) && issues.some(({ code }) => code === 'missing'))
    pointToEnvFile(warn);
  throw new ValidationError(issues);
}

/** The child's variables. Each declared one has, under its own name, the text that was checked. */
export function variablesOf({ source, declared }: CheckedEnvironment, warn: Warn): Record<string, string> {
  const variables = { ...objectSource(process.env).toObject(), ...source.toObject() };
  const inFiles = declared.filter(({ state }) => state === 'secret file');
  const matcher = inFiles.length > 0 ? new Matcher(inFiles.map(candidateOf)) : undefined;
  const holdsFileText = (text: string): boolean =>
    inFiles.some((each) => text.includes(each.text!)) || Boolean(matcher?.search(text).length);
  for (const { name, state, text, secret } of declared) {
    if (text === undefined || state === 'secret file') continue;
    if (state === 'default' && secret && holdsFileText(text)) {
      warn({ message: `${name} is not passed on, since its default holds the text of a secret file.` });
    } else {
      variables[name] = text;
    }
  }
  return variables;
}
