// Imports the schema file as a client would, in the compiler's own process.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Env, type Issue, type LoadOptions, publicScript, type Schema } from '../index.js';
import { hasPublicPrefix, isObject, loadPublic, messageOf, type PublicConfig, valueCode } from '../internal.js';
import { displayPath, importExports, loadOptionsOf } from '../project/index.js';
import { secretsOf } from '../scan/index.js';
import { clientModuleOf, type Export } from './client-module.js';
import type { Compilation, CompileRequest } from './compilation.js';
import { overEnvFiles } from './file-variables.js';
import { importedFiles } from './imported-files.js';

/** `defineSchema` calls this global with each schema, before it freezes it. */
const ON_SCHEMA = Symbol.for('envish.onSchema');

/** A schema, and the options that it is loaded with. */
interface Load {
  readonly schema: Schema;
  readonly options: LoadOptions;
}

class Compiler {
  readonly warnings = new Set<string>();
  readonly schemas = new Set<Schema>();
  /** The configs that the file loaded as it was imported. */
  readonly #loads = new Map<unknown, Load>();
  readonly #onWarning = ({ message }: Issue): void => void this.warnings.add(message);
  readonly #publicConfigs = new Map<unknown, PublicConfig>();
  #env: Env | undefined;

  constructor(readonly request: CompileRequest) {}

  async run(): Promise<Partial<Compilation>> {
    const { file, runtime, withScript } = this.request;
    const fileVariables = this.#readEnvFiles();
    const exported = await this.#import();
    const main = this.#mainExport(exported);
    const exports = Object.entries(exported).map(([name, value]) => this.#classify(name, value, main.schema));
    const values = exports.flatMap((each) => (each.kind === 'other' ? [] : Object.entries(each.config?.values ?? {})));
    const pinned = [...new Map(values)].map(
      ([name, value]) => `[${JSON.stringify(name)}]:${valueCode(value, name, 'server')}`,
    );
    let client: Compilation['client'];
    try {
      client = this.#clientModule(exports, main.schema);
    } catch (error) {
      client = { problem: `A client imports ${displayPath(file)}. ${messageOf(error)}` };
    }
    return {
      client,
      publicValues: runtime ? undefined : `({${pinned.join(',')}})`,
      script: withScript ? publicScript(main.schema, main.options) : undefined,
      main: { name: main.name, kind: main.kind },
      // What is wrong with a server's variable is for the server to say.
      secrets: secretsOf(main.schema, { ...main.options, isServer: true, onWarning: () => {} }),
      fileVariables,
    };
  }

  /** Adds the files' variables to process.env too, because the schema file may read that. */
  #readEnvFiles(): Record<string, string> {
    this.#env = overEnvFiles({ ...process.env }, this.request.envFiles, this.#onWarning);
    const added = Object.entries(this.#env.toObject()).filter(([name]) => !(name in process.env));
    Object.assign(process.env, Object.fromEntries(added), { ENVISH_ALLOW_MISSING: 'until-read' });
    return Object.fromEntries(added);
  }

  #optionsFor(schema: Schema, given: LoadOptions = {}): LoadOptions {
    const { from = this.#env, mode = this.request.mode } = { ...loadOptionsOf(schema), ...given };
    return { ...given, from, mode, onWarning: this.#onWarning };
  }

  /** Makes a schema load as on a client, and keeps each config that it gives, to know it among the exports. */
  #watch(schema: Schema): void {
    const { lazy } = schema;
    const load = (given?: LoadOptions): unknown => {
      const options = this.#optionsFor(schema, given);
      const config = this.request.runtime ? unreadableConfig() : lazy({ ...options, isServer: false });
      this.#loads.set(config, { schema, options });
      return config;
    };
    Object.assign(schema, { load, lazy: load, loadAsync: (given?: LoadOptions) => Promise.resolve(load(given)) });
    this.schemas.add(schema);
  }

  async #import(): Promise<Record<string, unknown>> {
    const { file } = this.request;
    Object.assign(globalThis, { [ON_SCHEMA]: (schema: Schema) => this.#watch(schema) });
    try {
      const exported = await importExports(file);
      // A CommonJS file may set module.exports to the schema itself.
      const whole = [exported, exported.default].find((each) => file.endsWith('.cjs') && this.#loadOf(each));
      return whole ? { default: whole } : exported;
    } catch (error) {
      if (isObject(error) && error.name === 'ValidationError') throw error;
      throw new Error(`${displayPath(file)} did not load: ${messageOf(error)}`, { cause: error });
    }
  }

  #loadOf(value: unknown): Load | undefined {
    const schema = value as Schema;
    return this.schemas.has(schema) ? { schema, options: this.#optionsFor(schema) } : this.#loads.get(value);
  }

  /** The export that stands for the whole app: the default one, or else the first config or schema. */
  #mainExport(exported: Record<string, unknown>): Load & NonNullable<Compilation['main']> {
    const { file, runtime } = this.request;
    const names = Object.keys(exported);
    // `publicScript` takes a schema, so with runtime: true a config will not do.
    const candidates = ['default', ...names.filter((name) => this.#loads.has(exported[name])), ...names];
    for (const name of candidates) {
      const load = this.#loadOf(exported[name]);
      const kind = load?.schema === exported[name] ? 'schema' : 'config';
      if (load && (kind === 'schema' || !runtime)) return { ...load, name, kind };
    }
    throw new Error(`${displayPath(file)} exports no schema. Write: export default defineSchema({ … })`);
  }

  #classify(name: string, value: unknown, mainSchema: Schema): Export {
    const load = this.#loadOf(value);
    if (!load) return { name, kind: 'other', value };
    const { schema, options } = load;
    const kind = value === schema ? 'schema' : 'config';
    if (this.request.runtime && (schema === mainSchema || hasPublicPrefix(schema))) return { name, kind, schema };
    // Exports that load alike share one config, so a default such as Date.now() has one value.
    const usual = Object.keys(this.#optionsFor(schema));
    const key = Object.keys(options).length === usual.length ? schema : value;
    if (!this.#publicConfigs.has(key)) this.#publicConfigs.set(key, loadPublic(schema, options));
    return { name, kind, schema, config: this.#publicConfigs.get(key) };
  }

  #clientModule(exports: readonly Export[], mainSchema: Schema): Compilation['client'] {
    const loaded = [...this.#loads.values()].map(({ schema }) => schema);
    if (![mainSchema, ...loaded].every(hasPublicPrefix)) {
      throw new Error('The schema has no publicPrefix, so none of its variables is public.');
    }
    const second = exports.find((each) => each.kind !== 'other' && !each.config && each.schema !== mainSchema);
    if (second) throw new Error(`The export ${second.name} is a second public schema, but runtime: true serves one.`);
    return clientModuleOf(exports);
  }
}

/** With `runtime: true` there are no values yet, and the client's module could not hold what is made from one. */
function unreadableConfig(): object {
  function refuse(): never {
    throw new Error(
      'it reads its config, which runtime: true leaves unknown until the start. Read it in another file.',
    );
  }
  const isProbe = (key: string | symbol): boolean => typeof key === 'symbol' || /^(?:then|default|__\w+)$/.test(key);
  return new Proxy({}, { get: (_, key) => (isProbe(key) ? undefined : refuse()), ownKeys: refuse });
}

function envFilePathsOf(schema: Schema): string[] {
  return [loadOptionsOf(schema).envFiles ?? []].flat().map((file) => {
    const path = typeof file === 'string' || file instanceof URL ? file : file.path;
    return path instanceof URL ? fileURLToPath(path) : resolve(path);
  });
}

export async function compile(request: CompileRequest): Promise<Compilation> {
  const compiler = new Compiler(request);
  const result = await compiler.run().catch((error: unknown) => ({ problem: messageOf(error) }));
  const ownEnvFiles = [...compiler.schemas].flatMap(envFilePathsOf);
  const dependencies = new Set([request.file, ...request.envFiles, ...ownEnvFiles, ...importedFiles()]);
  return { ...result, dependencies: [...dependencies], warnings: [...compiler.warnings] };
}
