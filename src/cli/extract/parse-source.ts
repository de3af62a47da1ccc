import type { ParserPlugin } from '@babel/parser';
import type * as ESTree from 'estree';
import { type Binding, bindingAt, type FindBinding, type Node } from '../../reads/syntax.js';
import { loadBabel } from '../on-demand.js';

export interface ParsedSource {
  readonly nodes: readonly Node[];
  readonly findBinding: FindBinding;
}

const FUNCTION = /^(?:Program|Function\w+|ArrowFunctionExpression|StaticBlock|TSModuleBlock)$/;
const BLOCK = /^(?:BlockStatement|For\w*Statement|SwitchStatement)$/;

function parseProgram(text: string, file: string): Node {
  const { parse } = loadBabel();
  const language: ParserPlugin[] = /\.[cm]?ts$/.test(file)
    ? ['typescript']
    : file.endsWith('.tsx')
      ? ['typescript', 'jsx']
      : ['jsx', 'flow'];
  const { program } = parse(text, {
    sourceType: 'unambiguous',
    errorRecovery: true,
    attachComment: false,
    createImportExpressions: true,
    allowReturnOutsideFunction: true,
    allowAwaitOutsideFunction: true,
    plugins: ['estree', 'decorators', 'decoratorAutoAccessors', 'explicitResourceManagement', ...language],
  });
  return program as unknown as Node;
}

/** Every node, each now with its `parent`. A loop, since generated code nests deeper than the call stack. */
function linkNodes(program: Node): Node[] {
  const nodes = [program];
  for (const parent of nodes) {
    for (const key in parent) {
      const value: unknown = parent[key as keyof Node];
      if (key === 'parent' || typeof value !== 'object' || value === null) continue;
      for (const child of Array.isArray(value) ? (value as unknown[]) : [value]) {
        if (typeof (child as Partial<Node> | null)?.type === 'string')
          nodes.push(Object.assign(child as Node, { parent }));
      }
    }
  }
  return nodes;
}

function namesIn(pattern: ESTree.Node | null | undefined): (Node & ESTree.Identifier)[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern as Node & ESTree.Identifier];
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
      return [];
  }
}

function scopeAround({ parent }: Node, blocks: boolean): Node {
  return FUNCTION.test(parent.type) || (blocks && BLOCK.test(parent.type)) ? parent : scopeAround(parent, blocks);
}

/** The patterns that a node declares, each with its scope. */
function declarationsOf(node: Node): [scope: Node, pattern: ESTree.Node | null | undefined][] {
  switch (node.type) {
    case 'VariableDeclaration':
      return 'declare' in node && node.declare
        ? []
        : node.declarations.map(({ id }) => [scopeAround(node, node.kind !== 'var'), id]);
    case 'ImportDeclaration':
      return node.specifiers.map(({ local }) => [node.parent, local]);
    case 'ClassDeclaration':
      return [[scopeAround(node, true), node.id]];
    case 'CatchClause':
      return [[node, node.param]];
    case 'FunctionDeclaration':
      return [
        [scopeAround(node, true), node.id],
        ...node.params.map((parameter): [Node, ESTree.Node] => [node, parameter]),
      ];
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return node.params.map((parameter) => [node, parameter]);
    default:
      return [];
  }
}

/** Throws the parser's error when the text is not JavaScript or TypeScript. */
export function parseSource(text: string, file: string): ParsedSource {
  const nodes = linkNodes(parseProgram(text, file));
  const scopes = new Map<Node, Map<string, Node>>();
  for (const [scope, pattern] of nodes.flatMap(declarationsOf)) {
    if (!scopes.has(scope)) scopes.set(scope, new Map());
    for (const identifier of namesIn(pattern)) scopes.get(scope)?.set(identifier.name, identifier);
  }
  const findBinding = (identifier: Node & ESTree.Identifier): Binding | undefined => {
    for (let scope: Node | undefined = identifier; scope; scope = scope.parent) {
      const declared = scopes.get(scope)?.get(identifier.name);
      if (declared) return bindingAt(declared);
    }
    return undefined;
  };
  return { nodes, findBinding };
}
