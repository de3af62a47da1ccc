import { checkName, checkOptions } from '../settings/options.js';
import { ENV_FILE_RULES, type EnvFileOptions, openEnvFiles } from '../sources/env-files/open.js';
import { fromRule, type GetSource, SOURCE_OF_ENV } from '../sources/from.js';
import { processSource, readerBehind, sourceFrom } from '../sources/process-source.js';
import type { Source } from '../sources/source.js';
import { INSPECT } from '../support/objects.js';
import { countOf } from '../support/wording.js';
import { typeNames } from '../parsers/registry.js';
import type { Env, From } from './env-types.js';
import { createFetch } from './fetch.js';
import { createHelper, helperNameOf } from './helper.js';
import { parseVariable } from './parse.js';
import { createRegister, register } from './register.js';

/** The prototype of an env. It makes the helper of a type that was defined after the env was. */
function laterHelpers(getSource: GetSource): object {
  const isType = (key: string | symbol): key is string => key !== 'set' && typeNames().includes(key as string);
  return new Proxy(
    {},
    {
      has: (target, key) => key in target || isType(key),
      get(target, key, env: object): unknown {
        if (!isType(key)) return Reflect.get(target, key, env);
        const helper = createHelper(key, getSource);
        Reflect.defineProperty(env, key, { value: helper, writable: true, configurable: true });
        return helper;
      },
    },
  );
}

/** `getBase` is the source below any .env files. */
function buildEnv(getSource: GetSource, getBase: GetSource): Env {
  const toObject = (): Record<string, string> => getSource().toObject();
  const keys = (): string[] => Object.keys(toObject());
  const entries = (): [string, string][] => Object.entries(toObject());
  const summary = (): string => `Env (${countOf(keys().length, 'variable')})`;
  function get(name: string): string | undefined {
    if (typeof name !== 'string') checkName(name);
    return getSource().get(name);
  }

  const helpers = typeNames().map((name) => [helperNameOf(name), createHelper(name, getSource)] as const);
  const members = {
    ...Object.fromEntries(helpers),
    get,
    fetch: createFetch(get, getSource),
    has: (name: string) => get(name) !== undefined,
    keys,
    values: () => Object.values(toObject()),
    entries,
    forEach: (visit: (text: string, name: string) => void) => entries().forEach(([name, text]) => visit(text, name)),
    toObject,
    parse: (name: string, spec: unknown, validator: unknown) => parseVariable(name, spec, getSource(), validator),
    register: getSource === processSource ? register : createRegister(getSource),
    toJSON: summary,
    [SOURCE_OF_ENV]: getSource,
    [INSPECT]: summary,
    [Symbol.iterator]: () => entries()[Symbol.iterator](),
  };
  return Object.create(laterHelpers(getSource), {
    ...Object.getOwnPropertyDescriptors(members),
    size: { get: () => keys().length },
    isEmpty: { get: () => keys().length === 0 },
    reader: { get: () => readerBehind(getBase()).kind },
    readerReason: { get: () => readerBehind(getBase()).reason },
  }) as Env;
}

/**
 * The process's environment, typed. It needs no `install()`.
 *
 * @example
 * env.duration('TIMEOUT', { default: '30s' }); // 30000
 * env.fetch('HOME'); // Throws if it is unset.
 */
export const env: Env = /* @__PURE__ */ buildEnv(processSource, processSource);

export function envFromSource(source: Source): Env {
  const getSource = (): Source => source;
  return buildEnv(getSource, getSource);
}

/**
 * An `env` over any object, which it reads live, and over .env files, which it reads now.
 *
 * @example
 * createEnv({ PORT: '80' }).port('PORT'); // 80
 * createEnv(process.env, { envFiles: '.env' });
 */
export function createEnv(from?: From, options: EnvFileOptions = {}): Env {
  checkOptions('createEnv()', { from }, { from: fromRule });
  checkOptions('createEnv()', options, ENV_FILE_RULES);
  const getBase = sourceFrom(from);
  const layOver = openEnvFiles(options);
  let last: { readonly base: Source; readonly layered: Source } | undefined;
  return buildEnv(() => {
    const base = getBase();
    if (last?.base !== base) last = { base, layered: layOver(base) };
    return last.layered;
  }, getBase);
}
