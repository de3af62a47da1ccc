import { checkOptions, rule } from '../internal.js';

/** Each plugin declares the type of these options itself, so that its public types import nothing. */
export function checkPluginOptions(call: string, options: object): void {
  checkOptions(call, options, { config: rule.text, runtime: rule.boolean });
}
