import { frozenCopy } from '../core/copies.js';
import { failDefinition } from '../core/errors.js';
import { isObject } from '../core/options.js';
import { isSecretName } from '../core/secrecy.js';
import { envOnDemand } from '../front-ends.js';
import type { Source } from '../sources/source.js';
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
  const env = envOnDemand(taint.watch(source, secretNames));
  const derived = evaluation.call('The schema', 'derive', (config) => options.derive?.(config as never, env), taint);
  if (!isObject(derived)) failDefinition('has a derive function that does not return an object', 'The schema');
  for (const [name, value] of Object.entries(derived)) {
    if (entries.has(name)) failDefinition('is both declared and derived', name);
    entries.set(name, { value: frozenCopy(value), secret: taint.readSecret || isSecretName(name) });
  }
}
