import type { Schema } from '../index.js';
import { holdsCredentials, isSecretName, NameIndex } from '../internal.js';
import type { Layer } from './target.js';
import { ancestryOf, type Value } from './values.js';

/** The names in a layer that a check has reason to look at. */
export interface Digest {
  /** Each declared name, with a name that is set and may be a misspelling of it. */
  readonly misspelt: ReadonlyMap<string, string>;
  readonly noted: readonly string[];
}

const MAX_NOTED = 50;

/** What the schema says of names. It goes through a layer once, however many containers share it. */
export class Names {
  /** Every name that the schema reads, and whether it is a secret. */
  readonly declared: ReadonlyMap<string, boolean>;
  /** The variables of the type `string`. */
  readonly strings: ReadonlySet<string>;
  readonly #secrets: readonly string[];
  readonly #index: NameIndex;
  readonly #meant = new Map<string, string | undefined>();
  readonly #digests = new WeakMap<Layer, Digest>();

  constructor({ variables }: Schema) {
    const entries = variables.flatMap(({ variable, otherNames = [], secret }) =>
      [variable, ...otherNames].map((name) => [name, secret] as const),
    );
    this.declared = new Map(entries);
    this.strings = new Set(variables.filter(({ type }) => type === 'string').map(({ variable }) => variable));
    this.#secrets = entries.filter(([, secret]) => secret).map(([name]) => name);
    this.#index = new NameIndex(this.declared.keys());
  }

  digestOf(layer: Layer): Digest {
    const known = this.#digests.get(layer);
    if (known) return known;
    const [misspelt, noted] = [new Map<string, string>(), [] as string[]];
    for (const [name, { notes }] of layer) {
      if (notes?.length && noted.length < MAX_NOTED) noted.push(name);
      if (this.declared.has(name)) continue;
      const meant = this.#meantBy(name);
      if (meant !== undefined) misspelt.set(meant, name);
    }
    this.#digests.set(layer, { misspelt, noted });
    return { misspelt, noted };
  }

  misspellingOf(name: string, layers: readonly Layer[]): string | undefined {
    return layers.map((layer) => this.digestOf(layer).misspelt.get(name)).findLast(Boolean);
  }

  /** Whether a value comes from a Secret, or was built from a secret. */
  hasSecretOrigin(value: Value | undefined): boolean {
    const { names, secret } = ancestryOf(value);
    return secret || names.some((name) => this.#isSecret(name));
  }

  mayShow(name: string, value: Value): boolean {
    return !this.#isSecret(name) && !this.hasSecretOrigin(value) && !holdsCredentials(value.text ?? '');
  }

  #meantBy(name: string): string | undefined {
    if (!this.#meant.has(name)) this.#meant.set(name, this.#index.nearMissOf(name));
    return this.#meant.get(name);
  }

  /** A secret is no less of one under a misspelt name, or with the suffix of a `keyAlias`. */
  #isSecret(name: string): boolean {
    const isDeclaredSecret = (other = ''): boolean => this.declared.get(other) === true;
    const isAlias = (): boolean => this.#secrets.some((secret) => name.startsWith(`${secret}_`));
    return this.declared.get(name) ?? (isSecretName(name) || isDeclaredSecret(this.#meantBy(name)) || isAlias());
  }
}
