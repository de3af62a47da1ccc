// What the code around a read says about its variable.
import type * as ESTree from 'estree';
import { toVariableName } from '../../internal.js';
import { comparison, converterAround, keyOf, type Node, outer, staticText } from '../../source-analysis/index.js';
import { fillingOf, hasType, type Identifier, lastNameOf } from '../syntax/tree.js';
import { codeOf, firstUsesOf } from '../syntax/uses.js';
import { type Expression, type Frame, operandOf } from '../trace/values.js';
import { commentAbove } from './comments.js';
import { defaultingTo, type Facts, mergeFacts, OPTIONAL } from './facts.js';
import { factsOfGuard } from './guards.js';

const MAX_HOPS = 12;
const TYPE_WORDS = {
  BOOL: 'boolean',
  BOOLEAN: 'boolean',
  FLAG: 'boolean',
  INT: 'integer',
  INTEGER: 'integer',
  NUM: 'float',
  NUMBER: 'float',
  FLOAT: 'float',
  JSON: 'json',
};

export function wordsOf(name: string): string[] {
  return toVariableName(name).split('_');
}

/** `getBool` and `toOptionalNumber` say what they give. */
export function factsOfCallee(callee: ESTree.Node): Facts {
  const words = wordsOf(lastNameOf(callee));
  const type = Object.entries(TYPE_WORDS).find(([word]) => words.includes(word))?.[1];
  return {
    type,
    need: words.includes('OPTIONAL')
      ? 'optional'
      : words.some((word) => /^(?:REQUIRED?|THROW|ASSERT)$/.test(word))
        ? 'demanded'
        : undefined,
  };
}

function withDefault(node: ESTree.Node, frame: Frame): Facts {
  const facts = defaultingTo(operandOf(node, frame));
  const { default: value } = facts;
  const numberType = Number.isInteger(value) ? 'integer' : 'float';
  return { ...facts, type: typeof value === 'number' ? numberType : typeof value === 'string' ? 'string' : undefined };
}

/** Of the uses of a name that holds the value: a default outweighs a throw, and a throw outweighs a mere test. */
function factsOfUses(declared: Identifier, frame: Frame, hops: number): Facts {
  const uses = firstUsesOf(declared, frame.source).map((use) => climb(use, frame, hops + MAX_HOPS / 2));
  const merged = mergeFacts(...uses.toReversed());
  return merged.default === undefined && uses.some(({ need }) => need === 'demanded')
    ? { ...merged, need: 'demanded' }
    : merged;
}

function factsOfMethod(member: Node & ESTree.MemberExpression, frame: Frame, hops: number): Facts {
  const [method, call] = [keyOf(member) ?? '', member.parent];
  const own = member.optional ? OPTIONAL : {};
  if (call.type !== 'CallExpression' || call.callee !== member) return own;
  if (method === 'split' && staticText(call.arguments[0]) === ',') return { ...own, type: 'array' };
  return /^(?:trim|to\w*Case)$/.test(method) ? mergeFacts(own, climb(call, frame, hops)) : own;
}

function factsOfArgument(node: Node, call: Node & ESTree.SimpleCallExpression, frame: Frame, hops: number): Facts {
  const callee = codeOf(call.callee, frame.source);
  if (callee === 'Boolean') return OPTIONAL;
  // In another base than ten, neither the text nor its default means what an integer would.
  if (/^(?:Number\.)?parseInt$/.test(callee) && !converterAround(node)) return { type: 'string', isText: true };
  const own =
    callee === 'JSON.parse'
      ? { type: 'json' }
      : mergeFacts(factsOfCallee(call.callee), { type: converterAround(node) });
  if (!own.type && !own.need && callee !== 'String') return {};
  // The second argument of `parseInt` is no default, and that of `toInt` usually is.
  const fallback = own.type && !/^(?:Number\.|JSON\.)?parse(?:Int)?$/.test(callee) && call.arguments[1];
  return mergeFacts(climb(call, frame, hops), fallback ? withDefault(fallback, frame) : {}, own);
}

function climb(given: Node, frame: Frame, earlier = 0): Facts {
  const [node, hops] = [outer(given), earlier + 1];
  const { parent } = node;
  if (hops > MAX_HOPS) return {};
  const compared = comparison(node);
  if (compared) return { type: 'boolean', need: 'optional', default: compared.fallback as boolean };
  if (parent.type === 'LogicalExpression' && parent.operator !== '&&') {
    if (parent.left !== node) return mergeFacts(climb(parent, frame, hops), OPTIONAL);
    const [own, further] = [withDefault(parent.right, frame), climb(parent, frame, hops)];
    // In `A || B || 'x'` the default is B's.
    const isLast =
      own.default !== undefined || operandOf(parent.right, frame)().every(({ kind }) => kind === 'literal');
    if (!isLast) return { type: further.type, need: 'optional' };
    return (own.default ?? '') === ''
      ? mergeFacts(own, further)
      : mergeFacts(own, { type: further.type, isText: further.isText });
  }
  const filling = fillingOf(node);
  if (filling) return withDefault(filling, frame);
  const guarded = factsOfGuard(node, frame);
  if (guarded) return guarded;
  switch (parent.type) {
    case 'MemberExpression':
      return parent.object === node ? factsOfMethod(parent, frame, hops) : {};
    case 'CallExpression':
      return parent.arguments[0] === node ? factsOfArgument(node, parent, frame, hops) : {};
    case 'UnaryExpression':
      return mergeFacts(climb(parent, frame, hops), { type: converterAround(node) });
    case 'BinaryExpression':
      return /^[!=]/.test(parent.operator) ? OPTIONAL : {};
    case 'VariableDeclarator':
      return parent.id.type === 'Identifier' ? factsOfUses(parent.id as Identifier, frame, hops) : {};
    default:
      return {};
  }
}

function factsOfPattern({ value }: ESTree.Property, frame: Frame): Facts {
  const name = value.type === 'AssignmentPattern' ? value.left : value;
  const used = name.type === 'Identifier' ? factsOfUses(name as Identifier, frame, 0) : {};
  return value.type === 'AssignmentPattern' ? mergeFacts(withDefault(value.right, frame), { type: used.type }) : used;
}

/** The comment above `NAME = …`, where the read is on the right. */
function commentOn(name: string, { node, frame }: Expression): string | undefined {
  for (let [at, hops] = [node, 0]; at.parent && hops < MAX_HOPS; at = at.parent, hops++) {
    const label = at.type === 'VariableDeclarator' ? lastNameOf(at.id) : 'key' in at ? keyOf(at) : undefined;
    if (label !== undefined) return toVariableName(label) === name ? commentAbove({ node: at, frame }) : undefined;
  }
  return undefined;
}

export function factsAround(name: string, at: Expression): Facts {
  const { node, frame } = at;
  if (node.type === 'BinaryExpression') return OPTIONAL;
  const isAsserted =
    hasType(node.parent, 'TSNonNullExpression') || codeOf(outer(node), frame.source).endsWith(' as string');
  return mergeFacts(
    { need: isAsserted ? 'assumed' : undefined, comment: commentOn(name, at) },
    node.type === 'Property' ? factsOfPattern(node, frame) : climb(node, frame),
  );
}
