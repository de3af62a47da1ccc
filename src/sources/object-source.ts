import { fail } from '../errors/errors.js';
import { node } from '../host/index.js';
import { isPlainObject } from '../support/objects.js';
import { sourceOfEnv } from './from.js';
import { type FilePlace, namesIn, type Source } from './source.js';

const MAX_INDEX = 2 ** 32 - 2;

/** Whether a key is an array index, such as `7` but not `007`. Node keeps those on `process.env` itself, not in the C environment. */
export function isIndex(key: string | symbol): boolean {
  if (typeof key !== 'string') return false;
  const first = key.charCodeAt(0);
  return first >= 48 && first <= 57 && /^(?:0|[1-9]\d*)$/.test(key) && Number(key) <= MAX_INDEX;
}

/** An object as JSON. Returns `undefined` for an object that is not data, such as a Cloudflare Worker's database. */
function dataText(value: object): string | undefined {
  if (value instanceof URL || value instanceof Date) return value.toJSON();
  try {
    const json = JSON.stringify(value);
    return json === '{}' && !isPlainObject(value) ? undefined : json;
  } catch {
    return undefined;
  }
}

function textOf(value: unknown): string | undefined {
  if (typeof value === 'object') return value === null ? undefined : dataText(value);
  return isText(value) ? String(value) : undefined;
}

function isText(value: unknown): value is string | number | boolean | bigint {
  return ['string', 'number', 'boolean', 'bigint'].includes(typeof value);
}

function locateOverriddenIn(sources: readonly Source[], name: string): FilePlace | undefined {
  const [strongest, ...weaker] = sources.filter((each) => each.get(name) !== undefined).reverse();
  const placeIn = (each: Source): FilePlace | undefined =>
    each.get(name)!.trim() ? each.locate?.(name) : each.locateOverridden?.(name);
  return strongest?.locateOverridden?.(name) ?? weaker.map(placeIn).find(Boolean);
}

/** Reads a list of objects. If several have a variable, the last one wins. */
function listSource(list: readonly (object | undefined)[]): Source {
  const layers = list.filter((from) => from !== undefined).map((from) => sourceOfEnv(from) ?? objectSource(from));
  const sources = (): Source[] => layers.map((layer) => (typeof layer === 'function' ? layer() : layer));
  const winner = (name: string): Source | undefined => sources().findLast((each) => each.get(name) !== undefined);
  return {
    get: (name) => winner(name)?.get(name),
    toObject: () => Object.fromEntries(sources().flatMap((source) => Object.entries(source.toObject()))),
    names: () => sources().flatMap(namesIn),
    locate: (name) => winner(name)?.locate?.(name),
    // Only a .env file has overridden values, so the web build leaves this out.
    locateOverridden: node && ((name) => locateOverriddenIn(sources(), name)),
    whyEncrypted: (name) => winner(name)?.whyEncrypted?.(name),
    isFromEnvFile: (name) => winner(name)?.isFromEnvFile?.(name) ?? false,
    isSecret: (name) => winner(name)?.isSecret?.(name) ?? false,
    builtFrom: (name) => winner(name)?.builtFrom?.(name) ?? [],
  };
}

/** Reads an object, or a list of them, live. Over `process.env`, this is the JS reader. */
export function objectSource(from: object): Source {
  if (Array.isArray(from)) return listSource(from as object[]);
  const variables = from as Record<string, unknown>;
  return {
    get(name) {
      const value = name in Object.prototype && !Object.hasOwn(variables, name) ? undefined : variables[name];
      if (typeof value === 'string') return value;
      const text = textOf(value);
      const isOpaque = text === undefined && typeof value === 'object' && value !== null;
      return isOpaque ? fail({ code: 'invalid', variable: name, problem: 'is an object, and not text or data' }) : text;
    },
    toObject() {
      const entries = Object.keys(variables).map((name) => [name, textOf(variables[name])]);
      return Object.fromEntries(entries.filter(([, text]) => text !== undefined)) as Record<string, string>;
    },
    names: () => Object.keys(variables).filter((name) => isText(variables[name])),
  };
}
