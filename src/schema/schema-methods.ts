import { node } from '../host/index.js';
import { checkOptions, rule } from '../settings/options.js';
import { extendSource } from '../sources/source.js';
import { compileSchema, type SchemaArguments } from './compile-schema.js';
import { createConfig, createLazyConfig } from './config.js';
import { describeField, explainField } from './describe.js';
import { INSPECT_SCHEMA, INSPECT_SCHEMA_ASYNC, inspectionOf, LOAD_OPTIONS } from './inspection.js';
import { createAsyncLive, createLive } from './live.js';
import type { LoadRequest } from './load-context.js';
import { accept, load, loadAsync, type LoadResult } from './load.js';
import { LOAD_RULES, SCHEMA_ARGUMENTS, withDefaults } from './options.js';
import type { CheckOptions, CheckResult, Explanation, LoadOptions, Schema } from './schema-types.js';

/** The key of a hook that the plugins set while they import env.config, to see each schema before it is frozen. */
const ON_SCHEMA = Symbol.for('envish.onSchema');

/** Maps the public `remote` option to what a load understands: a server whose files, providers and inlined values are unknown. */
function remoteRequest(defaults: LoadOptions, given: LoadOptions): LoadRequest {
  const { inlined = {}, ...options } = withDefaults({ ...defaults, envFiles: undefined, isServer: true }, given);
  return {
    ...options,
    allowMissing: options.allowMissing ?? false,
    offline: true,
    wrapSource: (source) =>
      extendSource(source, {
        filesAreUnknown: true,
        // Inlined values are set at build time, so a deployment check treats them as unknown.
        isUnknown: (name) =>
          source.isUnknown?.(name) === true || (Object.hasOwn(inlined, name) && source.get(name) === undefined),
      }),
  };
}

function checkResultOf({ issues }: LoadResult): CheckResult {
  return { ok: issues.length === 0, issues };
}

/** The object that `defineSchema` returns. */
export function createSchema(schemaArguments: SchemaArguments): Schema {
  const schema = compileSchema(schemaArguments);
  const { root, fields, groups, loadOptions } = schema;

  function loadRequest(method: string, given: LoadOptions = {}): LoadRequest {
    checkOptions(method, given, LOAD_RULES);
    return withDefaults(loadOptions, given);
  }

  function checkRequest(method: string, given: CheckOptions = {}, defaults = loadOptions): LoadRequest {
    checkOptions(method, given, LOAD_RULES, { remote: rule.boolean });
    return given.remote ? remoteRequest(defaults, given) : withDefaults(defaults, given);
  }

  function explain({ outcomes, error }: LoadResult): Explanation[] {
    if (error) throw error;
    return fields.map((field) => explainField(field, outcomes.get(field)!));
  }

  const methods = {
    specs: schemaArguments.specs,
    groups,
    get variables() {
      return fields.map(describeField);
    },
    load(given?: LoadOptions) {
      const request = loadRequest('load()', given);
      return createConfig(accept(load(schema, request), request), request.conceal);
    },
    async loadAsync(given?: LoadOptions) {
      const request = loadRequest('loadAsync()', given);
      return createConfig(accept(await loadAsync(schema, request), request), request.conceal);
    },
    lazy(given?: LoadOptions) {
      const request = loadRequest('lazy()', given);
      return createLazyConfig(root.members, () => accept(load(schema, request), request), request.conceal);
    },
    live: (given?: LoadOptions) => createLive(schema, loadRequest('live()', given)),
    liveAsync: async (given?: LoadOptions) => createAsyncLive(schema, loadRequest('liveAsync()', given)),
    check: (given?: CheckOptions) => checkResultOf(load(schema, checkRequest('check()', given), 'check')),
    checkAsync: async (given?: CheckOptions) =>
      checkResultOf(await loadAsync(schema, checkRequest('checkAsync()', given))),
    explain: (given?: CheckOptions) => explain(load(schema, { ...checkRequest('explain()', given), offline: true })),
    explainAsync: async (given?: CheckOptions) =>
      explain(await loadAsync(schema, checkRequest('explainAsync()', given))),
    [SCHEMA_ARGUMENTS]: schemaArguments,
    // Only the command and the plugins use these, so the web build leaves them out.
    ...(node && {
      [LOAD_OPTIONS]: loadOptions,
      [INSPECT_SCHEMA]: (given?: CheckOptions, defaults?: LoadOptions) =>
        inspectionOf(fields, load(schema, { ...checkRequest('check()', given, defaults), offline: true })),
      [INSPECT_SCHEMA_ASYNC]: async (given?: CheckOptions) =>
        inspectionOf(fields, await loadAsync(schema, checkRequest('check()', given))),
    }),
  };
  if (node) (globalThis as { [ON_SCHEMA]?: (schema: object) => void })[ON_SCHEMA]?.(methods);
  return Object.freeze(methods) as Schema;
}
