import type { Facts } from '../facts/facts.js';
import { needOfApp } from '../facts/guards.js';
import type { Declared } from '../libraries/library.js';
import { extrasOf } from '../syntax/tree.js';
import { callsBehind } from './calls.js';
import type { Expression } from './values.js';

export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface Finding extends Place {
  readonly name: string;
  readonly facts: Facts;
  readonly isDeclaration: boolean;
}

/** A place where variables may be read that could not be named. */
export interface Gap extends Place {
  /** `undefined` for a name that is computed at run time. */
  readonly reason?: string;
  /** A guess at a name. The gap is closed if that variable is found elsewhere. */
  readonly name?: string;
}

function placeOf({ node, frame }: Expression): Place {
  return { file: frame.file, line: extrasOf(node).line };
}

function findingOf(name: string, at: Expression, facts: Facts, isDeclaration: boolean): Finding {
  return { ...placeOf(at), name, facts: { ...facts, need: needOfApp(facts.need, at) }, isDeclaration };
}

function idOf({ node, frame }: Expression): string {
  return `${extrasOf(node).start}:${extrasOf(node).end}:${frame.file}`;
}

/** Collects what is found. A wrapper's own read is a gap until some call of it is traced to a name. */
export class Findings {
  /** Whether the code loads a schema of envish, through which it may read everything. */
  loadsSchema = false;
  readonly #reads: Finding[] = [];
  readonly #declaredAt = new Set<string>();
  readonly #likely: (Finding & { readonly id: string })[][] = [];
  readonly #gaps = new Map<string, Gap>();
  readonly #traced = new Set<string>();

  addRead(name: string, at: Expression, facts: Facts, isDeclaration = false): void {
    if (name === '') return;
    this.#reads.push(findingOf(name, at, facts, isDeclaration));
    if (isDeclaration) this.#declaredAt.add(idOf(at));
  }

  /** What looks like a declaration. It counts unless its use is traced, which tells better what it declares. */
  addLikely(group: readonly Declared[]): void {
    const found = group.flatMap(({ name, at, facts }) =>
      name === undefined ? [] : [{ ...findingOf(name, at, facts, true), id: idOf(at) }],
    );
    if (found.length > 0) this.#likely.push(found);
  }

  reads(): Finding[] {
    const declared = new Set(this.#reads.filter(({ isDeclaration }) => isDeclaration).map(({ name }) => name));
    const untraced = this.#likely.filter((group) => !group.some(({ id }) => this.#declaredAt.has(id)));
    return [...this.#reads, ...untraced.flat().filter(({ name }) => !declared.has(name))];
  }

  addGap(at: Expression, reason?: string, name?: string): void {
    this.#gaps.set(idOf(at), { ...placeOf(at), reason, name });
  }

  /** Marks a place as explained, with the calls that led to it but the first, which may pass other names too. */
  markTraced(site: Expression): void {
    for (const each of [site, ...callsBehind(site.frame)].filter(({ frame }) => frame.call))
      this.#traced.add(idOf(each));
  }

  gaps(): Gap[] {
    const names = new Set<string | undefined>(this.reads().map(({ name }) => name));
    return [...this.#gaps].filter(([id, { name }]) => !this.#traced.has(id) && !names.has(name)).map(([, gap]) => gap);
  }
}
