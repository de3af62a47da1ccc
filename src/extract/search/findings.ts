import type { InferredSpec } from '../inference/inferred-spec.js';
import { safeDefaultsAt } from '../inference/safe-defaults.js';
import { type Timing, timingOf } from '../inference/timing.js';
import { type TextUse, usesOfRead } from '../inference/uses.js';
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
  /** Where it starts in the file's code. */
  readonly offset: number;
  readonly timing: Timing;
  readonly uses: readonly TextUse[];
  readonly safeDefaults: readonly string[];
}

/** A place where variables may be read that could not be named. */
export interface UnresolvedRead extends FileLine {
  /** `undefined` for a name that is computed at run time. */
  readonly reason?: string;
  /** A guess at the name. The entry is dropped if that variable is found elsewhere. */
  readonly name?: string;
  /** Identifies the object that the name is taken from, if the entry counts only when that object has a known variable. */
  readonly owner?: string;
}

function fileLineOf({ node, frame }: NodeInFrame): FileLine {
  return { file: frame.file, line: babelFields(node).line };
}

function findingOf(name: string, at: NodeInFrame, inferred: InferredSpec, isDeclaration: boolean): Finding {
  const offset = babelFields(at.node).start;
  return { ...fileLineOf(at), offset, name, inferred, isDeclaration, timing: timingOf(at), uses: [], safeDefaults: [] };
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
  readonly #ownersOfVariables = new Set<string>();

  constructor(private readonly provesDefaults: boolean) {}

  /** Adds a read. Behind a wrapper, `named` is the call that names the variable, and what is inferred from there. */
  addRead(name: string, read: NodeInFrame, own: InferredSpec, named = { at: read, inferred: own }): void {
    if (name === '') return;
    const safeDefaults = this.provesDefaults ? safeDefaultsAt(name, read, own, named.inferred) : [];
    // A getter that converts the text leaves none for the code around it to use.
    const uses = own.type && own.type !== 'string' ? [] : usesOfRead(read);
    this.#reads.push({ ...findingOf(name, named.at, named.inferred, false), uses, safeDefaults });
  }

  addDeclaration(name: string, at: NodeInFrame, inferred: InferredSpec): void {
    if (name === '') return;
    this.#reads.push(findingOf(name, at, inferred, true));
    this.#declaredAt.add(idOf(at));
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

  addUnresolved(at: NodeInFrame, details: Omit<UnresolvedRead, keyof FileLine> = {}): void {
    this.#unresolved.set(idOf(at), { ...fileLineOf(at), ...details });
  }

  /** Notes that a known variable is taken from an untraced object, which is then likely to be the environment. */
  markOwnerOfVariable(owner: string): void {
    this.#ownersOfVariables.add(owner);
  }

  /** Marks a read and the calls to it as resolved. The outermost call is left, as it may pass other names too. */
  markTraced(site: NodeInFrame): void {
    for (const each of [site, ...callStack(site.frame)].filter(({ frame }) => frame.call)) this.#traced.add(idOf(each));
  }

  unresolved(): UnresolvedRead[] {
    const names = new Set<string | undefined>(this.reads().map(({ name }) => name));
    return [...this.#unresolved]
      .filter(([id, { name }]) => !this.#traced.has(id) && !names.has(name))
      .map(([, read]) => read)
      .filter(({ owner }) => owner === undefined || this.#ownersOfVariables.has(owner));
  }
}
