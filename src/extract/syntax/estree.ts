// Converts Babel's nodes to the ESTree form that the ESLint rule also uses. Babel's own `estree` plugin would do it,
// but it makes parsing about half as slow again.

type BabelNode = Record<string, unknown> & { type: string };

const RENAMED: Partial<Record<string, string>> = {
  ...{ StringLiteral: 'Literal', NumericLiteral: 'Literal', BooleanLiteral: 'Literal', ObjectProperty: 'Property' },
  ...{ ClassProperty: 'PropertyDefinition', ClassPrivateProperty: 'PropertyDefinition' },
  ...{ OptionalMemberExpression: 'MemberExpression', OptionalCallExpression: 'CallExpression' },
};

/** Babel's method holds its parameters and body itself, where ESTree has a function as its value. */
function splitMethod(node: BabelNode, type: string): void {
  const { start, end, loc, params, body } = node;
  const value = { type: 'FunctionExpression', start, end, loc, params, body };
  Object.assign(node, { type, value, params: undefined, body: undefined });
}

/** Converts one node in place. Its children are converted when the walk reaches them. */
export function toEstree(node: BabelNode): void {
  switch (node.type) {
    case 'ObjectMethod':
      return splitMethod(node, 'Property');
    case 'ClassMethod':
    case 'ClassPrivateMethod':
      return splitMethod(node, 'MethodDefinition');
    case 'PrivateName':
      Object.assign(node, { type: 'PrivateIdentifier', name: (node.id as BabelNode).name, id: undefined });
      return;
    case 'NullLiteral':
      Object.assign(node, { type: 'Literal', value: null });
      return;
    default:
      node.type = RENAMED[node.type] ?? node.type;
  }
}
