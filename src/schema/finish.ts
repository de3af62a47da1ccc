import { envFromSource } from '../helpers/env.js';
import { failDefinition } from '../errors/errors.js';
import { createIssue } from '../errors/issues.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { isSecretName } from '../secrecy/secrecy.js';
import { isObject } from '../support/objects.js';
import { frozenCopy } from '../parsers/copies.js';
import { ifKnown } from './call.js';
import type { Contents, Entry } from './config.js';
import { isSection, type Section } from './definition.js';
import type { Evaluation } from './evaluation.js';
import type { PartialConfig, SchemaOptions } from './schema-types.js';

const SUBJECT = 'The schema';

function hasIssue({ members }: Section, evaluation: Evaluation): boolean {
  return [...members.values()].some((member) =>
    isSection(member) ? hasIssue(member, evaluation) : evaluation.outcomes.get(member)?.issue,
  );
}

/** Whether the rule holds, as far as can be told here. */
function passes({ validate }: SchemaOptions, view: PartialConfig, evaluation: Evaluation): boolean {
  const call = validate && ifKnown(() => evaluation.call(SUBJECT, 'validate', () => validate(view as never)));
  if (!call || call.readMissing) return true;
  const messages = [call.result].flat().filter(Boolean);
  for (const message of messages) {
    if (typeof message !== 'string')
      failDefinition('has a validate function that must return messages, or nothing', SUBJECT);
    evaluation.brokenRules.push(createIssue({ code: 'not-allowed', problem: call.taint.mask(message) }));
  }
  return messages.length === 0;
}

/** What a template or a sum makes of a value that `allowMissing` let go. */
function showsMissing(value: unknown): boolean {
  return /undefined|NaN/.test(['string', 'number'].includes(typeof value) || value instanceof URL ? String(value) : '');
}

function derivedBy({ derive }: SchemaOptions, view: PartialConfig, evaluation: Evaluation): [string, Entry][] {
  const { source, secretNames } = evaluation.circumstances;
  const { result, taint, readMissing } = evaluation.call(SUBJECT, 'derive', (call) =>
    derive?.(view as never, envFromSource(call.taint.watch(source, secretNames))),
  );
  if (readMissing && result === undefined) return [];
  if (!isObject(result)) failDefinition('has a derive function that does not return an object', SUBJECT);
  return Object.entries(result).map(([name, made]) => {
    const value = readMissing && showsMissing(made) ? undefined : made;
    const secret = taint.covers(value) || isSecretName(name);
    noteResolved(name, value, secret);
    return [name, { value: frozenCopy(value), secret, isMissing: readMissing }];
  });
}

/** Runs each schema's `validate`, then its `derive`, once the section's variables are valid. */
export function finishSection(section: Section, declared: Contents['entries'], evaluation: Evaluation): Contents {
  const layers = [...section.layers];
  let contents: Contents = { entries: declared, lacksDerived: false };
  let isValid = layers.some(({ derive, validate }) => derive ?? validate) && !hasIssue(section, evaluation);
  for (const options of layers) {
    const holds = isValid && passes(options, evaluation.viewOf(contents), evaluation);
    if (!options.derive) continue;
    isValid = holds && evaluation.brokenRules.length === 0;
    // Through its env, a function would take another machine's unknown text for unset.
    const mayRun = isValid && !(evaluation.circumstances.source.remote && [...declared.values()].includes(undefined));
    const derived = mayRun ? ifKnown(() => derivedBy(options, evaluation.viewOf(contents), evaluation)) : undefined;
    const clash = options === layers.at(-1) && derived?.find(([name]) => declared.has(name));
    if (clash) failDefinition('is both declared and derived', clash[0]);
    // What is declared wins over what a base derives.
    const added = derived?.filter(([name]) => !declared.has(name)) ?? [];
    contents = { entries: new Map([...contents.entries, ...added]), lacksDerived: contents.lacksDerived || !derived };
  }
  return contents;
}
