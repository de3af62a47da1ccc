import type { Env } from '../env/env-types.js';
import { envOver } from '../env/env.js';
import { DefinitionError, EnvError } from '../errors/errors.js';
import type { Issue } from '../errors/issues.js';
import { host } from '../host/index.js';
import { lastingValue, type Outcome } from '../resolver/resolve.js';
import { underlayOf } from '../sources/env-files.js';
import { sourceOfEnv } from '../sources/from.js';
import { keepNames } from '../sources/near-miss.js';
import { objectSource } from '../sources/object-source.js';
import { extendSource, type Source } from '../sources/source.js';
import { toVariableName } from '../support/names.js';
import { createConfig, type Entry } from './config.js';
import { addDerived } from './derive.js';
import { type Circumstances, Evaluation, isKnown } from './evaluation.js';
import type { Field } from './fields.js';
import { chooseGroups } from './groups.js';
import type { CheckOptions, PartialConfig, SchemaOptions } from './schema-types.js';

export interface Definition {
  readonly fields: readonly Field[];
  readonly groups: readonly string[];
  readonly options: SchemaOptions;
}

/** What one reading of the environment gave. */
export interface Reading {
  readonly outcomes: ReadonlyMap<Field, Outcome | undefined>;
  readonly issues: readonly Issue[];
  /** The groups that were chosen. */
  readonly groups: readonly string[];
  /** Only when there is no issue, and every value is known. */
  readonly config?: PartialConfig;
  /** What stopped the reading before it reached the variables, such as a missing .env file. */
  readonly error?: EnvError;
}

function openSource(options: CheckOptions): Source {
  // Not the native reader: a load reads each variable once, which would not repay loading the addon.
  const { from = host.environment() } = options;
  const source = underlayOf(options)(sourceOfEnv(from)?.() ?? objectSource(from));
  return keepNames(extendSource(source, { remote: options.remote ?? source.remote }));
}

function circumstancesOf({ groups, options }: Definition, given: CheckOptions): Circumstances {
  const source = openSource(given);
  const settle = (option: unknown): unknown =>
    typeof option === 'function' ? (option as (env: Env) => unknown)(envOver(source)) : option;
  const alias = settle(options.keyAlias);
  return {
    source,
    groups: chooseGroups(given.groups, source, groups),
    alias: typeof alias === 'string' ? toVariableName(alias.trim()) : undefined,
    defaultsEnabled: Boolean(settle(options.enableDefaults ?? true)),
  };
}

function evaluate(definition: Definition, options: CheckOptions): Reading {
  const {
    fields,
    options: { derive },
  } = definition;
  const circumstances = circumstancesOf(definition, options);
  const evaluation = new Evaluation(fields, circumstances);
  const entries = new Map<string, Entry>();
  // By variable: two properties may read one, and it is one problem.
  const issues = new Map<string, Issue>();
  for (const field of fields) {
    const outcome = evaluation.outcomeOf(field);
    if (outcome?.issue) issues.set(field.variable.name, outcome.issue);
    else if (isKnown(outcome)) entries.set(field.property, { value: lastingValue(outcome), secret: outcome.secret });
  }
  const { outcomes } = evaluation;
  const groups = [...circumstances.groups];
  if (entries.size < fields.length) return { outcomes, groups, issues: [...issues.values()] };
  if (derive) {
    addDerived(entries, definition, evaluation, circumstances.source);
  }
  return { outcomes, groups, issues: [], config: createConfig(entries) };
}

/** Throws only for the programmer's mistakes. A bad .env file is an issue like any other. */
export function readEnvironment(definition: Definition, options: CheckOptions): Reading {
  try {
    return evaluate(definition, options);
  } catch (error) {
    if (!(error instanceof EnvError) || error instanceof DefinitionError) throw error;
    return { outcomes: new Map(), groups: [], issues: error.issues, error };
  }
}

/** Does what `as: 'env'` promises. Only a load that succeeded may call it. */
export function writeBack({ outcomes }: Reading): void {
  outcomes.forEach((outcome, { writesBack, variable }) => {
    if (writesBack && outcome?.found?.origin === 'alias') host.environment()[variable.name] = outcome.found.text;
  });
}
