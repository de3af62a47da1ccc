// Infers from a test of whether a variable is set.
import type * as ESTree from 'estree';
import { type Node, withWrappers } from '../../source-analysis/index.js';
import { isFunction, lastNameOf } from '../syntax/nodes.js';
import { codeOf } from '../syntax/references.js';
import { type Frame, lazyValuesOf } from '../interpreter/values.js';
import { withDefaultOf, type InferredSpec, OPTIONAL, REQUIRED_SOMETIMES } from './inferred-spec.js';
import { isUnconditional } from './timing.js';

function throwsOrExits(statement: ESTree.Node | null | undefined): boolean {
  if (statement?.type === 'BlockStatement') return throwsOrExits(statement.body.at(-1));
  if (statement?.type !== 'ExpressionStatement') return statement?.type === 'ThrowStatement';
  return statement.expression.type === 'CallExpression' && lastNameOf(statement.expression.callee) === 'exit';
}

/** Whether a throw at a node would be caught in the same function, which then carries on. */
export function isCaught(node: Node): boolean {
  for (let at = node; at.parent && !isFunction(at); at = at.parent)
    if (at.type === 'TryStatement' && at.handler && !throwsOrExits(at.handler.body)) return true;
  return false;
}

function returned(statement: ESTree.Node | null | undefined): ESTree.Node | null | undefined {
  if (statement?.type === 'BlockStatement') return returned(statement.body.at(-1));
  return statement?.type === 'ReturnStatement' ? statement.argument : undefined;
}

/** Whether the node's parent is true when the node is not set; `undefined` when it tests something else. */
function testsAbsence(node: Node): boolean | undefined {
  const { parent } = node;
  if (parent.type === 'UnaryExpression') return { '!': true, typeof: false }[parent.operator as string];
  if (parent.type !== 'BinaryExpression' || !/^[!=]==?$/.test(parent.operator)) return undefined;
  const other = parent.left === node ? parent.right : parent.left;
  const isNothing =
    other.type === 'Literal'
      ? [null, '', 'undefined'].includes(other.value as string)
      : lastNameOf(other) === 'undefined';
  return isNothing ? parent.operator.startsWith('=') : undefined;
}

/** What follows from a test of whether a read is set: the code stops, falls back, or does without. */
export function inferFromGuard(read: Node, frame: Frame, isAbsence = false): InferredSpec | undefined {
  const node = withWrappers(read);
  const { parent } = node;
  const flips = testsAbsence(node);
  if (flips !== undefined) return inferFromGuard(parent, frame, flips !== isAbsence) ?? OPTIONAL;
  if (parent.type === 'LogicalExpression') {
    const inferred = isAbsence && parent.operator !== '??' ? inferFromGuard(parent, frame, true) : OPTIONAL;
    // `!A || !B` holds whenever A is missing, and `isProduction && !A` only sometimes.
    if (parent.operator !== '&&') return inferred;
    return inferred?.requirement === 'required-when-used' || inferred?.isRequiredSometimes
      ? REQUIRED_SOMETIMES
      : OPTIONAL;
  }
  if (parent.type === 'ConditionalExpression' && parent.test === node) {
    const [whenSet, whenUnset] = isAbsence
      ? [parent.alternate, parent.consequent]
      : [parent.consequent, parent.alternate];
    return isTestedValue(whenSet, read, frame) ? withDefaultOf(lazyValuesOf(whenUnset, frame)) : OPTIONAL;
  }
  if (parent.type !== 'IfStatement' || parent.test !== node) return undefined;
  const whenUnset = isAbsence ? parent.consequent : parent.alternate;
  if (throwsOrExits(whenUnset))
    return isUnconditional(parent) && !isCaught(parent) ? { requirement: 'required-when-used' } : REQUIRED_SOMETIMES;
  // In a wrapper, what it returns for an unset variable is that variable's default.
  return frame.call && returned(whenUnset) ? withDefaultOf(lazyValuesOf(returned(whenUnset), frame)) : OPTIONAL;
}

/** Whether a branch is the tested value itself, perhaps converted: `A ? parseInt(A) : 1`, but not `A ? 'x' : 'y'`. */
function isTestedValue(branch: ESTree.Node, test: Node, { source }: Frame): boolean {
  const bare =
    branch.type === 'CallExpression' && /^(?:parse|Number)/.test(lastNameOf(branch.callee))
      ? branch.arguments[0]
      : branch;
  return branch.type !== 'Literal' && codeOf(test, source).includes(codeOf(bare ?? branch, source));
}
