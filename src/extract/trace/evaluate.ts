import type * as ESTree from 'estree';
import { inner, keyOf, type Node, staticText } from '../../source-analysis/index.js';
import { hasType } from '../syntax/tree.js';
import { operandsOf, valuesOfCall } from './calls.js';
import { valuesOfThis, withStatics } from './classes.js';
import { anyMemberOf, foreign, membersOf } from './members.js';
import { frameAround, valuesOfName } from './names.js';
import { enumTable, importedValues, nameOf, objectTable } from './tables.js';
import {
  type Frame,
  knownIn,
  type Literal,
  literal,
  NOTHING,
  ofKind,
  UNKNOWN,
  type Value,
  valuesOf,
} from './values.js';

const MAX_COMBINATIONS = 2000;
const MAX_TEXT_LENGTH = 2000;

function calculate(operator: string, left: Literal, right: Literal): Literal {
  if (left === undefined || right === undefined) return undefined;
  if (typeof left === 'number' && typeof right === 'number')
    return { '+': left + right, '-': left - right, '*': left * right, '/': left / right, '**': left ** right }[
      operator
    ];
  const text = `${left}${right}`;
  return operator === '+' && text.length <= MAX_TEXT_LENGTH ? text : undefined;
}

function combine(operator: string, lefts: readonly Value[], rights: readonly Value[]): readonly Value[] {
  if (lefts.length * rights.length > MAX_COMBINATIONS) return UNKNOWN;
  return lefts.flatMap((left) =>
    rights.map((right): Value => {
      if (left.kind !== 'literal' || right.kind !== 'literal')
        return { kind: 'unknown', at: ofKind('unknown', [right, left])[0]?.at };
      const [value, at] = [calculate(operator, left.value, right.value), right.at ?? left.at];
      return value === undefined
        ? { kind: 'unknown', at }
        : { kind: 'literal', value, at, isFileOf: right.value === '_FILE' };
    }),
  );
}

function valuesOfTemplate({ quasis, expressions }: ESTree.TemplateLiteral, frame: Frame): readonly Value[] {
  const text = (index: number): Value[] => [literal(quasis[index]?.value.cooked ?? '')];
  return expressions.reduce<readonly Value[]>(
    (head, expression, index) => combine('+', combine('+', head, valuesOf(expression, frame)), text(index + 1)),
    text(0),
  );
}

function valuesOfMember(node: ESTree.MemberExpression, frame: Frame): readonly Value[] {
  const [owners, key] = [valuesOf(node.object, frame), keyOf(node)];
  if (key !== undefined) return membersOf(owners, key);
  const keys = valuesOf(node.property, frame);
  if (owners.length * keys.length > MAX_COMBINATIONS) return UNKNOWN;
  return keys.flatMap((each) =>
    each.kind === 'literal' ? membersOf(owners, String(each.value)) : anyMemberOf(owners),
  );
}

export function evaluate(given: Node, frame: Frame): readonly Value[] {
  const node = inner(given);
  // One value for each place, so that what is learnt about it is kept.
  const shared = (make: (home: Frame) => Value[]): readonly Value[] => {
    const home = frameAround(node, frame);
    return knownIn(home, node, () => make(home));
  };
  switch (node.type) {
    case 'Literal':
      return node.value === null
        ? NOTHING
        : typeof node.value === 'object' || typeof node.value === 'bigint'
          ? UNKNOWN
          : [literal(node.value)];
    case 'TemplateLiteral':
      return valuesOfTemplate(node, frame);
    case 'BinaryExpression':
      return /^[-+*/]/.test(node.operator)
        ? combine(node.operator, valuesOf(node.left, frame), valuesOf(node.right, frame))
        : UNKNOWN;
    case 'UnaryExpression':
      return node.operator === '-' ? combine('-', [literal(0)], valuesOf(node.argument, frame)) : UNKNOWN;
    case 'LogicalExpression':
      return [...(node.operator === '&&' ? UNKNOWN : valuesOf(node.left, frame)), ...valuesOf(node.right, frame)];
    case 'ConditionalExpression':
      return [...valuesOf(node.consequent, frame), ...valuesOf(node.alternate, frame)];
    case 'AssignmentExpression':
      return /^(?:\?\?|\|\||&&)?=$/.test(node.operator) ? valuesOf(node.right, frame) : UNKNOWN;
    case 'AwaitExpression':
      return valuesOf(node.argument, frame);
    case 'Identifier':
      return valuesOfName(node, frame);
    case 'Super':
    case 'ThisExpression':
      return valuesOfThis(node, frame);
    case 'MetaProperty':
      return [foreign('', [{ name: node.meta.name }, { name: node.property.name }])];
    case 'MemberExpression':
      return valuesOfMember(node, frame);
    case 'CallExpression':
    case 'NewExpression':
      return knownIn(frame, node, () => valuesOfCall(node, frame));
    case 'ImportExpression':
      return importedValues(staticText(node.source), '*', frame);
    case 'ExportSpecifier':
      return importedValues((node.parent as ESTree.ExportNamedDeclaration).source?.value, nameOf(node.local), frame);
    case 'ArrayExpression':
      return [{ kind: 'list', items: operandsOf(node.elements, frame) }];
    case 'ObjectExpression':
      return shared((home) => [objectTable(node, home)]);
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return shared((home) => [{ kind: 'function', node, frame: home }]);
    case 'ClassDeclaration':
    case 'ClassExpression':
      return shared((home) => withStatics(node, home));
    default:
      return hasType(node, 'TSEnumDeclaration') ? shared((home) => [enumTable(node, home)]) : UNKNOWN;
  }
}
