import { InvalidValueError } from '../errors/errors.js';
import { createIssue } from '../errors/issues.js';
import { type Outcome, resolveIfSet } from '../resolver/resolve.js';
import type { Circumstances } from './circumstances.js';
import { type Field, namesOf } from './fields.js';
import { warn } from './warn.js';

/** An outcome that another name gave, as the variable's own. */
function asOwn(outcome: Outcome, variable: string, other: string): Outcome {
  const found = outcome.found?.origin === 'variable' ? { ...outcome.found, origin: 'alias' as const } : outcome.found;
  if (!outcome.issue) return { ...outcome, found, origin: found?.origin ?? outcome.origin };
  const hint = [outcome.issue.hint?.replace(/\.$/, ''), `It was read from ${other}`].filter(Boolean).join('. ');
  return { found, issue: createIssue({ ...outcome.issue, variable, hint }) };
}

function resolveName(field: Field, name: string, circumstances: Circumstances): Outcome | undefined {
  const alias = circumstances.aliasOf(field);
  const variable = name === field.variable.name ? field.variable : { ...field.variable, name };
  try {
    return resolveIfSet(variable, circumstances.source, alias);
  } catch (error) {
    // The source refuses a value that is not text.
    if (error instanceof InvalidValueError) return { issue: error.issues[0]! };
    throw error;
  }
}

/** The outcome of the first of a field's names that is set. */
export function whenSet(field: Field, circumstances: Circumstances): Outcome | undefined {
  const own = field.variable.name;
  for (const name of namesOf(field)) {
    const outcome = resolveName(field, name, circumstances);
    if (!outcome) continue;
    if (field.formerly.includes(name) && outcome.found?.origin !== 'remote file') {
      const facts = { variable: name, problem: `is the former name of ${own}`, hint: 'Rename it' };
      warn(circumstances.source, { ...facts, ...outcome.found?.place });
    }
    return name === own ? outcome : asOwn(outcome, own, name);
  }
  return undefined;
}
