import type { Environment, Host, NodeFeatures } from '../host.js';

interface Globals {
  readonly process?: { readonly env?: Environment };
}

const fallbackEnvironment: Environment = {};

export const host: Host = {
  process: () => (globalThis as Globals).process,
  environment: () => host.process()?.env ?? fallbackEnvironment,
  // Not process.emitWarning: edge runtimes have one that throws.
  warn: (message) => console.warn(`EnvishWarning: ${message}`),
  namesIgnoreCase: false,
};

/** A constant, so that the build drops the code that needs Node. */
export const node: NodeFeatures | undefined = undefined;
