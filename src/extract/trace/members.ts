import { toVariableName } from '../../internal.js';
import { groupBy } from '../memo.js';
import {
  distinct,
  type Entry,
  ENVIRONMENT,
  type Foreign,
  type Operand,
  ofKind,
  pathOf,
  type Step,
  type Table,
  UNKNOWN,
  type Value,
} from './values.js';

interface Contents {
  readonly entries: Map<string, Entry[]>;
  /** The bases that are not tables. */
  readonly others: Set<Value>;
}

/** What holds the variables, or a .env file's. */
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

export function foreign(module: string, steps: readonly Step[] = []): Value {
  if (steps.length > MAX_STEPS) return UNKNOWN[0]!;
  const value: Foreign = { kind: 'foreign', module, steps };
  const path = pathOf(value);
  return ENVIRONMENTS.some((pattern) => pattern.test(path)) ? ENVIRONMENT[0]! : value;
}

const contents = new WeakMap<Table, Contents>();

function asDefault(entry: Entry): Entry {
  return { ...entry, isDefault: true };
}

/** A table's own entries, and those of its bases that it does not replace. */
export function contentsOf(table: Table): Contents {
  let found = contents.get(table);
  if (found) return found;
  // Stored before it is whole, since modules can export each other's names.
  contents.set(table, (found = { entries: groupBy(table.entries, ({ key }) => key), others: new Set() }));
  for (const base of table.bases.flatMap((operand) => operand()).reverse()) {
    const { entries = [], others = [base] } = base.kind === 'table' ? contentsOf(base) : {};
    // In `{ ...defaults, ...process.env }`, the later one may replace each entry.
    const isBelow = [...found.others].some(({ kind }) => kind === 'environment');
    for (const [key, named] of entries)
      if (!found.entries.has(key)) found.entries.set(key, isBelow ? named.map(asDefault) : named);
    for (const other of others) found.others.add(other);
  }
  return found;
}

export function entriesOf(values: readonly Value[] = []): Entry[] {
  return ofKind('table', values).flatMap((table) => [...contentsOf(table).entries.values()].flat());
}

export function entriesAt(values: readonly Value[] | undefined, key: string): Entry[] {
  return ofKind('table', values).flatMap((table) => contentsOf(table).entries.get(key) ?? []);
}

/** The values, and after each table the bases in which `key` would be looked up. */
export function holdersOf(values: readonly Value[], key?: string): Value[] {
  return values.flatMap((value) => {
    if (value.kind !== 'table') return [value];
    const { entries, others } = contentsOf(value);
    const isOwn = key !== undefined && entries.get(key)?.some(({ isDefault }) => !isDefault);
    return isOwn ? [value] : [value, ...others];
  });
}

export function isEnvironment(values: readonly Value[] = []): boolean {
  return holdersOf(values).some(({ kind }) => kind === 'environment');
}

export function itemsOf(values: readonly Value[] = []): readonly Value[] {
  return distinct(values.flatMap((value) => (value.kind === 'list' ? value.items.flatMap((item) => item()) : UNKNOWN)));
}

/** The values, with each list's items in its place. */
export function flattened(values: readonly Value[]): readonly Value[] {
  return values.flatMap((value) => (value.kind === 'list' ? itemsOf([value]) : [value]));
}

function memberOf(owner: Value, key: string): readonly Value[] {
  switch (owner.kind) {
    case 'table':
      return (
        contentsOf(owner)
          .entries.get(key)
          ?.flatMap(({ value }) => value()) ?? []
      );
    case 'environment':
      return [{ kind: 'variable', name: owner.isCamelCased ? toVariableName(key) : key }];
    case 'list':
      return owner.items[Number(key)]?.() ?? UNKNOWN;
    case 'foreign': {
      const isItself = owner.steps.length === 0 && /^(?:default|globalThis|global|window)$/.test(key);
      return [isItself ? owner : foreign(owner.module, [...owner.steps, { name: key }])];
    }
    default:
      return UNKNOWN;
  }
}

/** A member of a proxy is taken from its target. What its trap reads is for the search to find. */
export function membersOf(owners: readonly Value[], key: string): readonly Value[] {
  const targets = owners.flatMap((owner) => (owner.kind === 'proxy' ? owner.target() : [owner]));
  return holdersOf(targets, key).flatMap((owner) => memberOf(owner, key));
}

/** What `owner[key]` may give when the key is not known. */
export function anyMemberOf(owners: readonly Value[]): readonly Value[] {
  return owners.flatMap((owner) => {
    if (owner.kind !== 'table') return itemsOf([owner]);
    const { entries, others } = contentsOf(owner);
    const isSmall = others.size === 0 && entries.size > 0 && entries.size <= MAX_CHOICES;
    return isSmall ? entriesOf([owner]).flatMap(({ value }) => value()) : UNKNOWN;
  });
}

/** An option in a call's argument; `undefined` when it is not given. */
export function optionIn(options: Operand | undefined, key: string): Operand | undefined {
  return entriesAt(options?.(), key).at(-1)?.value;
}
