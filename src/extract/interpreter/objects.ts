// Builds the values of object literals, enums and modules.
import type * as ESTree from 'estree';
import { keyOf, type Node, staticText } from '../../source-analysis/index.js';
import { namesIn } from '../syntax/scopes.js';
import { type ClassNode, babelFields, hasType, lastNameOf } from '../syntax/nodes.js';
import { assignmentsTo } from '../syntax/references.js';
import { membersOf } from './members.js';
import {
  type ObjectEntry,
  ENVIRONMENT,
  type NodeInFrame,
  type Frame,
  once,
  literal,
  literalIn,
  ofKind,
  type LazyValues,
  lazyValuesOf,
  type ObjectValue,
  type StaticValue,
  valuesOf,
} from './values.js';

export function entryAt(node: ESTree.Node, frame: Frame, key: string, value: LazyValues): ObjectEntry {
  return { key, at: { node: node as Node, frame }, value };
}

/** The value of `{ [key]: value }`. If the key loops over the environment's names, it is a copy of it. */
export function keyedBy(keys: readonly StaticValue[], value: LazyValues, at: NodeInFrame): readonly StaticValue[] {
  if (ofKind('unknown', keys).some(({ isAnyName }) => isAnyName)) return ENVIRONMENT;
  const entries = ofKind('literal', keys).map((key) => ({ key: String(key.value), at, value }));
  return entries.length > 0 ? [{ kind: 'object', entries, bases: [] }] : [];
}

function computedBase(key: ESTree.Node, value: ESTree.Node, frame: Frame): LazyValues {
  return once(() => keyedBy(valuesOf(key, frame), lazyValuesOf(value, frame), { node: value as Node, frame }));
}

/** What assignments put into a variable, an instance or `module.exports`. */
export function assignedObject(target: Node, frame: Frame): ObjectValue {
  const assignments = assignmentsTo(target, frame.source);
  return {
    kind: 'object',
    entries: assignments.flatMap(({ key, value }) =>
      key === undefined ? [] : [entryAt(value, frame, key, lazyValuesOf(value, frame))],
    ),
    bases: assignments
      .filter(({ key }) => key === undefined)
      .map(({ computed, value }) => (computed ? computedBase(computed, value, frame) : lazyValuesOf(value, frame))),
  };
}

/** A getter stands for what it returns. */
export function lazyPropertyValues(property: { kind?: string; value?: ESTree.Node | null }, frame: Frame): LazyValues {
  if (property.kind !== 'get') return lazyValuesOf(property.value, frame);
  return lazyValuesOf(
    { type: 'CallExpression', callee: property.value as ESTree.Expression, arguments: [], optional: false },
    frame,
  );
}

export function objectLiteralValue({ properties }: ESTree.ObjectExpression, frame: Frame): ObjectValue {
  const lastSpread = properties.findLastIndex(({ type }) => type === 'SpreadElement');
  const entries = properties.flatMap((property, index) => {
    if (property.type !== 'Property') return [];
    const key = keyOf(property) ?? literalIn(lazyValuesOf(property.key, frame));
    if (typeof key !== 'string') return [];
    return [{ ...entryAt(property, frame, key, lazyPropertyValues(property, frame)), isDefault: index < lastSpread }];
  });
  const bases = properties.flatMap((each) => {
    if (each.type === 'SpreadElement') return [lazyValuesOf(each.argument, frame)];
    return keyOf(each) === undefined ? [computedBase(each.key, each.value, frame)] : [];
  });
  return { kind: 'object', entries, bases };
}

export function enumValue(node: Node, frame: Frame): ObjectValue {
  const entries = (babelFields(node).members ?? []).map((member, index) => {
    const value = member.initializer ? lazyValuesOf(member.initializer, frame) : () => [literal(index)];
    return entryAt(member, frame, nameOf(member.id), value);
  });
  return { kind: 'object', entries, bases: [] };
}

export function constructorOf({ body }: ClassNode): ESTree.FunctionExpression | undefined {
  return body.body.findLast((each): each is ESTree.MethodDefinition => 'kind' in each && each.kind === 'constructor')
    ?.value;
}

export function nameOf(node: ESTree.Node): string {
  return staticText(node) ?? lastNameOf(node);
}

function exportsAt(node: Node, frame: Frame): ObjectEntry[] {
  const local = (key: string, value: ESTree.Node): ObjectEntry => entryAt(node, frame, key, lazyValuesOf(value, frame));
  if (node.type === 'ExportDefaultDeclaration') return [local('default', node.declaration as Node)];
  if (node.type !== 'ExportNamedDeclaration' && node.type !== 'ExportAllDeclaration') return [];
  const module: LazyValues = () => [frame.project.importFrom(String(node.source?.value), frame)];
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
      // It is evaluated as an expression, so that the limit on depth stops circular re-exports.
      return entryAt(node, frame, key, specifier.local ? lazyValuesOf(specifier, frame) : module);
    }),
  ];
}

/** A name from another module. `default` is also the whole of a CommonJS module. */
export function importedValues(specifier: unknown, name: string, frame: Frame): ReturnType<LazyValues> {
  const module = frame.project.importFrom(String(specifier), frame);
  if (name === '*' || (name === 'default' && module.kind !== 'object')) return [module];
  const isWhole = name === 'default' && module.kind === 'object' && !module.entries.some(({ key }) => key === name);
  return isWhole ? [module] : membersOf([module], name);
}

export function moduleValue(frame: Frame): ObjectValue {
  const body = (frame.node as ESTree.Program).body as Node[];
  const assigned = assignedObject(frame.node, frame);
  const bases = body.flatMap((node): LazyValues[] => {
    if (hasType(node, 'TSExportAssignment')) return [() => valuesOf(babelFields(node).expression, frame)];
    const isStar = node.type === 'ExportAllDeclaration' && !node.exported;
    return isStar ? [() => [frame.project.importFrom(String(node.source.value), frame)]] : [];
  });
  const entries = [...body.flatMap((node) => exportsAt(node, frame)), ...assigned.entries];
  return { kind: 'object', entries, bases: [...bases, ...assigned.bases] };
}
