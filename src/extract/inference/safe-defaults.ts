// `envish run` and `envish example` set a variable to its default. A default is therefore safe only if the code does
// the same with that text as with the variable unset. This file proves that for one read, by simulating both cases.
import { isDeepStrictEqual } from 'node:util';
import { type Node, unwrap, withWrappers } from '../../source-analysis/index.js';
import { OPAQUE, simulate, simulateBody, type Simulation } from '../interpreter/simulate.js';
import { type Frame, lazyValuesOf, type NodeInFrame } from '../interpreter/values.js';
import { assignedFallback, isCondition, isFunction, scopeAround } from '../syntax/nodes.js';
import { assignmentsTo, isExported, referencesTo } from '../syntax/references.js';
import { defaultAsText, type InferredSpec, withDefaultOf } from './inferred-spec.js';

const MAX_STEPS = 2000;

/** The same code simulated twice: with the variable unset, and with it set. */
type Pair<Item> = readonly [unset: Item, set: Item];

interface Comparison {
  readonly name: string;
  readonly simulations: Pair<Simulation>;
}

function both<Item>(
  simulations: Pair<Simulation>,
  compute: (simulation: Simulation, index: 0 | 1) => Item,
): Pair<Item> {
  return [compute(simulations[0], 0), compute(simulations[1], 1)];
}

/** Whether two values that leave the simulated code are as good as equal. Servers take a port as a number or as text. */
function areEqualPorts([unset, set]: Pair<unknown>, { name }: Comparison): boolean {
  return /(?:^|_)PORT$/.test(name) && typeof unset === 'number' && String(unset) === set;
}

/** The same check for a variable of the code that holds the two values: each of its uses must agree. */
function usesAgree(target: Node, values: Pair<unknown>, frame: Frame, comparison: Comparison): boolean {
  if (target.type === 'AssignmentPattern') {
    const filled = both(comparison.simulations, (simulation, index) =>
      values[index] === undefined ? simulate(target.right, frame, simulation) : values[index],
    );
    return areEqual(filled) || usesAgree(target.left as Node, filled, frame, comparison);
  }
  if (target.type !== 'Identifier' || assignmentsTo(target, frame.source).length > 0) return false;
  const references = referencesTo(target, frame.source);
  if ((references.length === 0 || isExported(target)) && !areEqualPorts(values, comparison)) return false;
  return references.every((read) => {
    const simulations = both(comparison.simulations, (simulation, index) => {
      return { ...simulation, read, known: new Map(simulation.known).set(target, values[index]) };
    });
    return outcomesAgree(read, values, frame, { ...comparison, simulations });
  });
}

function areEqual([unset, set]: Pair<unknown>): boolean {
  return unset !== OPAQUE && isDeepStrictEqual(unset, set);
}

/** The same check for the function around a node, and then for the call of it that is being followed. */
function resultsAgree(node: Node, frame: Frame, comparison: Comparison): boolean {
  const owner = scopeAround(node, isFunction);
  if (!isFunction(owner)) return false;
  const results = both(comparison.simulations, (simulation) => simulateBody(owner, frame, simulation));
  if (areEqual(results)) return true;
  if (frame.node !== owner || !frame.call || results.includes(OPAQUE)) return areEqualPorts(results, comparison);
  // Another call of the same function may read another variable, so the caller starts with nothing known.
  const { node: read, frame: caller } = frame.call;
  const simulations = both(comparison.simulations, (simulation) => ({ ...simulation, read, known: new Map() }));
  return outcomesAgree(read, results, caller, { ...comparison, simulations });
}

/** Follows a node's two values outwards through the expressions around it, until they become equal or escape. */
function outcomesAgree(given: Node, values: Pair<unknown>, frame: Frame, comparison: Comparison): boolean {
  const { simulations } = comparison;
  if (areEqual(values)) return true;
  if (simulations[0].budget.steps-- <= 0) return false;
  if (isCondition(given) && !values.includes(OPAQUE) && Boolean(values[0]) === Boolean(values[1])) return true;
  both(simulations, ({ known }, index) => known.set(unwrap(given), values[index]));

  const node = withWrappers(given);
  const { parent } = node;
  const fallback = assignedFallback(node);
  if (fallback) return areEqual([simulate(fallback, frame, simulations[0]), values[1]]);
  if (parent.type === 'VariableDeclarator') return usesAgree(parent.id as Node, values, frame, comparison);
  if (parent.type === 'IfStatement' || parent.type === 'ReturnStatement' || isFunction(parent))
    return resultsAgree(node, frame, comparison);

  const callee = withWrappers(parent);
  const isMethod = callee.parent?.type === 'CallExpression' && callee.parent.callee === callee;
  const next = isMethod ? callee.parent : parent;

  const outcomes = both(simulations, (simulation) => simulate(next, frame, simulation));
  if (outcomes.some((outcome) => outcome !== OPAQUE)) return outcomesAgree(next, outcomes, frame, comparison);
  return areEqualPorts(values, comparison) && !(parent.type === 'BinaryExpression' && parent.left === node);
}

/** What a read itself gives. A getter such as `env.int('A', 1)` converts the text, and has a default of its own. */
function valuesOfRead({ node }: NodeInFrame, inferred: InferredSpec, text: string): Pair<unknown> {
  if (node.type === 'BinaryExpression') return [false, true];
  const unset = inferred.isDefaultBuiltIn ? (inferred.hasComputedDefault ? OPAQUE : inferred.default) : undefined;
  if (inferred.type === undefined || inferred.type === 'string') return [unset, text];
  return [unset, unset !== undefined && text === defaultAsText(inferred) ? unset : OPAQUE];
}

function behavesAsUnset(name: string, read: NodeInFrame, inferred: InferredSpec, text: string): boolean {
  const budget = { steps: MAX_STEPS };
  const simulationOf = (given: string | undefined): Simulation => ({
    name,
    text: given,
    read: read.node,
    known: new Map(),
    budget,
  });
  const comparison: Comparison = { name, simulations: [simulationOf(undefined), simulationOf(text)] };
  const { node, frame } = read;
  const values = valuesOfRead(read, inferred, text);
  if (node.type === 'ImportSpecifier' || node.type === 'ExportSpecifier') return false;
  if (node.type !== 'Property') return outcomesAgree(node, values, frame, comparison);
  return areEqual(values) || usesAgree(node.value as Node, values, frame, comparison);
}

/** The other branch of `A ? Number(A) : 80`, which the read inside `Number` does not lead to by itself. */
function otherBranches({ node, frame }: NodeInFrame): InferredSpec[] {
  let outermost = node;
  while (/^(?:Call|Member|Unary|Binary|Logical|Chain|TS\w+)Expression$/.test(outermost.parent.type))
    outermost = outermost.parent;
  const { parent } = outermost;
  const branches = parent.type === 'ConditionalExpression' ? [parent.consequent, parent.alternate] : [];
  return branches.map((branch) => withDefaultOf(lazyValuesOf(branch, frame)));
}

/** Which of the likely defaults this read cannot tell from an unset variable. The empty text is tried too. */
export function safeDefaultsAt(name: string, read: NodeInFrame, own: InferredSpec, proposed: InferredSpec): string[] {
  const fallbacks = [proposed, ...otherBranches(read)].flatMap((spec) =>
    typeof spec.default === 'object' ? [spec, { ...spec, type: 'json' }] : [spec],
  );
  const candidates = new Set([...fallbacks.flatMap((spec) => defaultAsText(spec) ?? []), 'true', 'false', '']);
  return [...candidates].filter((text) => behavesAsUnset(name, read, own, text));
}
