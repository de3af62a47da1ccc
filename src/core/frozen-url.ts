import { inspect } from 'node:util';
import { maskCredentials } from './secrecy.js';

let prototype: object | undefined;

function refuseChange(): never {
  throw new TypeError('This URL belongs to a frozen config. Change a copy: new URL(url).');
}

function createPrototype(): object {
  const members: PropertyDescriptorMap = {};
  for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(URL.prototype))) {
    if (!descriptor.get) continue;
    members[name] = {
      get(this: URL): unknown {
        return new URL(this.href)[name as keyof URL];
      },
      set: refuseChange,
      enumerable: true,
    };
  }
  function href(this: URL): string {
    return this.href;
  }
  function show(this: URL): string {
    return `URL ${inspect(maskCredentials(this.href))}`;
  }
  const methods = { toString: { value: href }, toJSON: { value: href }, [inspect.custom]: { value: show } };
  return Object.create(URL.prototype, { ...members, ...methods }) as object;
}

/**
 * A read-only `URL`. A real one will not do in a config: freezing leaves its setters working, and `structuredClone`
 * throws on it (Node 22) or loses it (Node 20). This one clones to `{ href }`.
 */
export function frozenUrl(url: URL): URL {
  prototype ??= createPrototype();
  return Object.freeze(Object.create(prototype, { href: { value: url.href, enumerable: true } }) as URL);
}
