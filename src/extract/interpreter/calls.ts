import type * as ESTree from 'estree';
import { unwrap, type Node, staticText } from '../../source-analysis/index.js';
import { memoize } from '../cache.js';
import { type Call, type FunctionNode, isFunction, lastNameOf, descendants, scopeAround } from '../syntax/nodes.js';
import { builtinAt, methodResult } from './builtins.js';
import { instancesOf } from './classes.js';
import { libraryValue, withBases, isEnvironment, lazyValuesOfAll, membersOf } from './members.js';
import {
  type NodeInFrame,
  type LibraryValue,
  type Frame,
  frameWithin,
  type LazyValues,
  pathOf,
  UNKNOWN,
  type StaticValue,
  valuesOf,
} from './values.js';

const MAX_NESTED_CALLS = 8;

const resultsOf = memoize((node: FunctionNode): ESTree.Node[] => {
  if (node.body?.type !== 'BlockStatement') return node.body ? [node.body] : [];
  return descendants(node.body as Node).flatMap((each) =>
    each.type === 'ReturnStatement' && each.argument && scopeAround(each, isFunction) === node ? [each.argument] : [],
  );
});

/** The calls that led to a frame, innermost first. */
export function callStack(frame: Frame): NodeInFrame[] {
  return frame.call && !frame.self ? [frame.call, ...callStack(frame.call.frame)] : [];
}

/** The same library value, with its last step called. */
export function withCall({ module, steps }: LibraryValue, args: readonly LazyValues[], at: NodeInFrame): LibraryValue {
  const last = steps.at(-1);
  const isMember = last !== undefined && !last.args;
  const step = { name: isMember ? last.name : '', args, at };
  return { kind: 'library', module, steps: [...(isMember ? steps.slice(0, -1) : steps), step] };
}

export function resultOf(callee: StaticValue, args: readonly LazyValues[], call: NodeInFrame): readonly StaticValue[] {
  if (callee.kind === 'class') return instancesOf([callee], { args, call });
  if (callee.kind === 'library')
    return builtinAt(pathOf(callee))?.(args, call) ?? [libraryValue(callee.module, withCall(callee, args, call).steps)];
  if (callee.kind !== 'function') return callee.kind === 'object' ? [] : UNKNOWN;
  const earlier = callStack(call.frame);
  if (earlier.length >= MAX_NESTED_CALLS || earlier.some(({ node }) => node === call.node)) return UNKNOWN;
  const frame = frameWithin(callee.frame, { node: callee.node, args, call });
  return resultsOf(callee.node).flatMap((result) => valuesOf(result, frame));
}

export function valuesOfCall(node: Call, frame: Frame): readonly StaticValue[] {
  const callee = unwrap(node.callee);
  const [name, first] = [lastNameOf(callee), node.arguments[0]];
  const specifier = callee.type === 'Identifier' && name === 'require' ? staticText(first) : undefined;
  if (specifier !== undefined) return [frame.project.importFrom(specifier, frame)];
  // A container that hands out services by their class: `app.get(ConfigService)`.
  if (/^(?:get|resolve|inject)$/.test(name) && first?.type === 'Identifier' && /^[A-Z][a-z]/.test(first.name))
    return instancesOf(valuesOf(first, frame));

  const args = lazyValuesOfAll(node.arguments, frame);
  if (/camel/i.test(name) && isEnvironment(args[0]?.())) return [{ kind: 'environment', isCamelCased: true }];
  const call = (callees: readonly StaticValue[], given: readonly LazyValues[]): StaticValue[] =>
    withBases(callees).flatMap((each) => resultOf(each, given, { node, frame }));
  if (callee.type !== 'MemberExpression') return call(valuesOf(callee, frame), args);
  return valuesOf(callee.object, frame).flatMap(
    (owner) =>
      methodResult(owner, name, args, (callback, given) => call(callback(), given)) ??
      call(membersOf([owner], name), args),
  );
}
