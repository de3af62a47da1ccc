// Writes values as JavaScript for a client. The code is ASCII and has no `<`, so it is safe in any page.
import { uneval } from 'devalue';
import { failDefinition } from '../errors/errors.js';
import type { IntegerRange } from '../parsers/integer-range.js';
import { isSection } from '../schema/compile-schema.js';
import { isObject, isPlainObject, isSet } from '../support/objects.js';
import { messageOf } from '../support/wording.js';
import type { PublicSection } from './public-config.js';

type Replacer = NonNullable<Parameters<typeof uneval>[1]>;
type Fragment = ReturnType<Replacer>;

/**
 * The prototype of a client's config, on which reading any other name throws. It cannot list the server's names, so it
 * lets pass only what `await`, JSON and frameworks probe for. `configCode` expects it in a constant named `guard`.
 */
export const GUARD_CODE =
  'new Proxy({},{get(t,k){if(k in t||!k.trim||/^(then$|toJSON$|[$_@])/.test(k))return t[k];' +
  'throw Error(k+" is not public")}})';

/** Stands in for a symbol, since devalue gives its replacer only objects. */
class SymbolKey {
  constructor(readonly key: string) {}
}

function withSymbolKey(value: unknown): unknown {
  const key = typeof value === 'symbol' ? Symbol.keyFor(value) : undefined;
  return key === undefined ? value : new SymbolKey(key);
}

/** By shape, because a Next.js server holds a copy of envish for each kind of its code. */
function isRange(value: unknown): value is IntegerRange {
  return isObject(value) && Symbol.iterator in value && ['begin', 'end', 'excludeEnd'].every((key) => key in value);
}

/** What a value is written for: a client's config, another export of a client's module, or a server's config. */
type Target = 'config' | 'export' | 'server';

/** Writes what devalue does not know. It also freezes a config's arrays and records, as a server has them. */
function createReplacer(target: Target): Replacer {
  const copies = new WeakSet<object>();
  function copied<Copy extends object>(copy: Copy): Copy {
    copies.add(copy);
    return copy;
  }
  return (value, js): Fragment => {
    if (copies.has(value as object)) return undefined;
    if (value instanceof SymbolKey) return js`Symbol.for(${value.key})`;
    if (value instanceof URL) return js`new URL(${value.href})`;
    if (isRange(value)) {
      const { begin, end, excludeEnd, size } = value;
      if (target === 'server') return js`range(${begin},${end},{excludeEnd:${excludeEnd}})`;
      const includes = js`includes(n){return Number.isInteger(n)&&n>=this.begin&&this.size>n-this.begin}`;
      const iterator = js`*[Symbol.iterator](){for(let n=this.begin;this.includes(n);n++)yield n}`;
      const members = js`begin:${begin},end:${end},excludeEnd:${excludeEnd},size:${size}`;
      return js`Object.freeze({${members},${includes},${iterator},toString:()=>${String(value)}})`;
    }
    if (target === 'export') return undefined;
    if (isSet(value)) return js`new Set(${copied([...value].map(withSymbolKey))})`;
    if (Array.isArray(value)) return js`Object.freeze(${copied(value.map(withSymbolKey))})`;
    if (!isPlainObject(value)) return undefined;
    const entries = Object.entries(value).map(([key, item]) => [key, withSymbolKey(item)] as const);
    // In a literal, that key would set the prototype.
    if (Object.hasOwn(value, '__proto__')) return js`Object.freeze(Object.fromEntries(${entries}))`;
    return js`Object.freeze(${copied(Object.fromEntries(entries))})`;
  };
}

/** An expression for a value. Code for a server may call envish's `range`. A failure names the value by `name`. */
export function valueCode(value: unknown, name: string, target: Target = 'config'): string {
  try {
    const code = uneval(withSymbolKey(value), createReplacer(target));
    // A script file is decoded as its page is, which need not be UTF-8.
    return code.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  } catch (error) {
    const { path } = error as { path?: string };
    return failDefinition(`cannot be written for a client. ${messageOf(error)}`, name + (path ?? ''));
  }
}

/** An expression for the frozen config. `path` is that of a section, such as `smtp.`. */
export function configCode({ members }: PublicSection, path = ''): string {
  const properties = [...members].map(([key, member]) => {
    const name = path + key;
    const code = isSection<PublicSection>(member) ? configCode(member, `${name}.`) : valueCode(member.value, name);
    return `${/^[a-z]\w*$/i.test(key) ? key : `[${valueCode(key, name)}]`}:${code}`;
  });
  return `Object.freeze({${['__proto__:guard', ...properties].join(',')}})`;
}
