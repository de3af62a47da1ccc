import type { Node } from '../../source-analysis/index.js';
import { memoize } from '../cache.js';
import type { KnownNames } from '../files/known-names.js';
import { inferFromContext, inferFromCalleeName } from '../inference/context.js';
import { type InferredSpec, withDefaultOf, mergeSpecs } from '../inference/inferred-spec.js';
import { callStack } from '../interpreter/calls.js';
import { entriesOf } from '../interpreter/members.js';
import { constructorOf } from '../interpreter/objects.js';
import {
  type NodeInFrame,
  type Frame,
  type LazyValues,
  type StaticValue,
  frameWithin,
  literalIn,
  lazyValuesOf,
} from '../interpreter/values.js';
import { isCall, isFunction } from '../syntax/nodes.js';
import { codeOf } from '../syntax/references.js';
import { namesIn } from '../syntax/scopes.js';
import type { Findings } from './findings.js';
import { candidateNodesIn, signatureOf } from './node-prefilter.js';

const STEPS_PER_READ = 10;

/** A place that reads a variable. `origin` is where its name was written, if that was somewhere else. */
interface FoundRead {
  readonly name: string | undefined;
  readonly origin: NodeInFrame | undefined;
  readonly site: NodeInFrame;
  readonly inferred: InferredSpec;
  readonly isDeclaration?: boolean;
}

function isWrittenAt(name: string, { node, frame }: NodeInFrame): boolean {
  return codeOf(node, frame.source).includes(name);
}

/** The state of one search of a project. It records reads, and follows calls into the app's own functions. */
export class Search {
  /** How many reads took their name from an argument or a declaration. */
  #fromArguments = 0;

  constructor(
    readonly findings: Findings,
    readonly knownNames: KnownNames,
    private readonly visit: (node: Node, frame: Frame, search: Search) => void,
  ) {}

  record({ name, origin, site, inferred, isDeclaration }: FoundRead): void {
    site.frame.project.spend(STEPS_PER_READ);
    const isPassed = origin !== undefined && origin.node !== site.node;
    // A name that came inside an object, as in `read({ name: 'PORT' })`, has no origin.
    const mayBePassed = name !== undefined && origin === undefined && !isWrittenAt(name, site);
    if (isPassed || mayBePassed || isDeclaration) this.#fromArguments++;
    if (name === undefined) return this.findings.addUnresolved(origin ?? site);
    this.findings.markTraced(site);
    if (isDeclaration) return this.findings.addDeclaration(name, origin ?? site, inferred);
    const all = isPassed ? inferThroughWrappers(name, inferred, site.frame, origin) : inferred;
    this.findings.addRead(name, site, inferred, { at: origin ?? site, inferred: all });
  }

  /** Notes a lookup that depends on an argument, so that its function is followed again for other names. */
  noteNameDependentLookup(): void {
    this.#fromArguments++;
  }

  /** Runs a part of the search, and tells whether it found a read of a passed or declared name. */
  readsArguments(part: () => void): boolean {
    const before = this.#fromArguments;
    part();
    return this.#fromArguments > before;
  }

  follow(callee: StaticValue, args: readonly LazyValues[], call: NodeInFrame): void {
    followCall(callee, args, call, (frame) =>
      this.readsArguments(() => candidateNodesIn(frame.node).forEach((site) => this.visit(site, frame, this))),
    );
  }
}

const MAX_NESTED_CALLS = 5;

/** For each function, the kinds of arguments with which it read nothing. */
const signaturesWithNoRead = memoize<StaticValue, Set<string>>(() => new Set());

/** The frame in which a call runs a function or a constructor of the app. */
function frameOfCall(callee: StaticValue, args: readonly LazyValues[], call: NodeInFrame): Frame | undefined {
  if (callee.kind === 'function') return frameWithin(callee.frame, { node: callee.node, args, call });
  const node = callee.kind === 'class' ? (constructorOf(callee.node) as Node | undefined) : undefined;
  return callee.kind === 'class' && node ? frameWithin(callee.frame, { node, args, call }) : undefined;
}

/** `search` tells whether it found something that depends on the arguments. */
export function followCall(
  callee: StaticValue,
  args: readonly LazyValues[],
  call: NodeInFrame,
  search: (frame: Frame) => boolean,
): void {
  const frame = frameOfCall(callee, args, call);
  const earlier = callStack(call.frame);
  if (!frame || earlier.length >= MAX_NESTED_CALLS || earlier.some(({ node }) => node === call.node)) return;
  const kinds = args.map((argument) => `${argument()[0]?.kind}:${signatureOf(argument())}`);
  const signature = `${earlier.length} ${kinds.join()}`;
  if (!signaturesWithNoRead(callee).has(signature) && !search(frame) && !frame.project.isOverBudget())
    signaturesWithNoRead(callee).add(signature);
}

/** Infers from the names of a wrapper's parameters, such as `fallback` or `{ required: false }`. */
function inferFromParameters(frame: Frame): InferredSpec {
  const { node } = frame;
  const names = isFunction(node) ? node.params.flatMap(namesIn) : [];
  const given = names.flatMap((name) => {
    const value = lazyValuesOf(name, frame);
    return [{ key: name.name, value }, ...entriesOf(value())];
  });
  return mergeSpecs(
    ...given.map(({ key, value }): InferredSpec => {
      const known = literalIn(value);
      if (/^(?:def|dflt|fallback)/i.test(key) && (known !== undefined || value()[0]?.kind !== 'literal'))
        return withDefaultOf(value);
      if (typeof known !== 'boolean' || !/^(?:is)?(?:required|optional)$/i.test(key)) return {};
      return { requirement: /required/i.test(key) === known ? 'required-when-used' : 'optional' };
    }),
  );
}

/** Combines what is inferred at a read with what is inferred at each wrapper call that leads to it. */
export function inferThroughWrappers(
  name: string,
  own: InferredSpec,
  innermost: Frame,
  origin: NodeInFrame,
): InferredSpec {
  let inferred = own;
  for (let frame = innermost; frame.call; frame = frame.call.frame) {
    const { call } = frame;
    const around = inferFromContext(name, call);
    const named = isCall(call.node) ? inferFromCalleeName(call.node.callee) : {};
    // A wrapper's name counts for less than what its body does.
    const inside = mergeSpecs(named, inferred, inferFromParameters(frame));
    // The caller never sees it unset if the wrapper stops or has a default.
    const isSettled = inside.requirement === 'required-when-used' || (inside.default ?? '') !== '';
    inferred = mergeSpecs(...(isSettled ? [around, inside] : [inside, around]));
    if (call.node === origin.node) break;
  }
  return inferred;
}
