// The standard functions through which names and copies of the environment pass.
import { entriesOf, isEnvironment, itemsOf } from './members.js';
import {
  type Entry,
  ENVIRONMENT,
  lazily,
  literal,
  literalIn,
  type Operand,
  ofKind,
  UNKNOWN,
  type Value,
} from './values.js';

type Builtin = (args: readonly Operand[]) => readonly Value[];

const same: Builtin = ([first]) => first?.() ?? UNKNOWN;

function listing(itemOf: (entry: Entry) => Operand): Builtin {
  return (args) => {
    const values = same(args);
    if (isEnvironment(values) || !values.every(({ kind }) => kind === 'table')) return UNKNOWN;
    return [{ kind: 'list', items: entriesOf(values).map(itemOf) }];
  };
}

function keyOperand({ key, at }: Entry): Operand {
  return () => [literal(key, at)];
}

const pairs = listing((entry) => () => [{ kind: 'list', items: [keyOperand(entry), entry.value] }]);

const BUILTINS: Record<string, Builtin> = {
  ':Object.assign': (bases) => [{ kind: 'table', entries: [], bases }],
  ':Object.keys': listing(keyOperand),
  ':Object.values': listing(({ value }) => value),
  // The environment stands for its own entries, which `filter` and `fromEntries` hand on.
  ':Object.entries': (args) =>
    isEnvironment(same(args)) ? [{ kind: 'list', items: [() => ENVIRONMENT] }] : pairs(args),
  ':Object.fromEntries': (args) => ofKind('environment', itemsOf(same(args))),
  ':Proxy': ([target, handler]) => (target && handler ? [{ kind: 'proxy', target, handler }] : UNKNOWN),
};

const KEEPS_ITS_ARGUMENT =
  /^:(?:Object\.(?:freeze|seal|create)|structuredClone|String|Set|Array\.from)$|[:.](?:memoize|once|cache|clone|cloneDeep)$/;

export function builtinAt(path: string): Builtin | undefined {
  return KEEPS_ITS_ARGUMENT.test(path) ? same : BUILTINS[path];
}

/** What a method of a text or a list gives; `undefined` when the owner is neither. */
export function methodResult(owner: Value, method: string, args: readonly Operand[]): readonly Value[] | undefined {
  if (owner.kind === 'function' && method === 'bind' && args.length === 1) return [owner];
  if (owner.kind === 'unknown') return [owner];
  if (owner.kind === 'list') {
    if (method === 'concat')
      return [{ kind: 'list', items: [...owner.items, ...args.map((more) => lazily(() => itemsOf(more())))] }];
    if (method === 'find') return itemsOf([owner]);
    return /^(?:filter|sort|toSorted|reverse)$/.test(method) ? [owner] : UNKNOWN;
  }
  if (owner.kind !== 'literal') return undefined;
  const { value, at } = owner;
  const separator = method === 'split' ? literalIn(args[0]) : undefined;
  if (typeof value === 'string' && typeof separator === 'string')
    return [{ kind: 'list', items: value.split(separator).map((part) => () => [literal(part, at)]) }];
  const isKnown = method === 'toUpperCase' || method === 'toLowerCase' || method === 'trim' || method === 'toString';
  return [isKnown && value !== undefined ? literal(String(value)[method](), at) : { kind: 'unknown', at }];
}
