import { node } from '../host/index.js';
import { checkOptions, rule } from '../settings/options.js';
import { extendSource } from '../sources/source.js';
import { compileSchema, type SchemaArguments } from './compile-schema.js';
import { createConfig, createLazyConfig } from './config.js';
import { describeField, explainField } from './describe.js';
import { INSPECT_SCHEMA, inspectionOf, LOAD_OPTIONS } from './inspection.js';
import { createLive } from './live.js';
import type { LoadRequest } from './load-context.js';
import { accept, load } from './load.js';
import { LOAD_RULES, SCHEMA_ARGUMENTS, withDefaults } from './options.js';
import type { CheckOptions, LoadOptions, Schema } from './schema-types.js';

/** Maps the public `remote` option to what a load understands: a server whose files and inlined values are unknown. */
function remoteRequest(defaults: LoadOptions, given: LoadOptions): LoadRequest {
  const { inlined = {}, ...options } = withDefaults({ ...defaults, envFiles: undefined, isServer: true }, given);
  return {
    ...options,
    allowMissing: options.allowMissing ?? false,
    wrapSource: (source) =>
      extendSource(source, {
        filesAreUnknown: true,
        // Inlined values are set at build time, so a deployment check treats them as unknown.
        isUnknown: (name) =>
          source.isUnknown?.(name) === true || (Object.hasOwn(inlined, name) && source.get(name) === undefined),
      }),
  };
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

  const methods = {
    specs: schemaArguments.specs,
    groups,
    get variables() {
      return fields.map(describeField);
    },
    load(given?: LoadOptions) {
      const request = loadRequest('load()', given);
      return createConfig(accept(load(schema, request)), request.conceal);
    },
    lazy(given?: LoadOptions) {
      const request = loadRequest('lazy()', given);
      return createLazyConfig(root.members, () => accept(load(schema, request)), request.conceal);
    },
    live: (given?: LoadOptions) => createLive(schema, loadRequest('live()', given)),
    check(given?: CheckOptions) {
      const { issues } = load(schema, checkRequest('check()', given));
      return { ok: issues.length === 0, issues };
    },
    explain(given?: CheckOptions) {
      const { outcomes, error } = load(schema, checkRequest('explain()', given));
      if (error) throw error;
      return fields.map((field) => explainField(field, outcomes.get(field)!));
    },
    [SCHEMA_ARGUMENTS]: schemaArguments,
    // Only the command and the plugins use these, so the web build leaves them out.
    ...(node && {
      [LOAD_OPTIONS]: loadOptions,
      [INSPECT_SCHEMA]: (given?: CheckOptions, defaults?: LoadOptions) =>
        inspectionOf(fields, load(schema, checkRequest('check()', given, defaults))),
    }),
  };
  return Object.freeze(methods) as unknown as Schema;
}
