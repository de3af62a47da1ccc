import { envOver } from '../env/env.js';
import { failDefinition } from '../errors/errors.js';
import { isSecretName } from '../secrecy/secrecy.js';
import type { Source } from '../sources/source.js';
import { isObject } from '../support/objects.js';
import { frozenCopy } from '../types/copies.js';
import type { Entry } from './config.js';
import type { Evaluation } from './evaluation.js';
import type { Definition } from './load.js';
import { Taint } from './taint.js';

/** Runs the schema's `derive` function, and adds what it returns to the config's entries. */
export function addDerived(
  entries: Map<string, Entry>,
  { fields, options }: Definition,
  evaluation: Evaluation,
  source: Source,
): void {
  const taint = new Taint();
  const secretNames = new Set(fields.flatMap(({ variable }) => (variable.secret ? [variable.name] : [])));
  const env = envOver(taint.watch(source, secretNames));
  const derived = evaluation.call('The schema', 'derive', (config) => options.derive?.(config as never, env), taint);
  if (!isObject(derived)) failDefinition('has a derive function that does not return an object', 'The schema');
  for (const [name, value] of Object.entries(derived)) {
    if (entries.has(name)) failDefinition('is both declared and derived', name);
    entries.set(name, { value: frozenCopy(value), secret: taint.readSecret || isSecretName(name) });
  }
}
