import { fail, failDefinition } from '../errors/errors.js';
import type { OptionRule } from '../settings/options.js';
import type { Source } from '../sources/source.js';
import { didYouMean } from '../support/suggest.js';
import { quote } from '../support/wording.js';
import { trimAndUnquote } from '../parsers/convert.js';
import type { Groups } from './schema-types.js';

export const DEFAULT_GROUP = 'default';

export const groupsRule: OptionRule = {
  expected: 'a string, or an array of strings',
  accepts: (value) => [value].flat().every((name) => typeof (name ?? '') === 'string'),
};

/** The names in a list of groups, or in text with commas between them. */
export function listGroups(groups: Groups | undefined): string[] {
  if (!groups) return [];
  return [groups]
    .flat()
    .flatMap((names) => trimAndUnquote(names ?? '').split(','))
    .map((name) => name.trim())
    .filter(Boolean);
}

/** The groups that a user chose. A space separates names too, unless it is part of a `known` group's name. */
export function splitGroups(groups: Groups | undefined, known: readonly string[] = []): string[] {
  return listGroups(groups).flatMap((name) => (known.includes(name) ? name : name.split(/\s+/)));
}

/** A group that the schema lacks is ignored, so that `groups: NODE_ENV` works. A likely typo of one is an error. */
export function chooseGroups(given: Groups | undefined, source: Source, known: readonly string[]): Set<string> {
  const chosen = splitGroups(given ?? source.get('ENVISH_GROUPS'), known);
  for (const group of chosen.filter((name) => !known.includes(name))) {
    const hint = didYouMean(group, known).trim();
    if (hint === '') continue;
    if (given) failDefinition(`The schema has no group ${quote(group)}. ${hint}`);
    fail({
      code: 'invalid',
      variable: 'ENVISH_GROUPS',
      problem: `names ${quote(group)}, a group that the schema lacks`,
      hint,
    });
  }
  return new Set([DEFAULT_GROUP, ...chosen]);
}
