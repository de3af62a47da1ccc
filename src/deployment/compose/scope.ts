import { interpolate } from '../interpolate.js';
import { placeOf } from '../notes.js';
import { lookUpIn } from '../target.js';
import type { Lookup, Value } from '../values.js';
import { at, type Node } from '../yaml/nodes.js';
import { isFile, pathFrom, type ProjectFiles } from './files.js';

/** The project variables under which files are read. An included project has its own. */
export class Scope {
  readonly #values = new Map<Node, Value>();

  constructor(
    readonly files: ProjectFiles,
    readonly lookUp: Lookup,
  ) {}

  /** With more variables beneath these: those of the given files, or else of the folder's .env. */
  over(envFiles: readonly string[], folder: string): Scope {
    const paths = envFiles.length > 0 ? envFiles : [pathFrom(folder, '.env')].filter(isFile);
    const chosen = paths.map((file) => ({ file, dialect: 'compose' as const }));
    const layers = this.files.envFiles.layersOf(chosen, this.lookUp, this.files.notes);
    return new Scope(this.files, (name) => this.lookUp(name) ?? lookUpIn(layers, name));
  }

  valueOf(node: Node): Value {
    const value = this.#values.get(node) ?? interpolate(node.text ?? '', this.lookUp, placeOf(node));
    this.#values.set(node, value);
    if (value.parts) this.files.budget.spendOn(value, node);
    this.files.notes.addRefusals(value.notes);
    return value;
  }

  /** The interpolated text at the end of these keys. */
  textAt(node: Node | undefined, ...keys: string[]): string | undefined {
    const found = at(node, ...keys);
    return found?.text === undefined ? undefined : this.valueOf(found).text;
  }

  /** Compose interpolates a whole file, and stops at an error in any part of it. */
  interpolateAll(node: Node): void {
    if (node.tag === '!reset') return;
    if (node.text?.includes('$')) this.valueOf(node);
    for (const child of node.items ?? node.entries?.values() ?? []) this.interpolateAll(child);
  }
}
