import type { InferredSpec } from '../inference/inferred-spec.js';
import { requirementOfApp } from '../inference/guards.js';
import type { DeclaredVariable } from '../libraries/library.js';
import { babelFields } from '../syntax/nodes.js';
import { callStack } from '../interpreter/calls.js';
import type { NodeInFrame } from '../interpreter/values.js';

export interface FileLine {
  readonly file: string;
  readonly line: number;
}

export interface Finding extends FileLine {
  readonly name: string;
  readonly inferred: InferredSpec;
  readonly isDeclaration: boolean;
}

/** A place where variables may be read that could not be named. */
export interface UnresolvedRead extends FileLine {
  /** `undefined` for a name that is computed at run time. */
  readonly reason?: string;
  /** A guess at the name. The entry is dropped if that variable is found elsewhere. */
  readonly name?: string;
}

function fileLineOf({ node, frame }: NodeInFrame): FileLine {
  return { file: frame.file, line: babelFields(node).line };
}

function findingOf(name: string, at: NodeInFrame, inferred: InferredSpec, isDeclaration: boolean): Finding {
  return {
    ...fileLineOf(at),
    name,
    inferred: { ...inferred, requirement: requirementOfApp(inferred.requirement, at) },
    isDeclaration,
  };
}

function idOf({ node, frame }: NodeInFrame): string {
  return `${babelFields(node).start}:${babelFields(node).end}:${frame.file}`;
}

/** Collects the results. A wrapper's own read is unresolved until some call of it is traced to a name. */
export class Findings {
  /** Whether the code loads a schema of envish, through which it may read everything. */
  loadsSchema = false;
  readonly #reads: Finding[] = [];
  readonly #declaredAt = new Set<string>();
  readonly #guesses: (Finding & { readonly id: string })[][] = [];
  readonly #unresolved = new Map<string, UnresolvedRead>();
  readonly #traced = new Set<string>();

  addRead(name: string, at: NodeInFrame, inferred: InferredSpec, isDeclaration = false): void {
    if (name === '') return;
    this.#reads.push(findingOf(name, at, inferred, isDeclaration));
    if (isDeclaration) this.#declaredAt.add(idOf(at));
  }

  /** Adds code that only looks like a declaration. It is dropped if tracing finds what it really declares. */
  addGuesses(group: readonly DeclaredVariable[]): void {
    const found = group.flatMap(({ name, at, inferred }) =>
      name === undefined ? [] : [{ ...findingOf(name, at, inferred, true), id: idOf(at) }],
    );
    if (found.length > 0) this.#guesses.push(found);
  }

  reads(): Finding[] {
    const declared = new Set(this.#reads.filter(({ isDeclaration }) => isDeclaration).map(({ name }) => name));
    const untraced = this.#guesses.filter((group) => !group.some(({ id }) => this.#declaredAt.has(id)));
    return [...this.#reads, ...untraced.flat().filter(({ name }) => !declared.has(name))];
  }

  addUnresolved(at: NodeInFrame, reason?: string, name?: string): void {
    this.#unresolved.set(idOf(at), { ...fileLineOf(at), reason, name });
  }

  /** Marks a read and the calls to it as resolved. The outermost call is left, as it may pass other names too. */
  markTraced(site: NodeInFrame): void {
    for (const each of [site, ...callStack(site.frame)].filter(({ frame }) => frame.call)) this.#traced.add(idOf(each));
  }

  unresolved(): UnresolvedRead[] {
    const names = new Set<string | undefined>(this.reads().map(({ name }) => name));
    return [...this.#unresolved]
      .filter(([id, { name }]) => !this.#traced.has(id) && !names.has(name))
      .map(([, gap]) => gap);
  }
}
