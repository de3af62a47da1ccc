// Evaluates identifiers: variables, parameters and imports.
import type * as ESTree from 'estree';
import { bindingAt, destructuredValue, unwrap, keyOf, type Node, staticText } from '../../source-analysis/index.js';
import {
  type ClassNode,
  babelFields,
  type FunctionNode,
  hasType,
  type Identifier,
  isFunction,
  lastNameOf,
  ARRAY_LOOP_METHODS,
} from '../syntax/nodes.js';
import { assignmentsTo, codeOf } from '../syntax/references.js';
import { valuesOfType } from './classes.js';
import { entriesOf, libraryValue, isEnvironment, itemsOf, membersOf } from './members.js';
import { assignedObject, constructorOf, importedValues } from './objects.js';
import {
  ANY_NAME,
  type Frame,
  cachedInFrame,
  literal,
  UNDEFINED,
  UNKNOWN,
  type StaticValue,
  valuesOf,
} from './values.js';

const STRAPI_CONFIG = /[/\\]config[/\\]/;

/** The innermost frame whose code contains a node. Values cached there are shared by the frames within it. */
export function frameAround(node: Node, innermost: Frame): Frame {
  const { start, end } = babelFields(node);
  const holds = (code: Node): boolean =>
    code !== node && babelFields(code).start <= start && end <= babelFields(code).end;
  let frame = innermost;
  while (frame.outer && !holds(frame.node)) frame = frame.outer;
  return frame;
}

/** A parameter of a function whose caller is not known: the items of `list.forEach(…)`, or what its type says. */
function unboundParameter(parameter: Node, index: number, frame: Frame): readonly StaticValue[] {
  const call = parameter.parent.parent;
  const callee = call.type === 'CallExpression' ? unwrap(call.callee) : undefined;
  const method = callee ? lastNameOf(callee) : '';
  if (callee?.type === 'MemberExpression' && ARRAY_LOOP_METHODS.test(method) && index === (method === 'reduce' ? 1 : 0))
    return itemsOf(valuesOf(callee.object, frame));
  // Strapi calls what a file in config/ exports with `{ env }`.
  if (
    parameter.type === 'ObjectPattern' &&
    STRAPI_CONFIG.test(frame.file) &&
    /^\{\s*env\s*\}/.test(codeOf(parameter, frame.source))
  )
    return [libraryValue('@strapi/utils')];
  const bare = babelFields(parameter).parameter ?? parameter;
  return valuesOfType(bare.type === 'AssignmentPattern' ? bare.left : bare, frame);
}

function valuesOfParameter(parameter: Node, owner: FunctionNode, frame: Frame): readonly StaticValue[] {
  const index = owner.params.indexOf(parameter as ESTree.Pattern);
  const isCalled = frame.node === owner || (frame.self && constructorOf(frame.node as ClassNode) === owner);
  if (!isCalled || !frame.args) return unboundParameter(parameter, index, frame);
  const passed = (values: readonly StaticValue[]): StaticValue[] =>
    values.map((value) =>
      value.kind === 'literal' || value.kind === 'unknown' ? { ...value, at: value.at ?? frame.call } : value,
    );
  if (parameter.type === 'RestElement')
    return [{ kind: 'list', items: frame.args.slice(index).map((lazy) => () => passed(lazy())) }];
  const values = passed(frame.args[index]?.() ?? UNDEFINED);
  return values.every(({ kind }) => kind === 'unknown')
    ? [...values, ...unboundParameter(parameter, index, frame).filter(({ kind }) => kind !== 'unknown')]
    : values;
}

function valuesOfDeclarator(
  { init, id, parent }: Node & ESTree.VariableDeclarator,
  frame: Frame,
): readonly StaticValue[] {
  const loop = parent.parent;
  if (loop.type === 'ForOfStatement' && loop.left === parent) return itemsOf(valuesOf(loop.right, frame));
  if (loop.type === 'ForInStatement' && loop.left === parent) {
    if (isEnvironment(valuesOf(loop.right, frame))) return ANY_NAME;
    const keys = entriesOf(valuesOf(loop.right, frame)).map(({ key, at }) => literal(key, at));
    return keys.length > 0 ? keys : UNKNOWN;
  }
  const values = init ? valuesOf(init, frame) : [];
  return values.every(({ kind }) => kind === 'unknown') && babelFields(id).typeAnnotation
    ? valuesOfType(id, frame)
    : values;
}

/** The values that a name or a pattern is given. */
export function valuesGivenTo(target: Node, frame: Frame): readonly StaticValue[] {
  const { parent } = target;
  if (isFunction(parent) && babelFields(parent).id !== target) return valuesOfParameter(target, parent, frame);
  switch (parent.type) {
    case 'VariableDeclarator':
      return valuesOfDeclarator(parent, frame);
    case 'AssignmentExpression':
      return valuesOf(destructuredValue(target), frame);
    case 'AssignmentPattern': {
      const values = valuesGivenTo(parent, frame);
      const given = values.filter((value) => value.kind !== 'literal' || value.value !== undefined);
      const isCertain = given.length > 0 && given.every(({ kind }) => kind !== 'unknown' && kind !== 'variable');
      return isCertain ? given : [...given, ...valuesOf(parent.right, frame)];
    }
    case 'Property':
      return membersOf(valuesGivenTo(parent.parent, frame), keyOf(parent) ?? '');
    case 'ArrayPattern':
      return membersOf(valuesGivenTo(parent, frame), String(parent.elements.indexOf(target as ESTree.Pattern)));
    case 'RestElement':
      return valuesGivenTo(isFunction(parent.parent) ? parent : parent.parent, frame);
    case 'CatchClause':
      return UNKNOWN;
    default:
      return hasType(parent, 'TSParameterProperty') ? valuesGivenTo(parent, frame) : valuesOf(parent, frame);
  }
}

function valuesOfDeclared(declared: Identifier, frame: Frame): readonly StaticValue[] {
  const { imported } = bindingAt(declared);
  if (imported) {
    const name = declared.parent.type === 'ImportDefaultSpecifier' ? 'default' : imported.member;
    return importedValues(imported.module, name, frame);
  }
  const required = babelFields(declared.parent).moduleReference?.expression;
  if (required) return importedValues(staticText(required), '*', frame);

  const given = valuesGivenTo(declared, frame);
  if (assignmentsTo(declared, frame.source).length === 0) return given;
  const { entries, bases } = assignedObject(declared, frame);
  const added: StaticValue[] = entries.length > 0 ? [{ kind: 'object', entries, bases: [] }] : [];
  return [...given, ...bases.flatMap((assigned) => assigned()), ...added];
}

export function valuesOfName(identifier: Identifier, innermost: Frame): readonly StaticValue[] {
  const declared = innermost.source.declarationOf(identifier);
  if (!declared) return identifier.name === 'undefined' ? UNDEFINED : membersOf([libraryValue('')], identifier.name);
  const isOwnName = babelFields(declared.parent).id === declared;
  const frame = frameAround(isOwnName ? declared.parent : declared, innermost);
  return cachedInFrame(frame, declared, () => valuesOfDeclared(declared, frame));
}
