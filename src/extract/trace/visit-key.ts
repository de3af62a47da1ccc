// `owner.NAME`, `owner[name]`, and the same in a pattern or an `in` test.
import { factsAround } from '../facts/around.js';
import { defaultingTo, type Facts, mergeFacts } from '../facts/facts.js';
import { declaredBy } from '../libraries/index.js';
import type { Declared } from '../libraries/library.js';
import { groupBy, remembered } from '../memo.js';
import { callsBehind } from './calls.js';
import { entriesAt, holdersOf, isEnvironment, membersOf } from './members.js';
import type { Search } from './search.js';
import { isVariableLike } from './sieve.js';
import { visitUntracedKey } from './untraced.js';
import { type Expression, type Foreign, type Operand, ofKind, type Step, type Value } from './values.js';

const declarations = new WeakMap<Step, Map<string | undefined, Declared[]>>();

/** A member of what a library made of the environment, as in `cleanEnv(…).PORT`. */
function declarationsOf(name: string, result: Foreign): Declared[] {
  const call = result.steps.findLast(({ args }) => args);
  const byName = (): Map<string | undefined, Declared[]> =>
    groupBy(declaredBy(result, () => undefined) ?? [], (each) => each.name);
  return (call && remembered(declarations, call, byName).get(name)) ?? [];
}

/** What a copy such as `{ PORT: 80, ...process.env }` holds when the variable is unset. */
function defaultIn(owners: readonly Value[], name: string): Facts {
  const entry = entriesAt(owners, name)[0];
  return entry?.isDefault ? defaultingTo(entry.value) : {};
}

function visitOwner(owner: Value, owners: readonly Value[], key: Value, site: Expression, search: Search): void {
  const name =
    key.kind === 'literal' && (isVariableLike(key.value) || search.hints.listed.has(key.value))
      ? String(key.value)
      : undefined;
  // What a library gives has no place of its own, so the first call stands for it.
  const origin = key.kind === 'foreign' ? callsBehind(site.frame).at(-1) : 'at' in key ? key.at : undefined;
  if (owner.kind === 'environment')
    return search.record({
      name,
      origin,
      site,
      facts: mergeFacts(factsAround(name ?? '', site), defaultIn(owners, name ?? '')),
    });
  if (name === undefined) return;
  if (owner.kind === 'foreign') {
    for (const { facts } of declarationsOf(name, owner))
      search.record({ name, origin, site, facts, isDeclaration: true });
  } else if (owner.kind === 'proxy') {
    const traps = ofKind('function', membersOf(owner.handler(), 'get'));
    for (const trap of traps) search.follow(trap, [owner.target, () => [key]], site);
    if (traps.length === 0)
      visitKey(
        owner.target().filter(({ kind }) => kind !== 'proxy'),
        () => [key],
        site,
        search,
      );
  }
}

export function visitKey(owners: readonly Value[], keys: Operand, site: Expression, search: Search): void {
  const mayHold = ({ kind }: Value): boolean => kind === 'environment' || kind === 'proxy' || kind === 'foreign';
  for (const key of holdersOf(owners).some(mayHold) ? keys() : []) {
    if (key.kind === 'literal' && key.at && isEnvironment(owners)) search.noteNearMiss();
    // NAME_FILE is another way to set NAME.
    if (key.kind === 'literal' && key.isFileOf) search.findings.markTraced(site);
    else
      for (const owner of holdersOf(owners, key.kind === 'literal' ? String(key.value) : undefined))
        visitOwner(owner, owners, key, site, search);
  }
  const isUntraced = (owner: Value): boolean =>
    owner.kind === 'unknown' || (owner.kind === 'foreign' && owner.module !== 'envish');
  if (!site.frame.call && holdersOf(owners).some(isUntraced) && !isEnvironment(owners)) visitUntracedKey(site, search);
}
