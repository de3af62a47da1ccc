/** What a provider's functions get beside the references or names. */
export interface ProviderContext {
  /** Aborts when the load's `timeout` passes or its own `signal` aborts. */
  readonly signal: AbortSignal;
}

/**
 * Secrets, keyed by the reference or name that was asked for. A key that is absent was not found. An `Error` says why
 * that one secret cannot be had. A value that is not text is read as its JSON.
 */
export type ProviderResult = Readonly<Record<string, unknown>>;

/**
 * A secret manager. `envish/providers` has the built-in ones, and any object of this shape is one too.
 *
 * @example
 * const gcp: Provider = {
 *   name: 'gcp',
 *   schemes: ['ref+gcpsecrets'],
 *   resolve: async (references) => Object.fromEntries(await Promise.all(references.map(readSecret))),
 * };
 */
export interface Provider {
  /** Shown in errors and by `explain`. */
  readonly name: string;
  /** The schemes of the references that `resolve` takes, without `://`. */
  readonly schemes?: readonly string[] | undefined;
  /** Gets the whole text of each variable that starts with one of `schemes`, once for a load. */
  resolve?(references: readonly string[], context: ProviderContext): Promise<ProviderResult>;
  /** Gets the names of the declared variables that are not set, once for a load. */
  fetch?(names: readonly string[], context: ProviderContext): Promise<ProviderResult>;
}
