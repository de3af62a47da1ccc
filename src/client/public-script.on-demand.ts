import { failDefinition } from '../errors/errors.js';
import type { AnySchema } from '../schema/config-types.js';
import { isSchema, LOAD_RULES } from '../schema/options.js';
import type { LoadOptions } from '../schema/schema-types.js';
import { checkOptions } from '../settings/options.js';
import { configCode, GUARD_CODE } from './config-code.js';
import { hasPublicPrefix, loadPublic } from './public-config.js';

const CALL = 'publicScript()';

/** `envish/next` sets this global while it builds an app that has `runtime: true`. */
const IS_PRERENDERING = Symbol.for('envish.isPrerendering');

/**
 * Checks the public variables, and gives the script that hands them to a client that was built with `runtime: true`.
 * The script sets `globalThis.__ENVISH__`. It is safe inside a `<script>` tag, and as a file it needs no exception
 * to a strict content security policy.
 *
 * @param options Those of `load`. Only public variables are read, and each required one must be set.
 * @throws ValidationError with the report, if a public variable is missing or invalid.
 * @example
 * const html = `<script>${publicScript(schema)}</script>`;
 */
export function publicScript(schema: AnySchema, options: LoadOptions = {}): string {
  if (!isSchema(schema)) failDefinition('takes a schema, which defineSchema() gives', CALL);
  checkOptions(CALL, options, LOAD_RULES);
  if (!hasPublicPrefix(schema)) failDefinition('has no publicPrefix, so none of its variables is public', 'The schema');
  if (IS_PRERENDERING in globalThis) {
    failDefinition("would keep the build's values in a static page. Render the page at each request", CALL);
  }
  return `{const guard=${GUARD_CODE};globalThis.__ENVISH__=${configCode(loadPublic(schema, options))}}`;
}
