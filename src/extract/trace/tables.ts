// Objects, enums, instances and modules, each as a table of entries.
import type * as ESTree from 'estree';
import { keyOf, type Node, staticText } from '../../source-analysis/index.js';
import { namesIn } from '../syntax/scopes.js';
import { type ClassNode, extrasOf, hasType, lastNameOf } from '../syntax/tree.js';
import { assignmentsTo } from '../syntax/uses.js';
import { membersOf } from './members.js';
import {
  type Entry,
  ENVIRONMENT,
  type Expression,
  type Frame,
  lazily,
  literal,
  literalIn,
  ofKind,
  type Operand,
  operandOf,
  type Table,
  type Value,
  valuesOf,
} from './values.js';

export function entryAt(node: ESTree.Node, frame: Frame, key: string, value: Operand): Entry {
  return { key, at: { node: node as Node, frame }, value };
}

/** What `{ [key]: value }` holds. With each of the environment's names as its key, it is a copy of that. */
export function keyedBy(keys: readonly Value[], value: Operand, at: Expression): readonly Value[] {
  if (ofKind('unknown', keys).some(({ isAnyName }) => isAnyName)) return ENVIRONMENT;
  const entries = ofKind('literal', keys).map((key) => ({ key: String(key.value), at, value }));
  return entries.length > 0 ? [{ kind: 'table', entries, bases: [] }] : [];
}

function computedBase(key: ESTree.Node, value: ESTree.Node, frame: Frame): Operand {
  return lazily(() => keyedBy(valuesOf(key, frame), operandOf(value, frame), { node: value as Node, frame }));
}

/** What assignments put into a variable, an instance or `module.exports`. */
export function assignedTable(target: Node, frame: Frame): Table {
  const assignments = assignmentsTo(target, frame.source);
  return {
    kind: 'table',
    entries: assignments.flatMap(({ key, value }) =>
      key === undefined ? [] : [entryAt(value, frame, key, operandOf(value, frame))],
    ),
    bases: assignments
      .filter(({ key }) => key === undefined)
      .map(({ computed, value }) => (computed ? computedBase(computed, value, frame) : operandOf(value, frame))),
  };
}

/** A getter stands for what it returns. */
export function propertyOperand(property: { kind?: string; value?: ESTree.Node | null }, frame: Frame): Operand {
  if (property.kind !== 'get') return operandOf(property.value, frame);
  return operandOf(
    { type: 'CallExpression', callee: property.value as ESTree.Expression, arguments: [], optional: false },
    frame,
  );
}

export function objectTable({ properties }: ESTree.ObjectExpression, frame: Frame): Table {
  const lastSpread = properties.findLastIndex(({ type }) => type === 'SpreadElement');
  const entries = properties.flatMap((property, index) => {
    if (property.type !== 'Property') return [];
    const key = keyOf(property) ?? literalIn(operandOf(property.key, frame));
    if (typeof key !== 'string') return [];
    return [{ ...entryAt(property, frame, key, propertyOperand(property, frame)), isDefault: index < lastSpread }];
  });
  const bases = properties.flatMap((each) => {
    if (each.type === 'SpreadElement') return [operandOf(each.argument, frame)];
    return keyOf(each) === undefined ? [computedBase(each.key, each.value, frame)] : [];
  });
  return { kind: 'table', entries, bases };
}

export function enumTable(node: Node, frame: Frame): Table {
  const entries = (extrasOf(node).members ?? []).map((member, index) => {
    const value = member.initializer ? operandOf(member.initializer, frame) : () => [literal(index)];
    return entryAt(member, frame, nameOf(member.id), value);
  });
  return { kind: 'table', entries, bases: [] };
}

export function constructorOf({ body }: ClassNode): ESTree.FunctionExpression | undefined {
  return body.body.findLast((each): each is ESTree.MethodDefinition => 'kind' in each && each.kind === 'constructor')
    ?.value;
}

export function nameOf(node: ESTree.Node): string {
  return staticText(node) ?? lastNameOf(node);
}

function exportsAt(node: Node, frame: Frame): Entry[] {
  const local = (key: string, value: ESTree.Node): Entry => entryAt(node, frame, key, operandOf(value, frame));
  if (node.type === 'ExportDefaultDeclaration') return [local('default', node.declaration as Node)];
  if (node.type !== 'ExportNamedDeclaration' && node.type !== 'ExportAllDeclaration') return [];
  const module: Operand = () => [frame.project.importFrom(String(node.source?.value), frame)];
  if (node.type === 'ExportAllDeclaration')
    return node.exported ? [entryAt(node, frame, nameOf(node.exported), module)] : [];

  const { declaration, specifiers, source } = node;
  const patterns =
    declaration?.type === 'VariableDeclaration' ? declaration.declarations.map(({ id }) => id) : [declaration?.id];
  return [
    ...patterns.flatMap(namesIn).map((identifier) => local(identifier.name, identifier)),
    ...specifiers.map((specifier) => {
      const key = nameOf(specifier.exported);
      if (!source) return local(key, specifier.local);
      // As an expression, so that modules that pass a name round in a circle meet the limit on depth.
      return entryAt(node, frame, key, specifier.local ? operandOf(specifier, frame) : module);
    }),
  ];
}

/** A name from another module. `default` is also the whole of a CommonJS module. */
export function importedValues(specifier: unknown, name: string, frame: Frame): ReturnType<Operand> {
  const module = frame.project.importFrom(String(specifier), frame);
  if (name === '*' || (name === 'default' && module.kind !== 'table')) return [module];
  const isWhole = name === 'default' && module.kind === 'table' && !module.entries.some(({ key }) => key === name);
  return isWhole ? [module] : membersOf([module], name);
}

export function moduleTable(frame: Frame): Table {
  const body = (frame.node as ESTree.Program).body as Node[];
  const assigned = assignedTable(frame.node, frame);
  const bases = body.flatMap((node): Operand[] => {
    if (hasType(node, 'TSExportAssignment')) return [() => valuesOf(extrasOf(node).expression, frame)];
    const isStar = node.type === 'ExportAllDeclaration' && !node.exported;
    return isStar ? [() => [frame.project.importFrom(String(node.source.value), frame)]] : [];
  });
  const entries = [...body.flatMap((node) => exportsAt(node, frame)), ...assigned.entries];
  return { kind: 'table', entries, bases: [...bases, ...assigned.bases] };
}
