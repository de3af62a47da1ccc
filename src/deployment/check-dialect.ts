import type { Schema } from '../index.js';
import { type Groups, UsageError } from '../internal.js';
import { checkGroups, type EnvironmentFlags, loadOptionsOf, readStdinVariables } from '../project/index.js';
import { Budget } from './budget.js';
import { loadConfigIn } from './config.js';
import { type Dialect, EnvFiles } from './dialects/env-files.js';
import { Judge, type Judgement } from './judge.js';
import { Notes } from './notes.js';
import { layerOf, lookUpIn, valueIn } from './target.js';

export interface DialectCheck extends Judgement {
  readonly schema: Schema;
  readonly groups: Groups | undefined;
  /** The schema's variables that the environment sets, and no file. */
  readonly inherited: readonly string[];
}

/** Checks env files as a tool reads them. As with each of those tools, a file's value beats the environment's. */
export async function checkDialect(flags: EnvironmentFlags, dialect: Dialect): Promise<DialectCheck> {
  const files = flags.envFile?.map((file) => ({ file, dialect })) ?? [];
  if (files.length === 0) throw new UsageError('--dialect says how to read a file. Name one with -e.');
  if (flags.mode !== undefined || flags.expand)
    throw new UsageError(`--mode and --expand are not for --dialect ${dialect}.`);
  const notes = new Notes();
  const shell = layerOf(flags.stdin ? await readStdinVariables((issue) => notes.add(issue)) : process.env);
  const layers = new EnvFiles(new Budget()).layersOf(files, (name) => shell.get(name), notes);
  const container = { layers: [shell, ...layers], notes: notes.toArray() };

  const config = await loadConfigIn(container, flags);
  const { schema } = config;
  const inEnvironment = valueIn(container, 'ENVISH_GROUPS')?.text;
  const groups = flags.groups ?? loadOptionsOf(schema).groups;
  if (groups === undefined) checkGroups(schema, inEnvironment);
  const inherited = schema.variables
    .map(({ variable }) => variable)
    .filter((name) => shell.has(name) && !lookUpIn(layers, name));
  return { ...new Judge(config).judge(container, groups), schema, groups: groups ?? inEnvironment, inherited };
}
