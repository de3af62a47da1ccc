// Writes the module that takes the schema file's place in a client.
import { configCode, GUARD_CODE, isObject, type PublicConfig, serverFieldsOf, valueCode } from '../internal.js';
import type { Schema } from '../index.js';
import type { ModuleParts } from './compilation.js';

/** An export of the schema file. `config` is what a client gets of it, unless the client reads it at run time. */
export type Export = { readonly name: string } & (
  | { readonly kind: 'schema' | 'config'; readonly schema: Schema; readonly config?: PublicConfig | undefined }
  | { readonly kind: 'other'; readonly value: unknown }
);

/** Lets a bundler drop an export that the client does not use. */
const PURE = '/* @__PURE__ */';

const RUNTIME_STATEMENTS = [
  `function load() {
  if (globalThis.__ENVISH__) return globalThis.__ENVISH__;
  throw Error('globalThis.__ENVISH__ is not set. Run the script of \`envish public-script\` or publicScript() first.');
}`,
  // Hot reloaders and \`await\` probe whatever a module exports. That must not count as a use.
  `const lazy = ${PURE} new Proxy({}, {
  get: (target, key) => (typeof key === 'string' && /^[a-z]/i.test(key) && key !== 'then' && !(key in target) ? load() : target)[key],
  has: (_, key) => key in load(),
  ownKeys: () => Reflect.ownKeys(load()),
  getOwnPropertyDescriptor: (_, key) => Object.hasOwn(load(), key) ? { value: load()[key], enumerable: true, configurable: true } : undefined,
  defineProperty: () => false,
});`,
];

/** An export such as the object of specs would tell a client about the server's variables. */
function refuseServerNames(name: string, value: unknown, code: string, schemas: readonly Schema[]): void {
  const words = new Set(code.match(/\w+/g));
  for (const schema of schemas) {
    const isItsSpec = (key: string): boolean => isObject(value) && key in value && value[key] === schema.specs[key];
    const field = serverFieldsOf(schema).find((each) => words.has(each.name) || isItsSpec(each.property));
    if (field) throw new Error(`The export ${name} names ${field.name}, which is not public.`);
  }
}

export function clientModuleOf(exports: readonly Export[]): ModuleParts {
  const schemas = exports.flatMap((each) => (each.kind === 'other' ? [] : [each.schema]));
  const configs = [...new Set(exports.flatMap((each) => (each.kind === 'other' ? [] : [each.config])))];

  function codeOf(exported: Export): string {
    if (exported.kind === 'other') {
      const code = valueCode(exported.value, `The export ${exported.name}`, 'export');
      refuseServerNames(exported.name, exported.value, code, schemas);
      return `${PURE} (() => (${code}))()`;
    }
    const config = exported.config ? `config${configs.indexOf(exported.config)}` : 'lazy';
    if (exported.kind === 'config') return config;
    const load = exported.config ? `() => ${config}` : 'load';
    return `{ load: ${load}, lazy: () => ${config}, loadAsync: async () => ${exported.config ? config : 'load()'} }`;
  }

  const statements = configs.flatMap((config, index) =>
    config ? `const config${index} = ${PURE} (() => ${configCode(config)})();` : RUNTIME_STATEMENTS,
  );
  return {
    statements: [`const guard = ${PURE} ${GUARD_CODE};`, ...statements],
    exports: Object.fromEntries(exports.map((exported) => [exported.name, codeOf(exported)])),
  };
}
