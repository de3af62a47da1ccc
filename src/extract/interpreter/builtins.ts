// The standard functions through which names and copies of the environment pass.
import { fieldsOf } from '../libraries/index.js';
import { flattened, isEnvironment, itemsOf, membersOf } from './members.js';
import { keyedBy } from './objects.js';
import {
  ANY_NAME,
  type ObjectEntry,
  type NodeInFrame,
  once,
  literal,
  literalIn,
  type LazyValues,
  ofKind,
  UNKNOWN,
  type StaticValue,
} from './values.js';

type Builtin = (args: readonly LazyValues[], call: NodeInFrame) => readonly StaticValue[];

/** Gives what a callback returns for these arguments. */
type Apply = (callback: LazyValues, args: readonly LazyValues[]) => readonly StaticValue[];

const same: Builtin = ([first]) => first?.() ?? UNKNOWN;
const merged: Builtin = (bases) => [{ kind: 'object', entries: [], bases }];

function listOf(...items: LazyValues[]): StaticValue[] {
  return [{ kind: 'list', items }];
}

function listing(itemOf: (key: LazyValues, value: LazyValues) => LazyValues): Builtin {
  const itemFor = ({ key, at, value }: ObjectEntry): LazyValues => itemOf(() => [literal(key, at)], value);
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
    const isWhole = fields.length > 0 && values.every(({ kind }) => kind === 'object' || kind === 'library');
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
  owner: StaticValue & { kind: 'list' },
  method: string,
  args: readonly LazyValues[],
  apply: Apply,
): readonly StaticValue[] {
  const [callback = () => UNKNOWN, initial = () => UNKNOWN] = args;
  switch (method) {
    case 'concat':
      return [{ kind: 'list', items: [...owner.items, ...args.map((more) => once(() => itemsOf(more())))] }];
    case 'map':
      return [{ kind: 'list', items: owner.items.map((item) => once(() => apply(callback, [item]))) }];
    case 'flatMap':
      return [{ kind: 'list', items: owner.items.map((item) => once(() => flattened(apply(callback, [item])))) }];
    case 'reduce':
      return apply(callback, [initial, () => itemsOf([owner])]);
    case 'find':
      return itemsOf([owner]);
    default:
      return /^(?:filter|sort|toSorted|reverse|slice)$/.test(method) ? [owner] : UNKNOWN;
  }
}

/** The result of a string or array method; `undefined` when the owner is neither. */
export function methodResult(
  owner: StaticValue,
  method: string,
  args: readonly LazyValues[],
  apply: Apply,
): readonly StaticValue[] | undefined {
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
