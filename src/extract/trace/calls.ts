import type * as ESTree from 'estree';
import { inner, type Node, staticText } from '../../source-analysis/index.js';
import { oncePer } from '../memo.js';
import { type Call, type FunctionNode, isFunction, lastNameOf, nodesUnder, scopeAround } from '../syntax/tree.js';
import { builtinAt, methodResult } from './builtins.js';
import { instancesOf } from './classes.js';
import { foreign, holdersOf, isEnvironment, itemsOf, membersOf } from './members.js';
import {
  type Expression,
  type Foreign,
  type Frame,
  frameWithin,
  lazily,
  type Operand,
  operandOf,
  pathOf,
  UNKNOWN,
  type Value,
  valuesOf,
} from './values.js';

const MAX_NESTED_CALLS = 8;

const resultsOf = oncePer((node: FunctionNode): ESTree.Node[] => {
  if (node.body?.type !== 'BlockStatement') return node.body ? [node.body] : [];
  return nodesUnder(node.body as Node).flatMap((each) =>
    each.type === 'ReturnStatement' && each.argument && scopeAround(each, isFunction) === node ? [each.argument] : [],
  );
});

/** The calls that led to a frame, innermost first. */
export function callsBehind(frame: Frame): Expression[] {
  return frame.call && !frame.self ? [frame.call, ...callsBehind(frame.call.frame)] : [];
}

export function operandsOf(nodes: readonly (ESTree.Node | null)[], frame: Frame): Operand[] {
  return nodes.map((node) =>
    node?.type === 'SpreadElement' ? lazily(() => itemsOf(valuesOf(node.argument, frame))) : operandOf(node, frame),
  );
}

/** The same library value, with its last step called. */
export function called({ module, steps }: Foreign, args: readonly Operand[], at: Expression): Foreign {
  const last = steps.at(-1);
  const isMember = last !== undefined && !last.args;
  const step = { name: isMember ? last.name : '', args, at };
  return { kind: 'foreign', module, steps: [...(isMember ? steps.slice(0, -1) : steps), step] };
}

export function resultOf(callee: Value, args: readonly Operand[], call: Expression): readonly Value[] {
  if (callee.kind === 'class') return instancesOf([callee], { args, call });
  if (callee.kind === 'foreign')
    return builtinAt(pathOf(callee))?.(args, call) ?? [foreign(callee.module, called(callee, args, call).steps)];
  if (callee.kind !== 'function') return callee.kind === 'table' ? [] : UNKNOWN;
  const earlier = callsBehind(call.frame);
  if (earlier.length >= MAX_NESTED_CALLS || earlier.some(({ node }) => node === call.node)) return UNKNOWN;
  const frame = frameWithin(callee.frame, { node: callee.node, args, call });
  return resultsOf(callee.node).flatMap((result) => valuesOf(result, frame));
}

export function valuesOfCall(node: Call, frame: Frame): readonly Value[] {
  const callee = inner(node.callee);
  const [name, first] = [lastNameOf(callee), node.arguments[0]];
  const specifier = callee.type === 'Identifier' && name === 'require' ? staticText(first) : undefined;
  if (specifier !== undefined) return [frame.project.importFrom(specifier, frame)];
  // A container that hands out services by their class: `app.get(ConfigService)`.
  if (/^(?:get|resolve|inject)$/.test(name) && first?.type === 'Identifier' && /^[A-Z][a-z]/.test(first.name))
    return instancesOf(valuesOf(first, frame));

  const args = operandsOf(node.arguments, frame);
  if (/camel/i.test(name) && isEnvironment(args[0]?.())) return [{ kind: 'environment', isCamelCased: true }];
  const call = (callees: readonly Value[], given: readonly Operand[]): Value[] =>
    holdersOf(callees).flatMap((each) => resultOf(each, given, { node, frame }));
  if (callee.type !== 'MemberExpression') return call(valuesOf(callee, frame), args);
  return valuesOf(callee.object, frame).flatMap(
    (owner) =>
      methodResult(owner, name, args, (callback, given) => call(callback(), given)) ??
      call(membersOf([owner], name), args),
  );
}
