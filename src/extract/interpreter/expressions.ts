import type * as ESTree from 'estree';
import { unwrap, keyOf, type Node, staticText } from '../../source-analysis/index.js';
import { hasType } from '../syntax/nodes.js';
import { valuesOfCall } from './calls.js';
import { valuesOfThis, withStatics } from './classes.js';
import { anyMemberOf, lazyValuesOfAll, libraryValue, membersOf } from './members.js';
import { frameAround, valuesOfName } from './identifiers.js';
import { enumValue, importedValues, nameOf, objectLiteralValue } from './objects.js';
import {
  type Frame,
  cachedInFrame,
  type Literal,
  literal,
  UNDEFINED,
  ofKind,
  UNKNOWN,
  type StaticValue,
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

function combine(
  operator: string,
  lefts: readonly StaticValue[],
  rights: readonly StaticValue[],
): readonly StaticValue[] {
  if (lefts.length * rights.length > MAX_COMBINATIONS) return UNKNOWN;
  return lefts.flatMap((left) =>
    rights.map((right): StaticValue => {
      if (left.kind !== 'literal' || right.kind !== 'literal')
        return { kind: 'unknown', at: ofKind('unknown', [right, left])[0]?.at };
      const [value, at] = [calculate(operator, left.value, right.value), right.at ?? left.at];
      return value === undefined
        ? { kind: 'unknown', at }
        : { kind: 'literal', value, at, isFileOf: right.value === '_FILE' };
    }),
  );
}

function valuesOfTemplate({ quasis, expressions }: ESTree.TemplateLiteral, frame: Frame): readonly StaticValue[] {
  const text = (index: number): StaticValue[] => [literal(quasis[index]?.value.cooked ?? '')];
  return expressions.reduce<readonly StaticValue[]>(
    (head, expression, index) => combine('+', combine('+', head, valuesOf(expression, frame)), text(index + 1)),
    text(0),
  );
}

function valuesOfMember(node: ESTree.MemberExpression, frame: Frame): readonly StaticValue[] {
  const [owners, key] = [valuesOf(node.object, frame), keyOf(node)];
  if (key !== undefined) return membersOf(owners, key);
  const keys = valuesOf(node.property, frame);
  if (owners.length * keys.length > MAX_COMBINATIONS) return UNKNOWN;
  return keys.flatMap((each) =>
    each.kind === 'literal' ? membersOf(owners, String(each.value)) : anyMemberOf(owners),
  );
}

export function evaluate(given: Node, frame: Frame): readonly StaticValue[] {
  const node = unwrap(given);
  // An object, function or class is created once, because caches are keyed by its identity.
  const shared = (make: (home: Frame) => StaticValue[]): readonly StaticValue[] => {
    const home = frameAround(node, frame);
    return cachedInFrame(home, node, () => make(home));
  };
  switch (node.type) {
    case 'Literal':
      return node.value === null
        ? UNDEFINED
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
      return [libraryValue('', [{ name: node.meta.name }, { name: node.property.name }])];
    case 'MemberExpression':
      return valuesOfMember(node, frame);
    case 'CallExpression':
    case 'NewExpression':
      return cachedInFrame(frame, node, () => valuesOfCall(node, frame));
    case 'ImportExpression':
      return importedValues(staticText(node.source), '*', frame);
    case 'ExportSpecifier':
      return importedValues((node.parent as ESTree.ExportNamedDeclaration).source?.value, nameOf(node.local), frame);
    case 'ArrayExpression':
      return [{ kind: 'list', items: lazyValuesOfAll(node.elements, frame) }];
    case 'ObjectExpression':
      return shared((home) => [objectLiteralValue(node, home)]);
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return shared((home) => [{ kind: 'function', node, frame: home }]);
    case 'ClassDeclaration':
    case 'ClassExpression':
      return shared((home) => withStatics(node, home));
    default:
      return hasType(node, 'TSEnumDeclaration') ? shared((home) => [enumValue(node, home)]) : UNKNOWN;
  }
}
