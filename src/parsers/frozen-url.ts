import { maskCredentials } from '../secrecy/secrecy.js';
import { INSPECT } from '../support/objects.js';

const PARTS = [
  'origin',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const;

/**
 * A read-only `URL`. A real one will not do in a config: freezing leaves its setters working, and `structuredClone`
 * throws on it (Node 22) or loses it (Node 20). This one clones to `{ href }`.
 */
class FrozenURL {
  readonly href: string;
  #parsed: URL | undefined;

  constructor(href: string) {
    this.href = href;
    Object.freeze(this);
  }

  static {
    Object.setPrototypeOf(this.prototype, URL.prototype);
    for (const part of PARTS) {
      Object.defineProperty(this.prototype, part, {
        get(this: FrozenURL) {
          return (this.#parsed ??= new URL(this.href))[part];
        },
        set() {
          throw new TypeError('This URL belongs to a frozen config. Change a copy: new URL(url).');
        },
      });
    }
  }

  get searchParams(): URLSearchParams {
    return new URL(this.href).searchParams;
  }

  toString(): string {
    return this.href;
  }

  toJSON(): string {
    return this.href;
  }

  [INSPECT](): string {
    return `URL '${maskCredentials(this.href)}'`;
  }
}

export function frozenUrl(url: URL): URL {
  return new FrozenURL(url.href) as unknown as URL;
}
