import { frozenCopy } from '../core/copies.js';
import { DefinitionError, EnvError, failDefinition } from '../core/errors.js';
import type { Issue } from '../core/issues.js';
import { toVariableName } from '../core/names.js';
import { isObject } from '../core/options.js';
import { lastingValue, type Outcome, type Resolved } from '../core/resolve.js';
import { isSecretName } from '../core/secrecy.js';
import { envOver } from '../env/env.js';
import { underlayOf } from '../sources/env-files.js';
import { sourceFrom } from '../sources/from.js';
import type { Source } from '../sources/source.js';
import { createConfig, type Entry } from './config.js';
import { type Circumstances, Evaluation } from './evaluation.js';
import type { Field } from './fields.js';
import { chooseGroups } from './groups.js';
import type { CheckOptions, PartialConfig, SchemaOptions } from './schema-types.js';
import { Taint } from './taint.js';

export interface Definition {
  readonly fields: readonly Field[];
  readonly groups: readonly string[];
  readonly options: SchemaOptions;
}

/** What one reading of the environment gave. */
export interface Reading {
  readonly outcomes: ReadonlyMap<Field, Outcome | undefined>;
  readonly issues: readonly Issue[];
  /** Only when there is no issue, and every value is known. */
  readonly config?: PartialConfig;
  /** What stopped the reading before it reached the variables, such as a missing .env file. */
  readonly error?: EnvError;
}

function openSource(options: CheckOptions): Source {
  const source = underlayOf(options)(sourceFrom(options.from)());
  if (!options.remote) return source;
  return { get: (name) => source.get(name), toObject: () => source.toObject(), version: () => NaN, remote: true };
}

function circumstancesOf({ groups, options }: Definition, given: CheckOptions): Circumstances {
  const source = openSource(given);
  const settle = (option: unknown): unknown =>
    typeof option === 'function' ? (option as (env: unknown) => unknown)(envOver(source)) : option;
  const alias = settle(options.keyAlias);
  return {
    source,
    groups: chooseGroups(given.groups, source, groups),
    alias: typeof alias === 'string' ? toVariableName(alias.trim()) : undefined,
    defaultsEnabled: Boolean(settle(options.enableDefaults ?? true)),
  };
}

function derivedEntries(
  { fields, options: { derive } }: Definition,
  evaluation: Evaluation,
  source: Source,
): [string, Entry][] {
  if (!derive) return [];
  const taint = new Taint();
  const secretNames = new Set(fields.flatMap(({ variable }) => (variable.secret ? [variable.name] : [])));
  const env = envOver(taint.watch(source, secretNames));
  const derived = evaluation.call('The schema', 'derive', (config) => derive(config as never, env), taint);
  if (!isObject(derived)) failDefinition('has a derive function that does not return an object', 'The schema');
  return Object.entries(derived).map(([name, value]) => {
    if (fields.some(({ property }) => property === name)) failDefinition('is both declared and derived', name);
    return [name, { value: frozenCopy(value), secret: taint.readSecret || isSecretName(name) }];
  });
}

function evaluate(definition: Definition, options: CheckOptions): Reading {
  const circumstances = circumstancesOf(definition, options);
  const evaluation = new Evaluation(definition.fields, circumstances);
  const outcomes = new Map(definition.fields.map((field) => [field, evaluation.outcomeOf(field)]));
  const all = [...outcomes.values()];
  // Two properties may read one variable, and it is one problem.
  const issues = [
    ...new Map(all.flatMap((outcome) => (outcome?.issue ? [[outcome.issue.variable, outcome.issue]] : []))).values(),
  ];
  if (all.some((outcome) => !outcome || outcome.issue !== undefined || outcome.origin === 'remote file'))
    return { outcomes, issues };

  const entries = [...(outcomes as Map<Field, Resolved>)].map(([{ property }, outcome]): [string, Entry] => [
    property,
    { value: lastingValue(outcome), secret: outcome.secret },
  ]);
  const config = createConfig(new Map([...entries, ...derivedEntries(definition, evaluation, circumstances.source)]));
  return { outcomes, issues, config };
}

/** Throws only for the programmer's mistakes. A bad .env file is an issue like any other. */
export function readEnvironment(definition: Definition, options: CheckOptions): Reading {
  try {
    return evaluate(definition, options);
  } catch (error) {
    if (!(error instanceof EnvError) || error instanceof DefinitionError) throw error;
    return { outcomes: new Map(), issues: error.issues, error };
  }
}

/** Does what `as: 'env'` promises. Only a load that succeeded may call it. */
export function writeBack({ outcomes }: Reading): void {
  for (const [{ writesBack, variable }, outcome] of outcomes) {
    if (writesBack && outcome?.found?.origin === 'alias') process.env[variable.name] = outcome.found.text;
  }
}
