import type { Schema } from '../index.js';
import { holdsCredentials, isSecretName, NameIndex } from '../internal.js';
import { type EnvValue, type Layer, originsOf } from './env-value.js';
import { MAX_FINDINGS } from './findings.js';

/** The names in a layer that the check needs, besides the declared ones. */
interface LayerSummary {
  /** Maps a declared name to a name in the layer that may be a misspelling of it. */
  readonly misspellings: ReadonlyMap<string, string>;
  readonly withFindings: readonly string[];
}

/** Tells which names a schema declares, which are secret, and which are misspelt. */
export class SchemaNames {
  /** Every name that the schema reads, and whether it is a secret. */
  readonly declared: ReadonlyMap<string, boolean>;
  /** The variables of the type `string`. */
  readonly strings: ReadonlySet<string>;
  readonly public: ReadonlySet<string>;
  readonly #secrets: readonly string[];
  readonly #index: NameIndex;
  readonly #intendedNames = new Map<string, string | undefined>();
  readonly #summaries = new WeakMap<Layer, LayerSummary>();

  constructor({ variables }: Schema) {
    const entries = variables.flatMap(({ variable, otherNames = [], secret }) =>
      [variable, ...otherNames].map((name) => [name, secret] as const),
    );
    this.declared = new Map(entries);
    this.strings = new Set(variables.filter(({ type }) => type === 'string').map(({ variable }) => variable));
    this.public = new Set(variables.filter((each) => each.public).map(({ variable }) => variable));
    this.#secrets = entries.filter(([, secret]) => secret).map(([name]) => name);
    this.#index = new NameIndex(this.declared.keys());
  }

  /** It goes through each layer once, however many containers share the layer. */
  summarize(layer: Layer): LayerSummary {
    const cached = this.#summaries.get(layer);
    if (cached) return cached;
    const summary = { misspellings: new Map<string, string>(), withFindings: [] as string[] };
    for (const [name, { findings }] of layer) {
      if (findings?.length && summary.withFindings.length < MAX_FINDINGS) summary.withFindings.push(name);
      const intended = this.declared.has(name) ? undefined : this.#intendedName(name);
      if (intended !== undefined) summary.misspellings.set(intended, name);
    }
    this.#summaries.set(layer, summary);
    return summary;
  }

  misspellingOf(name: string, layers: readonly Layer[]): string | undefined {
    return layers.map((layer) => this.summarize(layer).misspellings.get(name)).findLast(Boolean);
  }

  /** A misspelling in a layer above all that set the name. A layer that sets both names shows that both are meant. */
  misspeltOverrideOf(name: string, layers: readonly Layer[]): string | undefined {
    const misspelt = this.misspellingOf(name, layers.slice(layers.findLastIndex((layer) => layer.has(name)) + 1));
    return layers.some((layer) => layer.has(name) && layer.has(misspelt ?? '')) ? undefined : misspelt;
  }

  /** Whether a value comes from a Secret, or was built from a secret. */
  hasSecretOrigin(value: EnvValue | undefined): boolean {
    const { names, secret } = originsOf(value);
    return secret || names.some((name) => this.#isSecret(name));
  }

  mayShow(name: string, value: EnvValue): boolean {
    return !this.#isSecret(name) && !this.hasSecretOrigin(value) && !holdsCredentials(value.text ?? '');
  }

  #intendedName(name: string): string | undefined {
    if (!this.#intendedNames.has(name)) this.#intendedNames.set(name, this.#index.nearMissOf(name));
    return this.#intendedNames.get(name);
  }

  /** A misspelling of a secret's name is secret too, and so is that name with the suffix of a `keyAlias`. */
  #isSecret(name: string): boolean {
    const isMisspelt = (): boolean => this.declared.get(this.#intendedName(name) ?? '') === true;
    const isAlias = (): boolean => this.#secrets.some((secret) => name.startsWith(`${secret}_`));
    return this.declared.get(name) ?? (isSecretName(name) || isMisspelt() || isAlias());
  }
}
