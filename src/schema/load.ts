import { DefinitionError, EnvError } from '../core/errors.js';
import type { Issue } from '../core/issues.js';
import { toVariableName } from '../core/names.js';
import { lastingValue, type Outcome } from '../core/resolve.js';
import type { Env } from '../env/env-types.js';
import { envOnDemand } from '../front-ends.js';
import { sourceOfEnv, underlayOf } from '../sources/from.js';
import { objectSource } from '../sources/object-source.js';
import type { Source } from '../sources/source.js';
import { createConfig, type Entry } from './config.js';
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
  /** Only when there is no issue, and every value is known. */
  readonly config?: PartialConfig;
  /** What stopped the reading before it reached the variables, such as a missing .env file. */
  readonly error?: EnvError;
}

function openSource(options: CheckOptions): Source {
  // Not the native reader: a load reads each variable once, which would not repay loading the addon.
  const { from = process.env } = options;
  const source = underlayOf(options)(sourceOfEnv(from)?.() ?? objectSource(from));
  if (!options.remote) return source;
  return { get: (name) => source.get(name), toObject: () => source.toObject(), remote: true };
}

function circumstancesOf({ groups, options }: Definition, given: CheckOptions): Circumstances {
  const source = openSource(given);
  const settle = (option: unknown): unknown =>
    typeof option === 'function' ? (option as (env: Env) => unknown)(envOnDemand(source)) : option;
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
  if (entries.size < fields.length) return { outcomes, issues: [...issues.values()] };
  if (derive) {
    const { addDerived } = require('./derive.js') as typeof import('./derive.js');
    addDerived(entries, definition, evaluation, circumstances.source);
  }
  return { outcomes, issues: [], config: createConfig(entries) };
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
  outcomes.forEach((outcome, { writesBack, variable }) => {
    if (writesBack && outcome?.found?.origin === 'alias') process.env[variable.name] = outcome.found.text;
  });
}
