import type * as ESTree from 'estree';
import { findParser, INSTALLED_NAMES, toVariableName } from '../internal.js';
import { type QualifiedName, qualifiedNameOf } from './qualified-name.js';
import { type FindBinding, unwrap, keyOf, type Node, withWrappers, staticText } from './syntax.js';

/** One read of a variable. `extract` lists them all, and the ESLint rule flags those of `process.env`. */
export interface VariableRead {
  /** `undefined` when the name is computed at run time. */
  readonly name: string | undefined;
  readonly via: 'process.env' | 'import.meta.env' | 'envish';
  /** A member expression, a property of a pattern or of specs, an `in` test, or a call. */
  readonly node: Node;
  /** The type that the code reads it as, where the code says. */
  readonly type?: string;
  /** The code reads it through `secrets`, or with `secret: true`. */
  readonly secret?: boolean;
  /** The `default` option of one of envish's calls. */
  readonly fallback?: ESTree.Node;
}

const NAME_TAKING_CALLS = /^envish\.(?:env\.(?:get|has|fetch|parse|register)|register|fromEnv|secrets\.fetch)$/;

/** Assignment, `delete`, and the target of a pattern or a loop. `x ??= 1` reads too, but cannot become a call. */
function isWritten(member: Node): boolean {
  const node = withWrappers(member);
  const { parent } = node;
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'Property':
      return parent.value === node && parent.parent.type === 'ObjectPattern';
    case 'UnaryExpression':
      return parent.operator === 'delete';
    default:
      return ['UpdateExpression', 'ArrayPattern', 'RestElement'].includes(parent.type);
  }
}

function isCalled(member: Node): boolean {
  const node = withWrappers(member);
  return node.parent.type === 'CallExpression' && node.parent.callee === node;
}

/** `inlined: { A: process.env.A }` is part of a schema, and a bundler needs it spelt exactly so. */
function isInlined(member: Node): boolean {
  const { parent } = withWrappers(member);
  const option = parent.type === 'Property' ? parent.parent.parent : undefined;
  return option?.type === 'Property' && keyOf(option) === 'inlined';
}

export function isRead(member: Node): boolean {
  return !isCalled(member) && !isWritten(member) && !isInlined(member);
}

function keyedRead(owner: QualifiedName | undefined, key: string | undefined, node: Node): VariableRead[] {
  if (key !== undefined && key in Object.prototype) return [];
  if (owner === 'process.env' || owner === 'import.meta.env') return [{ name: key, via: owner, node }];
  if (!owner?.startsWith('nenv:') || owner.includes('.')) return [];
  const name = key && owner.slice('nenv:'.length) + toVariableName(key.replace(/\?$/, ''));
  return [{ name, via: 'envish', node, type: key?.endsWith('?') ? 'boolean' : undefined }];
}

export function propertiesOf(node: ESTree.ObjectExpression | ESTree.ObjectPattern): (Node & ESTree.Property)[] {
  return node.properties.filter((property) => property.type === 'Property') as (Node & ESTree.Property)[];
}

function optionIn(spec: ESTree.Node | undefined, name: string): ESTree.Node | undefined {
  return spec?.type === 'ObjectExpression' ? propertiesOf(spec).find((each) => keyOf(each) === name)?.value : undefined;
}

function typeInSpec(spec: ESTree.Node | undefined): string | undefined {
  return findParser(staticText(optionIn(spec, 'as') ?? spec) ?? '')?.name;
}

function isSecretSpec(spec: ESTree.Node | undefined): boolean {
  const secret = optionIn(spec, 'secret');
  return secret?.type === 'Literal' && secret.value === true;
}

function callReads(call: Node & ESTree.CallExpression, findBinding: FindBinding): VariableRead[] {
  const called = qualifiedNameOf(call.callee as Node, findBinding) ?? '';
  const installed = INSTALLED_NAMES.some((name) => called === `process.env.${name}`);
  const callee = installed ? called.replace('process.env', 'envish.env') : called.replace(/^made\./, 'envish.');
  const [first, second] = call.arguments.slice(callee === 'envish.configAccessor' ? 2 : 0).map(unwrap);
  if (!first) return [];
  if (callee === 'process.env.hasOwnProperty') return [{ name: staticText(first), via: 'process.env', node: call }];

  const helper = callee.startsWith('envish.env.')
    ? findParser(callee.slice('envish.env.'.length).replace(/^setOf$/, 'set'))
    : undefined;
  if (!helper && !NAME_TAKING_CALLS.test(callee) && callee !== 'envish.configAccessor') return [];
  if (first.type === 'ObjectExpression') {
    return propertiesOf(first).map((node) => ({
      name: keyOf(node),
      via: 'envish',
      node,
      type: typeInSpec(node.value),
      secret: isSecretSpec(node.value),
      fallback: optionIn(node.value, 'default'),
    }));
  }
  const type = helper?.name ?? (callee.endsWith('.fetch') ? undefined : typeInSpec(second));
  const secret = callee === 'envish.secrets.fetch' || isSecretSpec(second);
  const fallback =
    callee.endsWith('.fetch') && second?.type !== 'ObjectExpression' ? second : optionIn(second, 'default');
  return [{ name: staticText(first), via: 'envish', node: call, type, secret, fallback }];
}

export function destructuredValue({ parent }: Node): Node | undefined {
  if (parent.type === 'VariableDeclarator') return (parent.init ?? undefined) as Node | undefined;
  return parent.type === 'AssignmentExpression' || parent.type === 'AssignmentPattern'
    ? (parent.right as Node)
    : undefined;
}

/** What a pattern destructures: in `const { env: { A } } = process`, the inner one takes `process.env`. */
function qualifiedNameOfPattern(pattern: Node, findBinding: FindBinding): QualifiedName | undefined {
  const { parent } = pattern;
  if (parent.type === 'Property') return `${qualifiedNameOfPattern(parent.parent, findBinding)}.${keyOf(parent)}`;
  const value = destructuredValue(pattern);
  return value && qualifiedNameOf(value, findBinding);
}

/** The reads that one node makes. Writes and enumeration are not reads. */
export function variableReadsAt(node: Node, findBinding: FindBinding): VariableRead[] {
  switch (node.type) {
    case 'MemberExpression':
      return isRead(node) ? keyedRead(qualifiedNameOf(node.object as Node, findBinding), keyOf(node), node) : [];
    case 'ObjectPattern': {
      const owner = qualifiedNameOfPattern(node, findBinding);
      return propertiesOf(node).flatMap((property) => keyedRead(owner, keyOf(property), property));
    }
    case 'BinaryExpression':
      return node.operator === 'in'
        ? keyedRead(qualifiedNameOf(node.right as Node, findBinding), staticText(node.left), node)
        : [];
    case 'CallExpression':
      return callReads(node, findBinding);
    default:
      return [];
  }
}

export const READ_NODE_TYPES = ['MemberExpression', 'ObjectPattern', 'BinaryExpression', 'CallExpression'];
