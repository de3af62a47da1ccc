import type * as ESTree from 'estree';
import { keyOf, type Node, withWrappers, staticText } from './syntax.js';

/** How the code around a plain read converts it. */
export interface Conversion {
  readonly type: 'boolean' | 'integer' | 'float' | 'string';
  /** The whole expression that a helper could replace. */
  readonly node: Node;
  /** The code's own default: a literal, or for a boolean what the comparison gives when the variable is unset. */
  readonly fallback?: ESTree.Literal | boolean;
  /** The expression is true when the variable is false. */
  readonly negated?: boolean;
}

const CONVERTERS = new Map<string, Conversion['type']>(
  Object.entries({ Number: 'float', parseFloat: 'float', parseInt: 'integer' } as const),
);

function fallbackAfter(node: Node): ESTree.Literal | undefined {
  const { parent } = node;
  const isFallback = parent.type === 'LogicalExpression' && parent.operator !== '&&' && parent.left === node;
  return isFallback && parent.right.type === 'Literal' && ['string', 'number'].includes(typeof parent.right.value)
    ? parent.right
    : undefined;
}

export function booleanComparison(read: Node): Conversion | undefined {
  const { parent } = read;
  if (parent.type !== 'BinaryExpression' || !/^[!=]==?$/.test(parent.operator)) return undefined;
  const word = staticText(parent.left === read ? parent.right : parent.left);
  if (word === undefined || !/^(?:true|false|1|0)$/.test(word)) return undefined;
  const againstFalse = word === 'false' || word === '0';
  return {
    type: 'boolean',
    node: parent,
    fallback: againstFalse,
    negated: parent.operator.startsWith('!') !== againstFalse,
  };
}

export function numberConversion(argument: Node): Conversion['type'] | undefined {
  const { parent } = argument;
  if (parent.type === 'UnaryExpression') return parent.operator === '+' ? 'float' : undefined;
  if (parent.type !== 'CallExpression' || parent.arguments[0] !== argument) return undefined;
  const {
    callee,
    arguments: [, radix],
  } = parent;
  if (radix && !(radix.type === 'Literal' && radix.value === 10)) return undefined;
  const onNumber =
    callee.type === 'MemberExpression' && callee.object.type === 'Identifier' && callee.object.name === 'Number';
  return CONVERTERS.get((onNumber ? keyOf(callee) : callee.type === 'Identifier' ? callee.name : undefined) ?? '');
}

export function conversionOf(member: Node): Conversion | undefined {
  const read = withWrappers(member);
  const innerFallback = fallbackAfter(read);
  const argument = innerFallback ? read.parent : read;
  const type = numberConversion(argument);
  if (type) {
    const outerFallback = innerFallback ? undefined : fallbackAfter(argument.parent);
    return {
      type,
      node: outerFallback ? argument.parent.parent : argument.parent,
      fallback: innerFallback ?? outerFallback,
    };
  }
  if (!innerFallback) return booleanComparison(read);
  const { value } = innerFallback;
  return {
    type: typeof value === 'string' ? 'string' : Number.isInteger(value) ? 'integer' : 'float',
    node: argument,
    fallback: innerFallback,
  };
}
