// Infers from the code around one read whether the variable is required, and what it falls back to.
import type * as ESTree from 'estree';
import { toVariableName } from '../../internal.js';
import { keyOf, type Node, numberConversion, withWrappers } from '../../source-analysis/index.js';
import { type Frame, lazyValuesOf, type NodeInFrame } from '../interpreter/values.js';
import { commentAbove } from '../syntax/comments.js';
import { assignedFallback, hasType, type Identifier, isCondition, lastNameOf } from '../syntax/nodes.js';
import { codeOf, referencesTo } from '../syntax/references.js';
import { inferFromGuard } from './guards.js';
import { type InferredSpec, mergeSpecs, OPTIONAL, withDefaultOf } from './inferred-spec.js';
import { typeOfConverter, wordsOf } from './uses.js';

const MAX_HOPS = 12;
const MAX_REFERENCES = 10;

/** Infers from a function's name, such as `toOptionalNumber` or `requireEnv`. */
export function inferFromCalleeName(callee: ESTree.Node): InferredSpec {
  const words = wordsOf(lastNameOf(callee));
  const throws = words.some((word) => /^(?:REQUIRED?|THROW|ASSERT|INVARIANT)$/.test(word));
  return {
    type: typeOfConverter(callee),
    requirement: words.includes('OPTIONAL') ? 'optional' : throws ? 'required-when-used' : undefined,
  };
}

function fallingBackTo(node: ESTree.Node, frame: Frame): InferredSpec {
  return withDefaultOf(lazyValuesOf(node, frame));
}

/** Among the uses of a name that holds the value, a default outweighs a throw, and a throw outweighs a test. */
function inferFromReferences(declared: Identifier, frame: Frame, hops: number): InferredSpec {
  const uses = referencesTo(declared, frame.source)
    .slice(0, MAX_REFERENCES)
    .map((use) => inferFromParents(use, frame, hops + MAX_HOPS / 2));
  const merged = mergeSpecs(...uses.toReversed());
  return merged.default === undefined && uses.some(({ requirement }) => requirement === 'required-when-used')
    ? { ...merged, requirement: 'required-when-used' }
    : merged;
}

function inferFromMethod(member: Node & ESTree.MemberExpression, frame: Frame, hops: number): InferredSpec {
  const call = member.parent;
  const keepsValue = call.type === 'CallExpression' && /^(?:trim|split|to\w*Case)$/.test(keyOf(member) ?? '');
  return mergeSpecs(member.optional ? OPTIONAL : {}, keepsValue ? inferFromParents(call, frame, hops) : {});
}

function inferFromCall(node: Node, call: Node & ESTree.SimpleCallExpression, frame: Frame, hops: number): InferredSpec {
  const callee = codeOf(call.callee, frame.source);
  if (callee === 'Boolean' || /\.(?:includes|has|test)$|^console\./.test(callee)) return OPTIONAL;
  if (numberConversion(node) || /^(?:String|JSON\.parse|(?:Number\.)?parseInt)$/.test(callee))
    return inferFromParents(call, frame, hops);
  const { type, requirement } = inferFromCalleeName(call.callee);
  if (!type && !requirement) return {};
  // The second argument of `toInt` is usually a default, and a converter to boolean takes an unset variable.
  const fallback = type && call.arguments[1] ? fallingBackTo(call.arguments[1], frame) : {};
  return mergeSpecs(type === 'boolean' ? OPTIONAL : {}, inferFromParents(call, frame, hops), fallback, { requirement });
}

function inferFromParents(given: Node, frame: Frame, earlier = 0): InferredSpec {
  const [node, hops] = [withWrappers(given), earlier + 1];
  const { parent } = node;
  if (hops > MAX_HOPS) return {};
  if (parent.type === 'LogicalExpression' && parent.operator !== '&&') {
    if (isCondition(parent)) return inferFromGuard(node, frame) ?? OPTIONAL;
    if (parent.left !== node) return mergeSpecs(inferFromParents(parent, frame, hops), OPTIONAL);
    const own = fallingBackTo(parent.right, frame);
    // After `A ?? ''`, the code may still throw or fall back.
    const isEmpty = (own.default ?? '') === '' && !own.hasComputedDefault;
    return isEmpty ? mergeSpecs(own, inferFromParents(parent, frame, hops)) : own;
  }
  const assigned = assignedFallback(node);
  if (assigned) return fallingBackTo(assigned, frame);
  const guarded = inferFromGuard(node, frame);
  if (guarded) return guarded;
  switch (parent.type) {
    case 'MemberExpression':
      return parent.object === node ? inferFromMethod(parent, frame, hops) : {};
    case 'CallExpression':
      return parent.arguments[0] === node ? inferFromCall(node, parent, frame, hops) : {};
    case 'UnaryExpression':
      return inferFromParents(parent, frame, hops);
    case 'BinaryExpression':
      return /^[!=]/.test(parent.operator) ? OPTIONAL : {};
    case 'SwitchStatement':
      return OPTIONAL;
    case 'VariableDeclarator':
      return parent.id.type === 'Identifier' ? inferFromReferences(parent.id as Identifier, frame, hops) : {};
    default:
      return {};
  }
}

function inferFromPattern({ value }: ESTree.Property, frame: Frame): InferredSpec {
  if (value.type === 'AssignmentPattern') return fallingBackTo(value.right, frame);
  return value.type === 'Identifier' ? inferFromReferences(value as Identifier, frame, 0) : {};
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
