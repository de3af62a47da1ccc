import type * as ESTree from 'estree';

/** An ESTree node with its parent, as ESLint gives it and as `extract` prepares it. */
export type Node = ESTree.Node & { readonly parent: Node };

/** Where a name comes from. */
export interface Binding {
  /** `member` is `'default'` or `'*'` for the module itself. */
  readonly imported?: { readonly module: string; readonly member: string };
  /** `const name = value`, or with `member`, `const { member: name } = value`. */
  readonly constant?: { readonly value: Node; readonly member?: string };
}

/** The binding of an identifier where it stands; `undefined` for a global. */
export type FindBinding = (identifier: Node & ESTree.Identifier) => Binding | undefined;

/** Nodes that change nothing at run time: `(x as T)`, `x!`, and the wrapper of `a?.b`. */
const TRANSPARENT = new Set([
  'TSAsExpression',
  'TSNonNullExpression',
  'TSSatisfiesExpression',
  'TSTypeAssertion',
  'ChainExpression',
]);

export function unwrap(node: ESTree.Node): Node {
  return TRANSPARENT.has(node.type) ? unwrap((node as ESTree.ChainExpression).expression) : (node as Node);
}

export function withWrappers(node: Node): Node {
  return node.parent && TRANSPARENT.has(node.parent.type) ? withWrappers(node.parent) : node;
}

export function staticText(given: ESTree.Node | null | undefined): string | undefined {
  const node = given && unwrap(given);
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  return node?.type === 'TemplateLiteral' && node.expressions.length === 0
    ? (node.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}

/** The name in `a.name`, `a['name']` or `{ name: … }`; `undefined` when it is computed at run time. */
export function keyOf(
  node: ESTree.MemberExpression | ESTree.Property | ESTree.PropertyDefinition | ESTree.MethodDefinition,
): string | undefined {
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' && !node.computed ? key.name : staticText(key);
}

/** What an identifier in an import or a declaration binds. */
export function bindingAt(identifier: Node): Binding {
  const { parent } = identifier;
  if (parent.parent?.type === 'ImportDeclaration') {
    const named = parent.type === 'ImportSpecifier' ? parent.imported : undefined;
    const member = named?.type === 'Identifier' ? named.name : (staticText(named) ?? '*');
    return { imported: { module: String(parent.parent.source.value), member } };
  }
  const property = parent.type === 'Property' && parent.parent.type === 'ObjectPattern' ? parent : undefined;
  const declarator = property ? property.parent.parent : parent;
  if (declarator.type !== 'VariableDeclarator' || !declarator.init) return {};
  const member = property && keyOf(property);
  return property && member === undefined ? {} : { constant: { value: declarator.init as Node, member } };
}
