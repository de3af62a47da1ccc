// Infers a variable's type, default and requirement from the code around one read.
import type * as ESTree from 'estree';
import { toVariableName } from '../../internal.js';
import {
  booleanComparison,
  numberConversion,
  keyOf,
  type Node,
  withWrappers,
  staticText,
} from '../../source-analysis/index.js';
import { assignedFallback, hasType, type Identifier, lastNameOf } from '../syntax/nodes.js';
import { codeOf, referencesTo } from '../syntax/references.js';
import { type NodeInFrame, type Frame, lazyValuesOf } from '../interpreter/values.js';
import { commentAbove } from '../syntax/comments.js';
import { withDefaultOf, type InferredSpec, mergeSpecs, OPTIONAL } from './inferred-spec.js';
import { inferFromGuard } from './guards.js';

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

/** Infers from a function's name, such as `getBool` or `toOptionalNumber`. */
export function inferFromCalleeName(callee: ESTree.Node): InferredSpec {
  const words = wordsOf(lastNameOf(callee));
  const type = Object.entries(TYPE_WORDS).find(([word]) => words.includes(word))?.[1];
  return {
    type,
    requirement: words.includes('OPTIONAL')
      ? 'optional'
      : words.some((word) => /^(?:REQUIRED?|THROW|ASSERT)$/.test(word))
        ? 'required-when-used'
        : undefined,
  };
}

function withDefault(node: ESTree.Node, frame: Frame): InferredSpec {
  const inferred = withDefaultOf(lazyValuesOf(node, frame));
  const { default: value } = inferred;
  const numberType = Number.isInteger(value) ? 'integer' : 'float';
  return {
    ...inferred,
    type: typeof value === 'number' ? numberType : typeof value === 'string' ? 'string' : undefined,
  };
}

/** Of the uses of a name that holds the value: a default outweighs a throw, and a throw outweighs a mere test. */
function inferFromReferences(declared: Identifier, frame: Frame, hops: number): InferredSpec {
  const uses = referencesTo(declared, frame.source).map((use) => inferFromParents(use, frame, hops + MAX_HOPS / 2));
  const merged = mergeSpecs(...uses.toReversed());
  return merged.default === undefined && uses.some(({ requirement }) => requirement === 'required-when-used')
    ? { ...merged, requirement: 'required-when-used' }
    : merged;
}

function inferFromMethod(member: Node & ESTree.MemberExpression, frame: Frame, hops: number): InferredSpec {
  const [method, call] = [keyOf(member) ?? '', member.parent];
  const own = member.optional ? OPTIONAL : {};
  if (call.type !== 'CallExpression' || call.callee !== member) return own;
  if (method === 'split' && staticText(call.arguments[0]) === ',') return { ...own, type: 'array' };
  return /^(?:trim|to\w*Case)$/.test(method) ? mergeSpecs(own, inferFromParents(call, frame, hops)) : own;
}

function inferFromCall(node: Node, call: Node & ESTree.SimpleCallExpression, frame: Frame, hops: number): InferredSpec {
  const callee = codeOf(call.callee, frame.source);
  if (callee === 'Boolean') return OPTIONAL;
  // In another base than ten, neither the text nor its default means what an integer would.
  if (/^(?:Number\.)?parseInt$/.test(callee) && !numberConversion(node)) return { type: 'string', keepsText: true };
  const own =
    callee === 'JSON.parse'
      ? { type: 'json' }
      : mergeSpecs(inferFromCalleeName(call.callee), { type: numberConversion(node) });
  if (!own.type && !own.requirement && callee !== 'String') return {};
  // The second argument of `parseInt` is no default, and that of `toInt` usually is.
  const fallback = own.type && !/^(?:Number\.|JSON\.)?parse(?:Int)?$/.test(callee) && call.arguments[1];
  return mergeSpecs(inferFromParents(call, frame, hops), fallback ? withDefault(fallback, frame) : {}, own);
}

function inferFromParents(given: Node, frame: Frame, earlier = 0): InferredSpec {
  const [node, hops] = [withWrappers(given), earlier + 1];
  const { parent } = node;
  if (hops > MAX_HOPS) return {};
  const compared = booleanComparison(node);
  if (compared) return { type: 'boolean', requirement: 'optional', default: compared.fallback as boolean };
  if (parent.type === 'LogicalExpression' && parent.operator !== '&&') {
    if (parent.left !== node) return mergeSpecs(inferFromParents(parent, frame, hops), OPTIONAL);
    const [own, further] = [withDefault(parent.right, frame), inferFromParents(parent, frame, hops)];
    // In `A || B || 'x'` the default is B's.
    const isLast =
      own.default !== undefined || lazyValuesOf(parent.right, frame)().every(({ kind }) => kind === 'literal');
    if (!isLast) return { type: further.type, requirement: 'optional' };
    return (own.default ?? '') === ''
      ? mergeSpecs(own, further)
      : mergeSpecs(own, { type: further.type, keepsText: further.keepsText });
  }
  const filling = assignedFallback(node);
  if (filling) return withDefault(filling, frame);
  const guarded = inferFromGuard(node, frame);
  if (guarded) return guarded;
  switch (parent.type) {
    case 'MemberExpression':
      return parent.object === node ? inferFromMethod(parent, frame, hops) : {};
    case 'CallExpression':
      return parent.arguments[0] === node ? inferFromCall(node, parent, frame, hops) : {};
    case 'UnaryExpression':
      return mergeSpecs(inferFromParents(parent, frame, hops), { type: numberConversion(node) });
    case 'BinaryExpression':
      return /^[!=]/.test(parent.operator) ? OPTIONAL : {};
    case 'VariableDeclarator':
      return parent.id.type === 'Identifier' ? inferFromReferences(parent.id as Identifier, frame, hops) : {};
    default:
      return {};
  }
}

function inferFromPattern({ value }: ESTree.Property, frame: Frame): InferredSpec {
  const name = value.type === 'AssignmentPattern' ? value.left : value;
  const used = name.type === 'Identifier' ? inferFromReferences(name as Identifier, frame, 0) : {};
  return value.type === 'AssignmentPattern' ? mergeSpecs(withDefault(value.right, frame), { type: used.type }) : used;
}

/** The comment above `NAME = …`, where the read is on the right. */
function commentOn(name: string, { node, frame }: NodeInFrame): string | undefined {
  for (let [at, hops] = [node, 0]; at.parent && hops < MAX_HOPS; at = at.parent, hops++) {
    const label = at.type === 'VariableDeclarator' ? lastNameOf(at.id) : 'key' in at ? keyOf(at) : undefined;
    if (label !== undefined) return toVariableName(label) === name ? commentAbove({ node: at, frame }) : undefined;
  }
  return undefined;
}

export function inferFromContext(name: string, at: NodeInFrame): InferredSpec {
  const { node, frame } = at;
  if (node.type === 'BinaryExpression') return OPTIONAL;
  const isAsserted =
    hasType(node.parent, 'TSNonNullExpression') || codeOf(withWrappers(node), frame.source).endsWith(' as string');
  return mergeSpecs(
    { requirement: isAsserted ? 'assumed' : undefined, comment: commentOn(name, at) },
    node.type === 'Property' ? inferFromPattern(node, frame) : inferFromParents(node, frame),
  );
}
