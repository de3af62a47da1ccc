import type * as ESTree from 'estree';
import { unwrap, keyOf, type Node } from '../../source-analysis/index.js';
import { groupBy, memoize } from '../cache.js';
import type { ParsedSource } from './parse-source.js';
import { babelFields, type Identifier, isCall, isFunction, scopeAround } from './nodes.js';

const MAX_HOPS = 15;
const MAX_SUBJECT_LENGTH = 200;

/** `target = value`, or with `key`, `target.key = value`. `Object.assign(target, value)` counts as the first. */
export interface Assignment {
  /** A declared identifier, the class or object of `this`, or the program for `module.exports`. */
  readonly target: Node | undefined;
  readonly key?: string;
  /** In place of `key`, for `target[computed] = value`. */
  readonly computed?: ESTree.Node;
  readonly value: Node;
}

/** The member of a class or an object in which `this` stands. */
export function memberAround(node: Node): Node | undefined {
  const method = scopeAround(node, (scope) => isFunction(scope) && scope.type !== 'ArrowFunctionExpression');
  for (let at = node; at !== method; at = at.parent) if (at.type === 'PropertyDefinition') return at;
  return ['MethodDefinition', 'Property'].includes(method.parent?.type) ? method.parent : undefined;
}

export function ownerOf(member: Node): Node {
  return member.type === 'Property' ? member.parent : member.parent.parent;
}

export function codeOf(node: ESTree.Node, { code }: ParsedSource): string {
  return code.slice(babelFields(node).start, babelFields(node).end);
}

function targetOf(given: ESTree.Node, source: ParsedSource): Node | undefined {
  const node = unwrap(given);
  if (['exports', 'module.exports'].includes(codeOf(node, source))) return source.nodes[0];
  if (node.type === 'Identifier') return source.declarationOf(node);
  const member = node.type === 'ThisExpression' ? memberAround(node) : undefined;
  return member && ownerOf(member);
}

/** Detects `for (const key in a) a[key] = …`. It adds no key, and evaluating its keys would be circular. */
function loopsOverItself({ object }: ESTree.MemberExpression, source: ParsedSource): boolean {
  const name = codeOf(object, source);
  for (let [at, hops] = [object as Node, 0]; at.parent && hops < MAX_HOPS; at = at.parent, hops++) {
    const subject = at.type === 'ForInStatement' || at.type === 'ForOfStatement' ? at.right : isCall(at) && at.callee;
    const code = subject ? codeOf(subject, source) : undefined;
    if (code === name || code?.slice(0, MAX_SUBJECT_LENGTH).includes(`(${name})`)) return true;
  }
  return false;
}

function assignmentsAt(node: Node, source: ParsedSource): Assignment[] {
  if (node.type === 'CallExpression' && codeOf(node.callee, source) === 'Object.assign') {
    const [first, ...rest] = node.arguments as Node[];
    return rest.map((value) => ({ target: targetOf(first!, source), value }));
  }
  if (node.type !== 'AssignmentExpression' && node.type !== 'UpdateExpression') return [];
  // The value is the whole expression, so that `i++` and `a += b` evaluate to unknown.
  const [left, value] = [unwrap(node.type === 'UpdateExpression' ? node.argument : node.left), node];
  const target = targetOf(left, source);
  if (target || left.type !== 'MemberExpression') return [{ target, value }];
  const key = keyOf(left);
  if (key === undefined && loopsOverItself(left, source)) return [];
  return [
    { target: targetOf(left.object, source), key, computed: key === undefined ? left.property : undefined, value },
  ];
}

const assignmentsIn = memoize((source: ParsedSource) =>
  groupBy(
    source.nodes
      .filter(({ type }) => /^(?:Assignment|Update|Call)Expression$/.test(type))
      .flatMap((node) => assignmentsAt(node, source)),
    ({ target }) => target,
  ),
);

export function assignmentsTo(target: Node, source: ParsedSource): readonly Assignment[] {
  return assignmentsIn(source).get(target) ?? [];
}

function isReference(node: Node): node is Identifier {
  const { parent } = node;
  if (node.type !== 'Identifier') return false;
  if (parent.type === 'MemberExpression') return parent.object === node || parent.computed;
  return parent.type === 'ImportSpecifier' ? false : !('key' in parent) || parent.computed || parent.key !== node;
}

const referencesIn = memoize((source: ParsedSource) => groupBy(source.nodes.filter(isReference), source.declarationOf));

/** Whether a declared name is exported by its declaration. `export { name }` counts as a reference. */
export function isExported(declared: Node): boolean {
  let node = declared;
  while (/Pattern$|^(?:Identifier|Property|VariableDecla\w+)$/.test(node.type)) node = node.parent;
  return node.type === 'ExportNamedDeclaration';
}

/** The places that use a declared name. */
export function referencesTo(declared: Identifier, source: ParsedSource): Node[] {
  return (referencesIn(source).get(declared) ?? []).filter((node) => node !== declared);
}
