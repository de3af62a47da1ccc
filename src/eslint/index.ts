import type { Linter, Rule } from 'eslint';
import { VERSION } from '../internal.js';
import { preferEnvish } from './prefer-envish.js';

interface Plugin {
  readonly meta: { readonly name: string; readonly version: string };
  readonly rules: { readonly 'prefer-envish': Rule.RuleModule };
  readonly configs: { recommended: Linter.Config };
}

/**
 * The ESLint plugin. Its rule `prefer-envish` flags direct reads of `process.env`.
 *
 * @example
 * // eslint.config.mjs
 * import envish from 'envish/eslint';
 *
 * export default [envish.configs.recommended];
 */
const plugin: Plugin = {
  meta: { name: 'envish', version: VERSION },
  rules: { 'prefer-envish': preferEnvish },
  configs: { recommended: {} },
};

plugin.configs.recommended = {
  name: 'envish/recommended',
  plugins: { envish: plugin },
  rules: { 'envish/prefer-envish': 'error' },
};

// Not `export default`: `import envish from 'envish/eslint'` and `require` must both give the plugin itself.
export = plugin;
