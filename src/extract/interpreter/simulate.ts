// Computes what simple code gives for one text of one variable. Nothing of the app is run: only the operators and
// standard functions listed here are applied, and all else gives OPAQUE.
import type * as ESTree from 'estree';
import { keyOf, type Node, unwrap } from '../../source-analysis/index.js';
import { babelFields, type Call, type FunctionNode, isFunction } from '../syntax/nodes.js';
import { assignmentsTo } from '../syntax/references.js';
import { callStack } from './calls.js';
import { lazyValuesOfAll } from './members.js';
import { frameAround } from './identifiers.js';
import { type Frame, frameWithin, pathOf, valuesOf } from './values.js';

/** The result of code that throws, has a side effect, or depends on something that is not known. */
export const OPAQUE = Symbol('opaque');

export interface Simulation {
  readonly name: string;
  /** The variable's text; `undefined` when it is unset. */
  readonly text: string | undefined;
  /** The values of local variables, and of expressions that were computed already. */
  readonly known: Map<ESTree.Node, unknown>;
  /** The read, or the use of its value, that is being judged. */
  readonly read?: Node;
  readonly budget: { steps: number };
}

// The operands are primitives or arrays of them. They are typed as numbers only so that each operator compiles.
const BINARY: Partial<Record<string, (left: number, right: number) => unknown>> = {
  '===': (left, right) => left === right,
  '!==': (left, right) => left !== right,
  '==': (left, right) => left == right,
  '!=': (left, right) => left != right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
};
const UNARY: Partial<Record<string, (operand: number) => unknown>> = {
  '!': (operand) => !operand,
  '+': (operand) => +operand,
  '-': (operand) => -operand,
  typeof: (operand) => typeof operand,
};
const FUNCTIONS = new Map<string, (...args: never[]) => unknown>([
  ...Object.entries({ Boolean, Number, String, isNaN, isFinite, parseFloat, parseInt }),
  ...Object.entries({ 'Number.isNaN': Number.isNaN, 'Number.isFinite': Number.isFinite, 'Math.min': Math.min }),
  ...Object.entries({ 'Number.isInteger': Number.isInteger, 'Number.parseInt': parseInt, 'Math.max': Math.max }),
  ...Object.entries({ 'Number.parseFloat': parseFloat, 'JSON.parse': JSON.parse, 'Math.floor': Math.floor }),
]);
const METHODS = /^(?:trim|toLowerCase|toUpperCase|toString|split|includes|indexOf|startsWith|endsWith)$/;
const MAX_NESTED_CALLS = 8;
const MAX_TEXT_LENGTH = 10_000;
/** The result of a statement after which the next one runs. */
const CONTINUES = Symbol('continues');

function apply(compute: (...args: never[]) => unknown, args: readonly unknown[]): unknown {
  try {
    const result = args.includes(OPAQUE) ? OPAQUE : compute(...(args as never[]));
    return typeof result === 'string' && result.length > MAX_TEXT_LENGTH ? OPAQUE : result;
  } catch {
    return OPAQUE;
  }
}

/** A constant, or the variable itself, as the abstract interpreter finds it. */
function lookUp(node: Node, frame: Frame, { name, text }: Simulation): unknown {
  const [value, ...others] = valuesOf(node, frame);
  if (others.length > 0) return OPAQUE;
  return value?.kind === 'literal' ? value.value : value?.kind === 'variable' && value.name === name ? text : OPAQUE;
}

/** Where a test is not known, the path to the read is taken. The read cannot affect any other path. */
function holdsRead(node: ESTree.Node | null | undefined, { read }: Simulation): boolean {
  for (let at = read; at; at = at.parent) if (at === node) return true;
  return false;
}

function isOptionalChain(node: ESTree.Node): boolean {
  if (node.type === 'CallExpression') return node.optional || isOptionalChain(node.callee);
  return node.type === 'MemberExpression' && (node.optional || isOptionalChain(node.object));
}

function simulateCall(call: Call, frame: Frame, simulation: Simulation): unknown {
  const callee = unwrap(call.callee);
  const args = call.arguments.map((argument) => simulate(argument, frame, simulation));
  const method = callee.type === 'MemberExpression' ? (keyOf(callee) ?? '') : '';
  if (callee.type === 'MemberExpression' && METHODS.test(method)) {
    const owner = simulate(callee.object, frame, simulation);
    if (owner === undefined && isOptionalChain(callee)) return undefined;
    return apply((self: Record<string, (...rest: unknown[]) => unknown>) => self[method]!(...args), [owner, ...args]);
  }
  const [value, ...others] = valuesOf(callee, frame);
  const standard = value?.kind === 'library' && value.module === '' && FUNCTIONS.get(pathOf(value).slice(1));
  if (standard && others.length === 0) return apply(standard, args);
  if (value?.kind !== 'function' || others.length > 0 || callStack(frame).length >= MAX_NESTED_CALLS) return OPAQUE;

  const known = new Map<ESTree.Node, unknown>();
  for (const [index, parameter] of value.node.params.entries()) {
    const hasDefault = parameter.type === 'AssignmentPattern';
    if (args[index] !== undefined || !hasDefault) known.set(hasDefault ? parameter.left : parameter, args[index]);
  }
  const called = { node: value.node, args: lazyValuesOfAll(call.arguments, frame), call: { node: call, frame } };
  return simulateBody(value.node, frameWithin(value.frame, called), { ...simulation, known, read: undefined });
}

function simulateIdentifier(node: Node & ESTree.Identifier, frame: Frame, simulation: Simulation): unknown {
  const declared = frame.source.declarationOf(node);
  if (declared && assignmentsTo(declared, frame.source).length > 0) return OPAQUE;
  if (declared && simulation.known.has(declared)) return simulation.known.get(declared);
  return declared?.parent.type === 'VariableDeclarator' && declared.parent.init
    ? simulate(declared.parent.init, frameAround(declared, frame), simulation)
    : lookUp(node, frame, simulation);
}

export function simulate(given: ESTree.Node, frame: Frame, simulation: Simulation): unknown {
  const node = unwrap(given);
  const { known, budget } = simulation;
  if (known.has(node)) return known.get(node);
  if (budget.steps-- <= 0) return OPAQUE;
  const of = (child: ESTree.Node): unknown => simulate(child, frame, simulation);
  const branchWithRead = (...branches: ESTree.Node[]): unknown => {
    const branch = branches.find((each) => holdsRead(each, simulation));
    return branch ? of(branch) : OPAQUE;
  };
  switch (node.type) {
    case 'Literal':
      return node.value === null ? null : lookUp(node, frame, simulation);
    case 'TemplateLiteral': {
      const raw = node.quasis.map(({ value }) => value.cooked ?? '');
      return apply((...parts) => String.raw({ raw }, ...parts), node.expressions.map(of));
    }
    case 'ArrayExpression':
      return apply(
        (...items) => items,
        node.elements.map((item) => item && of(item)),
      );
    case 'UnaryExpression':
      return apply(UNARY[node.operator] ?? (() => OPAQUE), [of(node.argument)]);
    case 'BinaryExpression':
      return apply(BINARY[node.operator] ?? (() => OPAQUE), [of(node.left), of(node.right)]);
    case 'LogicalExpression': {
      const left = of(node.left);
      if (left === OPAQUE) return branchWithRead(node.right);
      const isDecided = node.operator === '??' ? (left ?? null) !== null : Boolean(left) === (node.operator === '||');
      return isDecided ? left : of(node.right);
    }
    case 'ConditionalExpression': {
      const test = of(node.test);
      return test === OPAQUE
        ? branchWithRead(node.consequent, node.alternate)
        : of(node[test ? 'consequent' : 'alternate']);
    }
    case 'MemberExpression': {
      if (keyOf(node) !== 'length') return lookUp(node, frame, simulation);
      const owner = of(node.object);
      return owner === undefined && node.optional ? undefined : apply(({ length }: string) => length, [owner]);
    }
    case 'CallExpression':
      return simulateCall(node, frame, simulation);
    case 'Identifier':
      return simulateIdentifier(node, frame, simulation);
    default:
      return OPAQUE;
  }
}

function simulateStatement(node: ESTree.Node | null | undefined, frame: Frame, simulation: Simulation): unknown {
  switch (node?.type) {
    // A variable's initializer is simulated where the variable is used.
    case 'VariableDeclaration':
    case undefined:
      return CONTINUES;
    case 'BlockStatement':
      for (const statement of node.body) {
        const result = simulateStatement(statement, frame, simulation);
        if (result !== CONTINUES) return result;
      }
      return CONTINUES;
    case 'IfStatement': {
      const test = simulate(node.test, frame, simulation);
      if (test !== OPAQUE) return simulateStatement(test ? node.consequent : node.alternate, frame, simulation);
      if (!simulation.read || holdsRead(node.test, simulation)) return OPAQUE;
      const branch = [node.consequent, node.alternate].find((each) => holdsRead(each, simulation));
      // An `if` after the read may run in only one of the two cases, so it cannot be passed over.
      const isBefore = babelFields(node).end <= babelFields(simulation.read).start;
      return branch || isBefore ? simulateStatement(branch, frame, simulation) : OPAQUE;
    }
    case 'ReturnStatement':
      return node.argument ? simulate(node.argument, frame, simulation) : undefined;
    default:
      return node && isFunction(node) ? CONTINUES : OPAQUE;
  }
}

/** What a function returns. */
export function simulateBody({ body }: FunctionNode, frame: Frame, simulation: Simulation): unknown {
  if (body.type !== 'BlockStatement') return simulate(body, frame, simulation);
  const result = simulateStatement(body, frame, simulation);
  return result === CONTINUES ? undefined : result;
}
