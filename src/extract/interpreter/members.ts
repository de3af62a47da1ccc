import type * as ESTree from 'estree';
import { toVariableName } from '../../internal.js';
import { groupBy } from '../cache.js';
import {
  distinct,
  type Frame,
  lazyValuesOf,
  once,
  valuesOf,
  type ObjectEntry,
  ENVIRONMENT,
  type LibraryValue,
  type LazyValues,
  ofKind,
  pathOf,
  type ChainStep,
  type ObjectValue,
  UNKNOWN,
  type StaticValue,
} from './values.js';

interface ResolvedEntries {
  readonly entries: Map<string, ObjectEntry[]>;
  /** The bases that are not plain objects, such as the environment. */
  readonly others: Set<StaticValue>;
}

/** Library values that hold the environment, or the variables of a .env file. */
const ENVIRONMENTS = [
  /^:(?:(?:process|import\.meta|Bun|\$)\.env|Deno\.env\.toObject\(\))$/,
  /^(?:(?:node:)?process|bun|std-env|\$env\/dynamic\/\w+):env$/,
  /^(?:\$env\/static|astro:env)\/\w+:$/,
  /^(?:dotenv[\w-]*|@dotenvx\/dotenvx):(?:\w+\(\)\.parsed|parse\(\))$/,
  /^hono\/adapter:env\(\)$/,
  /^(?:vite:loadEnv\(\)|@next\/env:loadEnvConfig\(\)\.combinedEnv)$/,
];
const MAX_STEPS = 50;
const MAX_CHOICES = 100;

export function libraryValue(module: string, steps: readonly ChainStep[] = []): StaticValue {
  if (steps.length > MAX_STEPS) return UNKNOWN[0]!;
  const value: LibraryValue = { kind: 'library', module, steps };
  const path = pathOf(value);
  return ENVIRONMENTS.some((pattern) => pattern.test(path)) ? ENVIRONMENT[0]! : value;
}

const contents = new WeakMap<ObjectValue, ResolvedEntries>();

function asDefault(entry: ObjectEntry): ObjectEntry {
  return { ...entry, isDefault: true };
}

/** An object's own entries, and the inherited ones that it does not override. */
export function resolveEntries(table: ObjectValue): ResolvedEntries {
  let found = contents.get(table);
  if (found) return found;
  // It is cached before it is complete, since modules can re-export each other in a cycle.
  contents.set(table, (found = { entries: groupBy(table.entries, ({ key }) => key), others: new Set() }));
  for (const base of table.bases.flatMap((lazy) => lazy()).reverse()) {
    const { entries = [], others = [base] } = base.kind === 'object' ? resolveEntries(base) : {};
    // In `{ ...defaults, ...process.env }`, the later one may replace each entry.
    const isBelow = [...found.others].some(({ kind }) => kind === 'environment');
    for (const [key, named] of entries)
      if (!found.entries.has(key)) found.entries.set(key, isBelow ? named.map(asDefault) : named);
    for (const other of others) found.others.add(other);
  }
  return found;
}

export function entriesOf(values: readonly StaticValue[] = []): ObjectEntry[] {
  return ofKind('object', values).flatMap((table) => [...resolveEntries(table).entries.values()].flat());
}

export function entriesAt(values: readonly StaticValue[] | undefined, key: string): ObjectEntry[] {
  return ofKind('object', values).flatMap((table) => resolveEntries(table).entries.get(key) ?? []);
}

/** The values, each followed by the bases in which `key` would be looked up. */
export function withBases(values: readonly StaticValue[], key?: string): StaticValue[] {
  return values.flatMap((value) => {
    if (value.kind !== 'object') return [value];
    const { entries, others } = resolveEntries(value);
    const isOwn = key !== undefined && entries.get(key)?.some(({ isDefault }) => !isDefault);
    return isOwn ? [value] : [value, ...others];
  });
}

export function isEnvironment(values: readonly StaticValue[] = []): boolean {
  return withBases(values).some(({ kind }) => kind === 'environment');
}

export function itemsOf(values: readonly StaticValue[] = []): readonly StaticValue[] {
  return distinct(values.flatMap((value) => (value.kind === 'list' ? value.items.flatMap((item) => item()) : UNKNOWN)));
}

/** The values of each argument or item. A spread gives those of all its items. */
export function lazyValuesOfAll(nodes: readonly (ESTree.Node | null)[], frame: Frame): LazyValues[] {
  return nodes.map((node) =>
    node?.type === 'SpreadElement' ? once(() => itemsOf(valuesOf(node.argument, frame))) : lazyValuesOf(node, frame),
  );
}

/** The values, with each list's items in its place. */
export function flattened(values: readonly StaticValue[]): readonly StaticValue[] {
  return values.flatMap((value) => (value.kind === 'list' ? itemsOf([value]) : [value]));
}

function memberOf(owner: StaticValue, key: string): readonly StaticValue[] {
  switch (owner.kind) {
    case 'object':
      return (
        resolveEntries(owner)
          .entries.get(key)
          ?.flatMap(({ value }) => value()) ?? []
      );
    case 'environment':
      return [{ kind: 'variable', name: owner.isCamelCased ? toVariableName(key) : key }];
    case 'list':
      return owner.items[Number(key)]?.() ?? UNKNOWN;
    case 'library': {
      const isItself = owner.steps.length === 0 && /^(?:default|globalThis|global|window)$/.test(key);
      return [isItself ? owner : libraryValue(owner.module, [...owner.steps, { name: key }])];
    }
    default:
      return UNKNOWN;
  }
}

/** The values of `owner[key]`. For a proxy the target is used; the search follows its `get` trap separately. */
export function membersOf(owners: readonly StaticValue[], key: string): readonly StaticValue[] {
  const targets = owners.flatMap((owner) => (owner.kind === 'proxy' ? owner.target() : [owner]));
  return withBases(targets, key).flatMap((owner) => memberOf(owner, key));
}

/** What `owner[key]` may give when the key is not known. */
export function anyMemberOf(owners: readonly StaticValue[]): readonly StaticValue[] {
  return owners.flatMap((owner) => {
    if (owner.kind !== 'object') return itemsOf([owner]);
    const { entries, others } = resolveEntries(owner);
    const isSmall = others.size === 0 && entries.size > 0 && entries.size <= MAX_CHOICES;
    return isSmall ? entriesOf([owner]).flatMap(({ value }) => value()) : UNKNOWN;
  });
}

/** An option in a call's argument; `undefined` when it is not given. */
export function optionIn(options: LazyValues | undefined, key: string): LazyValues | undefined {
  return entriesAt(options?.(), key).at(-1)?.value;
}
