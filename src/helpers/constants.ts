import { guardSecrets } from '../secrecy/guard.js';
import type { Secrecy } from '../secrecy/secrecy.js';

/** The names in `constants`. Merge into it to type them: `interface Constants { PORT: number }`. */
export interface Constants {
  readonly [name: string]: unknown;
}

export interface Defined {
  readonly value: unknown;
  readonly secrecy: Secrecy;
  /** For a constant such as `SIZE` that repeats another in capitals, the other's name. */
  readonly aliasOf?: string;
}

/** The constants that `register` has defined, by the object that holds them. */
export const definedOn = new WeakMap<object, Map<string, Defined>>();

/** Where `register` defines constants, unless `within` names another object. */
export const constants: Constants = guardSecrets(
  Object.create(null) as Constants,
  (name) => definedOn.get(constants)?.get(name)?.secrecy ?? 'auto',
);
