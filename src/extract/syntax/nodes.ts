import type * as ESTree from 'estree';
import { unwrap, keyOf, type Node, withWrappers } from '../../source-analysis/index.js';
import { toEstree } from './estree.js';

export type Identifier = Node & ESTree.Identifier;
export type FunctionNode = Node & ESTree.Function;
export type ClassNode = Node & (ESTree.ClassDeclaration | ESTree.ClassExpression);
export type Call = Node & (ESTree.SimpleCallExpression | ESTree.NewExpression);

/** What Babel and `linkNodes` add to ESTree's nodes. */
interface BabelFields {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  /** The nearest node above that can declare names. */
  readonly scope?: Node;
  readonly decorators?: readonly { readonly expression: Node }[];
  readonly typeAnnotation?: Node;
  readonly typeName?: Node;
  readonly types?: readonly Node[];
  readonly parameter?: Node;
  readonly members?: readonly (Node & { readonly id: Node; readonly initializer?: Node })[];
  readonly moduleReference?: { readonly expression?: Node };
  readonly id?: Identifier;
  readonly expression?: Node;
}

const SCOPES = new Set<string>([
  ...['Program', 'FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression', 'StaticBlock'],
  ...['TSModuleBlock', 'BlockStatement', 'SwitchStatement', 'CatchClause'],
  ...['ForStatement', 'ForInStatement', 'ForOfStatement'],
]);

const LEAVES = new Set(['Literal', 'TemplateElement', 'JSXIdentifier', 'JSXText', 'JSXClosingElement']);

/** The methods that call a function with each item of a list. */
export const ARRAY_LOOP_METHODS = /^(?:forEach|map|flatMap|filter|some|every|find|reduce)$/;

export function babelFields(node: ESTree.Node): BabelFields {
  return node as unknown as BabelFields;
}

/** For the types of TypeScript's nodes, which ESTree does not list. */
export function hasType(node: ESTree.Node | undefined, type: `TS${string}`): boolean {
  return (node?.type as string | undefined) === type;
}

export function isFunction(node: ESTree.Node): node is FunctionNode {
  return node.type === 'FunctionDeclaration' || node.type.endsWith('FunctionExpression');
}

export function isCall(node: ESTree.Node): node is Call {
  return node.type === 'CallExpression' || node.type === 'NewExpression';
}

/** The `b` of `a ??= b` or `a ||= b`, given the `a`. */
export function assignedFallback(given: Node): ESTree.Node | undefined {
  const node = withWrappers(given);
  const { parent } = node;
  const fills = parent.type === 'AssignmentExpression' && parent.left === node && /^[?|]{2}=$/.test(parent.operator);
  return fills ? parent.right : undefined;
}

/** Whether only the truthiness of a node's value matters. */
export function isCondition(node: Node): boolean {
  const { parent } = withWrappers(node);
  if (parent.type === 'LogicalExpression') return parent.operator !== '??' && isCondition(parent);
  if (parent.type === 'UnaryExpression') return parent.operator === '!';
  return 'test' in parent && parent.type !== 'SwitchCase' && parent.test === withWrappers(node);
}

/** The last name in `a` or `b.a`. */
export function lastNameOf(given: ESTree.Node): string {
  const node = unwrap(given);
  return (node.type === 'MemberExpression' ? keyOf(node) : node.type === 'Identifier' ? node.name : undefined) ?? '';
}

function isAnnotated(node: Node): boolean {
  return Boolean(babelFields(node).typeAnnotation ?? babelFields(node).decorators);
}

/** A node and its descendants, parents first. It does not recurse, since generated code can overflow the stack. */
export function descendants(root: Node, onChild?: (child: Node, parent: Node) => void): Node[] {
  const nodes = [root];
  const add = (child: unknown, parent: Node): void => {
    if (typeof (child as Partial<Node> | null)?.type !== 'string') return;
    onChild?.(child as Node, parent);
    nodes.push(child as Node);
  };
  for (const parent of nodes) {
    // Half of all nodes are such leaves, and listing a node's keys is slow.
    if (LEAVES.has(parent.type) || (parent.type === 'Identifier' && !isAnnotated(parent))) continue;
    for (const key in parent) {
      const value: unknown = parent[key as keyof Node];
      if (typeof value !== 'object' || value === null || key === 'parent' || key === 'scope') continue;
      if (Array.isArray(value)) for (const child of value) add(child, parent);
      else add(value, parent);
    }
  }
  return nodes;
}

/** Gives each node its parent, scope and line, and lists them. `loc` is dropped, as it doubles a tree's memory. */
export function linkNodes(program: Node): Node[] {
  return descendants(program, (child, parent) => {
    const linked = child as { parent: Node; scope?: Node; line?: number; loc?: ESTree.SourceLocation | null };
    toEstree(child as never);
    linked.parent = parent;
    linked.scope = SCOPES.has(parent.type) ? parent : babelFields(parent).scope;
    linked.line ??= linked.loc?.start.line;
    linked.loc = null;
  });
}

/** The nearest scope above a node that passes a test; the program if none does. */
export function scopeAround(node: Node, accepts: (scope: Node) => boolean): Node {
  let scope = babelFields(node).scope ?? node;
  while (scope.type !== 'Program' && !accepts(scope)) scope = babelFields(scope).scope!;
  return scope;
}
