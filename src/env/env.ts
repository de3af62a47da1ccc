import { inspect } from 'node:util';
import { checkName, checkOptions } from '../core/options.js';
import { countOf } from '../core/wording.js';
import { ENV_FILE_RULES, type EnvFileOptions, underlayOf } from '../sources/env-files.js';
import { fromRule, type GetSource, linkSource, sourceFrom } from '../sources/from.js';
import { NativeReader } from '../sources/native-reader.js';
import { processSource, readerOf } from '../sources/process-source.js';
import type { Source } from '../sources/source.js';
import { findType, typeNames } from '../types/registry.js';
import type { Env, From, Register } from './env-types.js';
import { createFetch } from './fetch.js';
import { createHelper, helperNameOf } from './helper.js';
import { parseVariable } from './parse.js';
import { createRegister } from './register.js';

/** The prototype of an env. It makes the helper of a type that was defined after the env was. */
function laterHelpers(getSource: GetSource): object {
  const typeOf = (key: string | symbol) => (typeof key === 'string' && key !== 'set' ? findType(key) : undefined);
  return new Proxy(
    {},
    {
      has: (target, key) => key in target || typeOf(key) !== undefined,
      get(target, key, env: object): unknown {
        const type = typeOf(key);
        if (!type) return Reflect.get(target, key, env);
        const helper = createHelper(type, getSource);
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

  const helpers = typeNames().map((name) => [helperNameOf(name), createHelper(findType(name)!, getSource)] as const);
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
    parse: (name: string, spec: unknown) => parseVariable(name, spec, getSource()),
    register: createRegister(getSource),
    toJSON: summary,
    [inspect.custom]: summary,
    [Symbol.iterator]: () => entries()[Symbol.iterator](),
  };
  const env = Object.create(laterHelpers(getSource), {
    ...Object.getOwnPropertyDescriptors(members),
    size: { get: () => keys().length },
    isEmpty: { get: () => keys().length === 0 },
    reader: { get: () => (getBase() instanceof NativeReader ? 'native' : 'js') },
    readerReason: { get: () => (getBase() === processSource() ? readerOf(process.env).reason : 'it reads an object') },
  }) as Env;
  linkSource(env, getSource);
  return env;
}

/** The process's environment, typed. It needs no `install()`. */
export const env: Env = buildEnv(processSource, processSource);

export function envOver(source: Source): Env {
  const getSource = (): Source => source;
  return buildEnv(getSource, getSource);
}

export const register: Register = env.register;

/** An `env` over any object, which it reads live, and over .env files, which it reads now. */
export function createEnv(from?: From, options: EnvFileOptions = {}): Env {
  checkOptions('createEnv()', { from }, { from: fromRule });
  checkOptions('createEnv()', options, ENV_FILE_RULES);
  const getBase = sourceFrom(from);
  const layOver = underlayOf(options);
  let last: { readonly base: Source; readonly layered: Source } | undefined;
  return buildEnv(() => {
    const base = getBase();
    if (last?.base !== base) last = { base, layered: layOver(base) };
    return last.layered;
  }, getBase);
}
