import { DefinitionError, EnvError, ValidationError } from '../errors/errors.js';
import type { Issue } from '../errors/issues.js';
import { host } from '../host/index.js';
import type { Outcome } from '../resolver/resolve.js';
import { countOf } from '../support/wording.js';
import { circumstancesOf } from './circumstances.js';
import type { Contents } from './config.js';
import type { Definition } from './definition.js';
import { Evaluation } from './evaluation.js';
import type { Field } from './fields.js';
import type { CheckOptions, LoadOptions } from './schema-types.js';
import { warnOfStrays, warnOfUnreadFiles } from './strays.js';
import { warn } from './warn.js';

/** What one reading of the environment gave. */
export interface Reading {
  readonly outcomes: ReadonlyMap<Field, Outcome | undefined>;
  readonly issues: readonly Issue[];
  /** The groups that were chosen. */
  readonly groups: readonly string[];
  /** Only when there is no issue. */
  readonly contents?: Contents;
  /** What stopped the reading before it reached the variables, such as a missing .env file. */
  readonly error?: EnvError;
}

function evaluate(definition: Definition, options: CheckOptions): Reading {
  const { root, fields } = definition;
  const circumstances = circumstancesOf(definition, options);
  const evaluation = new Evaluation(circumstances);
  const contents = evaluation.contentsOf(root);
  const { outcomes, brokenRules, excused } = evaluation;
  warnOfStrays(fields, circumstances);
  warnOfUnreadFiles(outcomes, circumstances);
  if (excused.size > 0) {
    const names = [...new Set([...excused].map(({ variable }) => variable.name))];
    const problem = `Left undefined by allowMissing or ENVISH_ALLOW_MISSING: ${countOf(names.length, 'variable')}, ${names.join(', ')}`;
    const forClients = [...excused].filter(({ isPublic }) => isPublic).map(({ variable }) => variable.name);
    const inBundle =
      forClients.length > 0 ? `. A bundle that is built now will never have ${forClients.join(', ')}` : '';
    warn(circumstances.source, { problem, hint: `Allow that for builds alone${inBundle}` });
  }

  // By variable: two properties may read one, and it is one problem.
  const byName = new Map<string, Issue>();
  for (const field of fields) {
    const issue = outcomes.get(field)?.issue;
    if (issue) byName.set(field.variable.name, issue);
  }
  const issues = [...byName.values(), ...brokenRules];
  return { outcomes, issues, groups: [...circumstances.groups], contents: issues.length > 0 ? undefined : contents };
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

export function loadContents(definition: Definition, options: LoadOptions): Contents {
  const reading = readEnvironment(definition, options);
  if (!reading.contents) throw reading.error ?? new ValidationError(reading.issues);
  writeBack(reading);
  return reading.contents;
}
