import type { Budget } from '../budget.js';
import { interpolate } from '../interpolate.js';
import { Notes } from '../notes.js';
import { type Layer, lookUpIn } from '../target.js';
import type { Lookup, Value } from '../values.js';
import { hasOddName, type Statement } from './statement.js';

/** The variables that an env file can refer to, besides its own. */
export interface Surroundings {
  readonly project: Lookup;
  /** The service's `environment`. */
  readonly own: Layer;
  /** The files before this one. */
  readonly earlier: readonly Layer[];
}

/** An env file's variables, in some surroundings. */
export class Evaluation {
  readonly values = new Map<string, Value>();
  readonly refusals = new Notes();
  readonly #project: Lookup;
  /** The names that the file asked for, and the project lacks. */
  readonly #asked = new Set<string>();
  readonly #answers = new WeakMap<Layer, boolean>();
  readonly #consulted: readonly Layer[];

  /** A reference asks the project, `environment`, earlier lines, then earlier files. A bare name asks the first two. */
  constructor(statements: readonly Statement[], surroundings: Surroundings, budget: Budget) {
    const { project, own, earlier } = surroundings;
    const inherit: Lookup = (name) => {
      const value = project(name);
      if (!value) this.#asked.add(name);
      return value ?? (own.get(name)?.text === undefined ? undefined : own.get(name));
    };
    const lookUp: Lookup = (name) => inherit(name) ?? this.values.get(name) ?? lookUpIn(earlier, name);
    for (const statement of statements) {
      const { name, template, text, place, notes = [] } = statement;
      const literal = (): Value | undefined => (text === undefined ? inherit(name) : { text });
      const value = template === undefined ? literal() : interpolate(template, lookUp, place);
      const oddName = hasOddName(statement);
      if (value) this.values.set(name, { place, ...value, oddName, notes: [...notes, ...(value.notes ?? [])] });
      this.refusals.addRefusals(value?.notes);
      budget.spendOn(value, place);
    }
    this.#project = project;
    this.#consulted = this.#consultedIn(surroundings);
  }

  /** Whether the file would give the same variables there, as it mostly does for all the services that share it. */
  holdsIn(surroundings: Surroundings): boolean {
    const consulted = this.#consultedIn(surroundings);
    const isSame = (layer: Layer, index: number): boolean => layer === this.#consulted[index];
    return (
      surroundings.project === this.#project && consulted.length === this.#consulted.length && consulted.every(isSame)
    );
  }

  #consultedIn({ own, earlier }: Surroundings): Layer[] {
    return [own, ...earlier].filter((layer) => {
      const [few, many] = layer.size < this.#asked.size ? [layer, this.#asked] : [this.#asked, layer];
      const answers = this.#answers.get(layer) ?? [...few.keys()].some((name) => many.has(name));
      this.#answers.set(layer, answers);
      return answers;
    });
  }
}
