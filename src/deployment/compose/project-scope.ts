import { host } from '../../internal.js';
import { interpolate } from '../env-files/interpolate.js';
import { CaseInsensitiveLayer, type EnvValue, type Layer, type Lookup, lookUpIn } from '../env-value.js';
import { placeOf } from '../findings.js';
import { nodeAt, type YamlNode } from '../yaml/nodes.js';
import { isReadable, pathFrom, type ProjectFiles } from './project-files.js';

/** The variables that interpolate a project's files: the shell's, then .env's. An included project has its own. */
export class ProjectScope {
  readonly #values = new Map<YamlNode, EnvValue>();
  #inAnyCase: Layer | undefined;

  constructor(
    readonly files: ProjectFiles,
    /** Weakest first. */
    readonly layers: readonly Layer[],
  ) {}

  readonly lookUp: Lookup = (name) => lookUpIn(this.layers, name);

  /** On Windows, a `${name}` in a Compose file falls back to any letter case. A bare name or an env file does not. */
  readonly #lookUpReference: Lookup = (name) => {
    const exact = this.lookUp(name);
    if (exact || !host.namesIgnoreCase) return exact;
    this.#inAnyCase ??= new CaseInsensitiveLayer(this.layers.flatMap((layer) => [...layer]));
    return this.#inAnyCase.get(name);
  };

  /** A scope that also has the variables of the given files, or else of the folder's .env. These are weaker. */
  withEnvFiles(envFiles: readonly string[], folder: string): ProjectScope {
    const paths = envFiles.length > 0 ? envFiles : [pathFrom(folder, '.env')].filter(isReadable);
    const chosen = paths.map((file) => ({ file, dialect: 'compose' as const }));
    const layers = this.files.envFiles.layersOf(chosen, this.lookUp, this.files.findings);
    return new ProjectScope(this.files, [...layers, ...this.layers]);
  }

  interpolate(node: YamlNode): EnvValue {
    const value = this.#values.get(node) ?? interpolate(node.text ?? '', this.#lookUpReference, placeOf(node));
    this.#values.set(node, value);
    if (value.builtFrom) this.files.budget.spendOn(value, node);
    this.files.findings.addRefusals(value.findings);
    return value;
  }

  /** The interpolated text at the end of these keys. */
  textAt(node: YamlNode | undefined, ...keys: string[]): string | undefined {
    const found = nodeAt(node, ...keys);
    return found?.text === undefined ? undefined : this.interpolate(found).text;
  }

  /** Compose interpolates a whole file, and stops at an error in any part of it. */
  interpolateAll(node: YamlNode): void {
    if (node.tag === '!reset') return;
    if (node.text?.includes('$')) this.interpolate(node);
    for (const child of node.items ?? node.entries?.values() ?? []) this.interpolateAll(child);
  }
}
