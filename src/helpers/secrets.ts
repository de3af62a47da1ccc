import { resolve, valueOrThrow } from '../resolver/resolve.js';
import { compileSpec } from '../resolver/spec.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { checkOptions, unlessIndex } from '../settings/options.js';
import { SETTING_RULES } from '../settings/settings.js';
import { fromRule, pathRule } from '../sources/from.js';
import { sourceFrom } from '../sources/process-source.js';
import { clearSecretCache, createFileCache } from '../sources/secret-file.js';
import { extendSource, type Source } from '../sources/source.js';
import type { Fetch, From } from './env-types.js';
import { createFetch } from './fetch.js';

/** Reads secrets from variables and from files. */
export interface Secrets {
  /**
   * The variable, else the file that `<name>_FILE` names, else its file in `secretsDir`, else the fallback. An
   * unreadable file always throws.
   */
  readonly fetch: Fetch;
  /** Forgets the files kept under `cache: true`. */
  readonly clearCache: () => void;
}

/** The options of `createSecrets`. */
export interface SecretsOptions {
  /** Keep the text of secret files, in a cache of this object's own. Default: as `configure` says. */
  readonly cache?: boolean | undefined;
  /** For how many milliseconds. Default: as `configure` says. */
  readonly cacheTtl?: number | undefined;
  /** A folder with one file for each secret, such as `/run/secrets`. */
  readonly secretsDir?: string | URL | undefined;
}

const SECRET = { secret: true };

/**
 * `secrets`, over other variables than the process's, or with options of its own. A number in place of the options is
 * ignored, so that `sources.map(createSecrets)` works.
 *
 * @example
 * createSecrets(process.env, { secretsDir: '/run/secrets' }).fetch('DB_PASSWORD');
 */
export function createSecrets(from?: From, optionsOrIndex: SecretsOptions | number = {}): Secrets {
  const options = unlessIndex(optionsOrIndex) ?? {};
  checkOptions('createSecrets()', { from }, { from: fromRule });
  const rules = { cache: SETTING_RULES.cache, cacheTtl: SETTING_RULES.cacheTtl, secretsDir: pathRule };
  checkOptions('createSecrets()', options, rules);
  const { cache, cacheTtl, secretsDir } = options;
  const fileCache = (cache ?? cacheTtl) === undefined ? undefined : createFileCache({ cache, cacheTtl });
  const getBase = sourceFrom(from);
  const getSource = (): Source => (secretsDir ? extendSource(getBase(), { secretsDir }) : getBase());

  function read(name: string): string | undefined {
    const variable = { ...compileSpec(name, SECRET), fileCache };
    return valueOrThrow(resolve(variable, getSource(), 'undefined')) as string | undefined;
  }
  const fetchOrFallBack = createFetch(read, getSource, SECRET) as (name: string, ...fallback: unknown[]) => unknown;

  function fetch(name: string, ...fallback: unknown[]): unknown {
    const value = fetchOrFallBack(name, ...fallback);
    // The resolver does not see the fallback, which is as secret as the variable.
    noteResolved(name, value, 'secret');
    return value;
  }
  return { fetch: fetch as Fetch, clearCache: fileCache ? () => fileCache.files.clear() : clearSecretCache };
}

/**
 * Secrets as Docker and Kubernetes deliver them: in a variable, or in a file that a variable names.
 *
 * @example
 * secrets.fetch('DB_PASSWORD'); // DB_PASSWORD, or the file that DB_PASSWORD_FILE names.
 */
export const secrets: Secrets = /* @__PURE__ */ createSecrets();
