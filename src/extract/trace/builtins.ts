// The standard functions through which names and copies of the environment pass.
import { fieldsOf } from '../libraries/index.js';
import { flattened, isEnvironment, itemsOf, membersOf } from './members.js';
import { keyedBy } from './tables.js';
import {
  ANY_NAME,
  type Entry,
  type Expression,
  lazily,
  literal,
  literalIn,
  type Operand,
  ofKind,
  UNKNOWN,
  type Value,
} from './values.js';

type Builtin = (args: readonly Operand[], call: Expression) => readonly Value[];

/** Gives what a callback returns for these arguments. */
type Apply = (callback: Operand, args: readonly Operand[]) => readonly Value[];

const same: Builtin = ([first]) => first?.() ?? UNKNOWN;
const merged: Builtin = (bases) => [{ kind: 'table', entries: [], bases }];

function listOf(...items: Operand[]): Value[] {
  return [{ kind: 'list', items }];
}

function listing(itemOf: (key: Operand, value: Operand) => Operand): Builtin {
  const itemFor = ({ key, at, value }: Entry): Operand => itemOf(() => [literal(key, at)], value);
  return (args, call) => {
    const values = same(args, call);
    if (isEnvironment(values))
      return listOf(
        itemOf(
          () => ANY_NAME,
          () => UNKNOWN,
        ),
      );
    const fields = fieldsOf(values);
    const isWhole = fields.length > 0 && values.every(({ kind }) => kind === 'table' || kind === 'foreign');
    return isWhole ? [{ kind: 'list', items: fields.map(itemFor) }] : UNKNOWN;
  };
}

const fromEntries: Builtin = (args, call) => {
  const bases = ofKind('list', itemsOf(same(args, call))).map(
    (pair) => () => keyedBy(membersOf([pair], '0'), () => membersOf([pair], '1'), call),
  );
  return bases.length > 0 ? merged(bases, call) : UNKNOWN;
};

const BUILTINS: Record<string, Builtin> = {
  ':Object.assign': merged,
  ':Object.keys': listing((key) => key),
  ':Object.values': listing((_, value) => value),
  ':Object.entries': listing((key, value) => () => listOf(key, value)),
  ':Object.fromEntries': fromEntries,
  ':Proxy': ([target, handler]) => (target && handler ? [{ kind: 'proxy', target, handler }] : UNKNOWN),
};

const KEEPS_ITS_ARGUMENT =
  /^:(?:Object\.(?:freeze|seal|create)|structuredClone|String|Set|Array\.from)$|[:.](?:memoize|once|cache|clone|cloneDeep|mapValues|pickBy|omitBy)$|^dotenv-parse-variables:$/;
const MERGES =
  /^(?:lodash|underscore|es-toolkit)[^:]*[:./](?:assign|extend|merge|defaults)(?:Deep)?:?$|^(?:defu|deepmerge):(?:defu)?$/;

export function builtinAt(path: string): Builtin | undefined {
  if (MERGES.test(path)) return /def(?:aults|u)/.test(path) ? (args, call) => merged(args.toReversed(), call) : merged;
  return KEEPS_ITS_ARGUMENT.test(path) ? same : BUILTINS[path];
}

function listResult(
  owner: Value & { kind: 'list' },
  method: string,
  args: readonly Operand[],
  apply: Apply,
): readonly Value[] {
  const [callback = () => UNKNOWN, initial = () => UNKNOWN] = args;
  switch (method) {
    case 'concat':
      return [{ kind: 'list', items: [...owner.items, ...args.map((more) => lazily(() => itemsOf(more())))] }];
    case 'map':
      return [{ kind: 'list', items: owner.items.map((item) => lazily(() => apply(callback, [item]))) }];
    case 'flatMap':
      return [{ kind: 'list', items: owner.items.map((item) => lazily(() => flattened(apply(callback, [item])))) }];
    case 'reduce':
      return apply(callback, [initial, () => itemsOf([owner])]);
    case 'find':
      return itemsOf([owner]);
    default:
      return /^(?:filter|sort|toSorted|reverse|slice)$/.test(method) ? [owner] : UNKNOWN;
  }
}

/** What a method of a text or a list gives; `undefined` when the owner is neither. */
export function methodResult(
  owner: Value,
  method: string,
  args: readonly Operand[],
  apply: Apply,
): readonly Value[] | undefined {
  if (owner.kind === 'function' && method === 'bind' && args.length === 1) return [owner];
  if (owner.kind === 'unknown') return [{ kind: 'unknown', at: owner.at }];
  if (owner.kind === 'list') return listResult(owner, method, args, apply);
  if (owner.kind !== 'literal') return undefined;
  const { value, at } = owner;
  const separator = method === 'split' ? literalIn(args[0]) : undefined;
  if (typeof value === 'string' && typeof separator === 'string')
    return [{ kind: 'list', items: value.split(separator).map((part) => () => [literal(part, at)]) }];
  const isKnown = method === 'toUpperCase' || method === 'toLowerCase' || method === 'trim' || method === 'toString';
  return [isKnown && value !== undefined ? literal(String(value)[method](), at) : { kind: 'unknown', at }];
}
