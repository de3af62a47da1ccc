// References in the form of helmfile's vals: ref+SCHEME://PATH?PARAMETERS#/KEY
import { oneOf, quote } from '../support/wording.js';

export interface Reference {
  readonly path: string;
  readonly parameters: ReadonlyMap<string, string>;
  /** The keys that lead to a value inside the secret, or `undefined` if the reference has no `#`. */
  readonly keys: readonly string[] | undefined;
}

// A final "+" is vals' optional end mark.
const PARTS = /^[^:]*:\/\/([^?#]*?)(?:\?([^#]*?))?(?:#(.*?))?\+?$/s;

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new Error('the reference has a "%" that starts no escape; write it as %25');
  }
}

/** Refuses any parameter that is not `allowed`: vals' others choose the host or the credentials. */
export function parseReference(text: string, allowed: readonly string[] = []): Reference {
  const [, path, query, fragment] = PARTS.exec(text) ?? [];
  if (!path) throw new Error('the reference names no secret');
  if (/.ref\+\w+:\/\/|\p{Cc}/u.test(text)) throw new Error('the text must be one reference on one line');
  const parameters = new Map(new URLSearchParams(query));
  for (const [name, value] of parameters) {
    if (!allowed.includes(name)) {
      const choice = allowed.length > 0 ? `only ${oneOf(allowed)}` : 'no parameter';
      throw new Error(`the reference has the parameter ${quote(name)}, but may have ${choice}`);
    }
    if (value === '') throw new Error(`the reference's parameter ${quote(name)} is empty`);
  }
  return { path: decode(path), parameters, keys: fragment?.split('/').filter(Boolean).map(decode) };
}

/** The reference's `?version=`, which is a whole number. */
export function versionOf({ parameters }: Reference): string | undefined {
  const version = parameters.get('version');
  if (version === undefined || /^\d+$/.test(version)) return version;
  throw new Error("the reference's version is not a whole number");
}
