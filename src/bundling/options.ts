import { checkOptions, rule } from '../internal.js';

/** The options of `envish/vite` and `envish/next`. */
export interface PluginOptions {
  /** The schema file, relative to the app's folder. By default, the nearest env.config in that folder or above it. */
  readonly config?: string | undefined;
  /** Build once and configure at start: the client gets its values from `publicScript`, and the build needs none. */
  readonly runtime?: boolean | undefined;
}

export function checkPluginOptions(call: string, options: PluginOptions): void {
  checkOptions(call, options, { config: rule.text, runtime: rule.boolean });
}
