import type * as ESTree from 'estree';
import { bindingAt, type FindBinding, type Node } from '../../source-analysis/index.js';
import { babelFields, hasType, type Identifier, isFunction, scopeAround } from './nodes.js';

export interface Scopes {
  /** The identifier that declares a name; `undefined` for a global. */
  readonly declarationOf: (identifier: Identifier) => Identifier | undefined;
  readonly findBinding: FindBinding;
}

type Pattern = ESTree.Node | null | undefined;

export function namesIn(pattern: Pattern): Identifier[] {
  switch (pattern?.type) {
    case undefined:
      return [];
    case 'Identifier':
      return [pattern as Identifier];
    case 'ObjectPattern':
      return pattern.properties.flatMap((property) =>
        namesIn(property.type === 'Property' ? property.value : property),
      );
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    default:
      return namesIn(babelFields(pattern!).parameter);
  }
}

function isVarScope(scope: Node): boolean {
  return isFunction(scope) || scope.type === 'StaticBlock' || hasType(scope, 'TSModuleBlock');
}

function declareIn(node: Node, declare: (scope: Node, pattern: Pattern) => void): void {
  const { scope = node, id } = babelFields(node);
  switch (node.type) {
    case 'VariableDeclaration':
      if ('declare' in node && node.declare) return;
      for (const each of node.declarations)
        declare(node.kind === 'var' ? scopeAround(node, isVarScope) : scope, each.id);
      return;
    case 'ImportDeclaration':
      return node.specifiers.forEach(({ local }) => declare(scope, local));
    case 'CatchClause':
      return declare(node, node.param);
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      if (node.type === 'FunctionDeclaration') declare(scope, id);
      return node.params.forEach((parameter) => declare(node, parameter));
    default:
      if (
        node.type === 'ClassDeclaration' ||
        hasType(node, 'TSEnumDeclaration') ||
        hasType(node, 'TSImportEqualsDeclaration')
      )
        declare(scope, id);
  }
}

export function scopesOf(nodes: readonly Node[]): Scopes {
  const scopes = new Map<Node, Map<string, Identifier>>();
  const declare = (scope: Node, pattern: Pattern): void => {
    if (!scopes.has(scope)) scopes.set(scope, new Map());
    for (const identifier of namesIn(pattern)) scopes.get(scope)?.set(identifier.name, identifier);
  };
  for (const node of nodes) declareIn(node, declare);

  const declarationOf: Scopes['declarationOf'] = (identifier) => {
    for (let { scope } = babelFields(identifier); scope; scope = babelFields(scope).scope) {
      const declared = scopes.get(scope)?.get(identifier.name);
      if (declared) return declared;
    }
    return undefined;
  };
  const findBinding: FindBinding = (identifier) => {
    const declared = declarationOf(identifier);
    return declared && bindingAt(declared);
  };
  return { declarationOf, findBinding };
}
