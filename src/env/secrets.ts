import { resolve, valueOrThrow } from '../resolver/resolve.js';
import { compileSpec } from '../resolver/spec.js';
import { checkOptions } from '../settings/options.js';
import { fromRule } from '../sources/from.js';
import { sourceFrom } from '../sources/process-source.js';
import { clearSecretCache } from '../sources/secret-file.js';
import type { Fetch, From } from './env-types.js';
import { createFetch } from './fetch.js';

export interface Secrets {
  /** The variable, else the file that `<name>_FILE` names, else the fallback. An unreadable file always throws. */
  readonly fetch: Fetch;
  /** Forgets the files kept under `configure({ cache: true })`. */
  readonly clearCache: () => void;
}

const SECRET = { secret: true };

/** `secrets`, over other variables than the process's. */
export function createSecrets(from?: From): Secrets {
  checkOptions('createSecrets()', { from }, { from: fromRule });
  const getSource = sourceFrom(from);
  const read = (name: string): string | undefined =>
    valueOrThrow(resolve(compileSpec(name, SECRET), getSource(), 'undefined')) as string | undefined;
  return { fetch: createFetch(read, getSource, SECRET), clearCache: clearSecretCache };
}

/** Secrets as Docker and Kubernetes deliver them: in a variable, or in a file that a variable names. */
export const secrets: Secrets = /* @__PURE__ */ createSecrets();
