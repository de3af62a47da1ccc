import { failDefinition } from '../errors/errors.js';
import { LENIENT_RULES, LenientRead } from '../resolver/lenient-read.js';
import { compileSpec } from '../resolver/spec.js';
import type { Options } from '../settings/options.js';
import type { GetSource } from '../sources/from.js';
import { BoundedMap } from '../support/bounded-map.js';
import { isEqual } from '../support/equal.js';
import { freshCopy } from '../parsers/copies.js';
import { parserFor } from '../parsers/registry.js';
import type { Parser } from '../parsers/parser.js';

const MAX_NAMES = 1024;
const MAX_CALL_SITES_FOR_A_NAME = 4;

/** These options are compared by identity, because the helper uses or returns the very object that it was given. */
const BY_IDENTITY = ['as', 'of', 'ifUnset'];

/** A helper's compiled name and options. Each call passes a new options object, so `matches` compares their contents. */
class CallSite extends LenientRead {
  readonly #keys: string[];
  readonly #values: unknown[];

  constructor(name: string, parser: Parser, options: Options = {}) {
    super(compileSpec(name, options, LENIENT_RULES, parser));
    if (typeof options !== 'object' || (options.as !== undefined && parserFor(options.as, name) !== parser)) {
      failDefinition(
        `is read with the ${parser.name} helper, which takes an object of options and no other type`,
        name,
      );
    }
    this.#keys = Object.keys(options);
    // Copies, so that a later change to the caller's array is seen as a change.
    this.#values = this.#keys.map((key) => (BY_IDENTITY.includes(key) ? options[key] : freshCopy(options[key])));
  }

  matches(options: Options | undefined): boolean {
    if (typeof options !== 'object' || options === null) return options === undefined && this.#keys.length === 0;
    let index = 0;
    for (const key in options) {
      if (key !== this.#keys[index]) return false;
      const given = options[key];
      const known = this.#values[index++];
      if (given !== known && !isEqualData(key, given, known)) return false;
    }
    return index === this.#keys.length;
  }
}

function isEqualData(key: string, given: unknown, known: unknown): boolean {
  if (typeof given !== 'object' || BY_IDENTITY.includes(key)) return false;
  const sameItems = Array.isArray(given) && Array.isArray(known) && given.length === known.length;
  return (sameItems && given.every((item, index) => item === known[index])) || isEqual(given, known);
}

export function helperNameOf(typeName: string): string {
  return typeName === 'set' ? 'setOf' : typeName;
}

export function createHelper(typeName: string, getSource: GetSource): (name: string, options?: Options) => unknown {
  let sitesByName: BoundedMap<string, CallSite[]> | undefined;
  let last: CallSite | undefined;

  function addSite(name: string, options: Options | undefined): CallSite {
    const site = new CallSite(name, parserFor(typeName, name), options);
    sitesByName ??= new BoundedMap(MAX_NAMES);
    sitesByName.set(name, [site, ...(sitesByName.get(name) ?? [])].slice(0, MAX_CALL_SITES_FOR_A_NAME));
    return site;
  }

  function findSite(name: string, options: Options | undefined): CallSite {
    const sites = sitesByName?.get(name);
    for (let index = 0; sites !== undefined && index < sites.length; index++) {
      if (sites[index]!.matches(options)) return sites[index]!;
    }
    return addSite(name, options);
  }

  return (name, options) => {
    if (last === undefined || last.variable.name !== name || !last.matches(options)) last = findSite(name, options);
    return last.read(getSource());
  };
}
