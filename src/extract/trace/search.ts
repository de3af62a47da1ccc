import type { Node } from '../../source-analysis/index.js';
import type { Facts } from '../facts/facts.js';
import type { Hints } from '../files/hints.js';
import { codeOf } from '../syntax/uses.js';
import type { Findings } from './findings.js';
import { sitesIn } from './sieve.js';
import type { Expression, Frame, Operand, Value } from './values.js';
import { factsThroughCalls, followCall } from './wrappers.js';

const STEPS_PER_READING = 10;

/** A place that reads a variable. `origin` is where its name was written, if that was somewhere else. */
interface Reading {
  readonly name: string | undefined;
  readonly origin: Expression | undefined;
  readonly site: Expression;
  readonly facts: Facts;
  readonly isDeclaration?: boolean;
}

function isWrittenAt(name: string, { node, frame }: Expression): boolean {
  return codeOf(node, frame.source).includes(name);
}

/** One search of a project, which goes from place to place and into the functions that they call. */
export class Search {
  /** Counts the readings that came of a function's arguments. */
  #fromArguments = 0;

  constructor(
    readonly findings: Findings,
    readonly hints: Hints,
    private readonly visit: (node: Node, frame: Frame, search: Search) => void,
  ) {}

  record({ name, origin, site, facts, isDeclaration }: Reading): void {
    site.frame.project.spend(STEPS_PER_READING);
    const isPassed = origin !== undefined && origin.node !== site.node;
    // A name that came inside an object, as in `read({ name: 'PORT' })`, has no origin.
    const mayBePassed = name !== undefined && origin === undefined && !isWrittenAt(name, site);
    if (isPassed || mayBePassed || isDeclaration) this.#fromArguments++;
    if (name === undefined) return this.findings.addGap(origin ?? site);
    this.findings.markTraced(site);
    const all = isPassed && !isDeclaration ? factsThroughCalls(name, facts, site.frame, origin) : facts;
    this.findings.addRead(name, origin ?? site, all, isDeclaration);
  }

  /** For a lookup that read nothing with this name, but would with another. */
  noteNearMiss(): void {
    this.#fromArguments++;
  }

  /** Runs a part of the search, and tells whether it came upon a read of a name that was passed or declared. */
  findsIn(part: () => void): boolean {
    const before = this.#fromArguments;
    part();
    return this.#fromArguments > before;
  }

  follow(callee: Value, args: readonly Operand[], call: Expression): void {
    followCall(callee, args, call, (frame) =>
      this.findsIn(() => sitesIn(frame.node).forEach((site) => this.visit(site, frame, this))),
    );
  }
}
