// `owner.NAME`, `owner[name]`, and the same in a pattern or an `in` test.
import { inferFromContext } from '../inference/context.js';
import { withBuiltInDefault, type InferredSpec, mergeSpecs } from '../inference/inferred-spec.js';
import { declaredBy } from '../libraries/index.js';
import type { DeclaredVariable } from '../libraries/library.js';
import { groupBy, cached } from '../cache.js';
import { callStack } from '../interpreter/calls.js';
import { entriesAt, withBases, isEnvironment, membersOf } from '../interpreter/members.js';
import type { Search } from './search.js';
import { isVariableLike } from './node-prefilter.js';
import { guessFromOwnerName } from './guess-by-name.js';
import {
  type NodeInFrame,
  type LibraryValue,
  type LazyValues,
  ofKind,
  type ChainStep,
  type StaticValue,
} from '../interpreter/values.js';

const declarations = new WeakMap<ChainStep, Map<string | undefined, DeclaredVariable[]>>();

/** A member of what a library made of the environment, as in `cleanEnv(…).PORT`. */
function declarationsOf(name: string, result: LibraryValue): DeclaredVariable[] {
  const call = result.steps.findLast(({ args }) => args);
  const byName = (): Map<string | undefined, DeclaredVariable[]> =>
    groupBy(declaredBy(result, () => undefined) ?? [], (each) => each.name);
  return (call && cached(declarations, call, byName).get(name)) ?? [];
}

/** What a copy such as `{ PORT: 80, ...process.env }` holds when the variable is unset. */
function defaultIn(owners: readonly StaticValue[], name: string): InferredSpec {
  const entry = entriesAt(owners, name)[0];
  return entry?.isDefault ? withBuiltInDefault(entry.value) : {};
}

function visitOwner(
  owner: StaticValue,
  owners: readonly StaticValue[],
  key: StaticValue,
  site: NodeInFrame,
  search: Search,
): void {
  const name =
    key.kind === 'literal' && (isVariableLike(key.value) || search.knownNames.inEnvFiles.has(key.value))
      ? String(key.value)
      : undefined;
  // A library's value has no location, so the outermost call is reported.
  const origin = key.kind === 'library' ? callStack(site.frame).at(-1) : 'at' in key ? key.at : undefined;
  if (owner.kind === 'environment')
    return search.record({
      name,
      origin,
      site,
      inferred: mergeSpecs(inferFromContext(name ?? '', site), defaultIn(owners, name ?? '')),
    });
  if (name === undefined) return;
  if (owner.kind === 'library') {
    for (const { inferred } of declarationsOf(name, owner))
      search.record({ name, origin, site, inferred, isDeclaration: true });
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

export function visitKey(owners: readonly StaticValue[], keys: LazyValues, site: NodeInFrame, search: Search): void {
  const mayHold = ({ kind }: StaticValue): boolean => kind === 'environment' || kind === 'proxy' || kind === 'library';
  for (const key of withBases(owners).some(mayHold) ? keys() : []) {
    if (key.kind === 'literal' && key.at && isEnvironment(owners)) search.noteNameDependentLookup();
    // NAME_FILE is another way to set NAME.
    if (key.kind === 'literal' && key.isFileOf) search.findings.markTraced(site);
    else
      for (const owner of withBases(owners, key.kind === 'literal' ? String(key.value) : undefined))
        visitOwner(owner, owners, key, site, search);
  }
  const isDeclared = (owner: LibraryValue): boolean =>
    ofKind('literal', keys()).some(({ value }) => declarationsOf(String(value), owner).length > 0);
  const isUntraced = (owner: StaticValue): boolean =>
    owner.kind === 'unknown' || (owner.kind === 'library' && owner.module !== 'envish' && !isDeclared(owner));
  if (!site.frame.call && withBases(owners).some(isUntraced) && !isEnvironment(owners))
    guessFromOwnerName(site, withBases(owners), search);
}
