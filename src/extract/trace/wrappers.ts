// Follows a call into the app's own function, to see what it reads with these arguments.
import type { Node } from '../../source-analysis/index.js';
import { factsAround, factsOfCallee } from '../facts/around.js';
import { defaultingTo, type Facts, mergeFacts } from '../facts/facts.js';
import { oncePer } from '../memo.js';
import { namesIn } from '../syntax/scopes.js';
import { isCall, isFunction } from '../syntax/tree.js';
import { callsBehind } from './calls.js';
import { entriesOf } from './members.js';
import { signatureOf } from './sieve.js';
import { constructorOf } from './tables.js';
import { type Expression, type Frame, frameWithin, literalIn, type Operand, operandOf, type Value } from './values.js';

const MAX_NESTED_CALLS = 5;

/** For each function, the kinds of arguments with which it read nothing. */
const fruitless = oncePer<Value, Set<string>>(() => new Set());

/** The frame in which a call runs a function or a constructor of the app. */
function frameOfCall(callee: Value, args: readonly Operand[], call: Expression): Frame | undefined {
  if (callee.kind === 'function') return frameWithin(callee.frame, { node: callee.node, args, call });
  const node = callee.kind === 'class' ? (constructorOf(callee.node) as Node | undefined) : undefined;
  return callee.kind === 'class' && node ? frameWithin(callee.frame, { node, args, call }) : undefined;
}

/** `search` tells whether it found something that depends on the arguments. */
export function followCall(
  callee: Value,
  args: readonly Operand[],
  call: Expression,
  search: (frame: Frame) => boolean,
): void {
  const frame = frameOfCall(callee, args, call);
  const earlier = callsBehind(call.frame);
  if (!frame || earlier.length >= MAX_NESTED_CALLS || earlier.some(({ node }) => node === call.node)) return;
  const kinds = args.map((argument) => `${argument()[0]?.kind}:${signatureOf(argument())}`);
  const signature = `${earlier.length} ${kinds.join()}`;
  if (!fruitless(callee).has(signature) && !search(frame) && !frame.project.isSpent()) fruitless(callee).add(signature);
}

/** What a wrapper's parameters say by their names: `fallback`, or `{ required: false }`. */
function factsOfParameters(frame: Frame): Facts {
  const { node } = frame;
  const names = isFunction(node) ? node.params.flatMap(namesIn) : [];
  const given = names.flatMap((name) => {
    const value = operandOf(name, frame);
    return [{ key: name.name, value }, ...entriesOf(value())];
  });
  return mergeFacts(
    ...given.map(({ key, value }): Facts => {
      const known = literalIn(value);
      if (/^(?:def|dflt|fallback)/i.test(key) && (known !== undefined || value()[0]?.kind !== 'literal'))
        return defaultingTo(value);
      if (typeof known !== 'boolean' || !/^(?:is)?(?:required|optional)$/i.test(key)) return {};
      return { need: /required/i.test(key) === known ? 'demanded' : 'optional' };
    }),
  );
}

/** Adds to what the read itself says all that the calls on the way to it say. */
export function factsThroughCalls(name: string, own: Facts, innermost: Frame, origin: Expression): Facts {
  let facts = own;
  for (let frame = innermost; frame.call; frame = frame.call.frame) {
    const { call } = frame;
    const around = factsAround(name, call);
    const named = isCall(call.node) ? factsOfCallee(call.node.callee) : {};
    const inside = mergeFacts(facts, named, factsOfParameters(frame));
    const type = inside.type === 'string' ? (around.type ?? inside.type) : inside.type;
    // The caller never sees it unset if the wrapper stops or has a default.
    const isSettled = inside.need === 'demanded' || (inside.default ?? '') !== '';
    facts = mergeFacts(...(isSettled ? [around, inside] : [inside, around]), { type });
    if (call.node === origin.node) break;
  }
  return facts;
}
