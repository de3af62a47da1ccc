// The front ends whose code is loaded on first use: compiling it all would double the time that an import takes.
import { deferredFunction, deferredObject } from './core/deferred.js';
import type { Env } from './env/env-types.js';
import type { Source } from './sources/source.js';

const accessors = () => require('./schema/accessors.js') as typeof import('./schema/accessors.js');
const envs = () => require('./env/env.js') as typeof import('./env/env.js');
const installing = () => require('./env/install.js') as typeof import('./env/install.js');
const namespaces = () => require('./namespace/nenv.js') as typeof import('./namespace/nenv.js');
const parsing = () => require('./env/parse.js') as typeof import('./env/parse.js');
const secrecy = () => require('./env/secrets.js') as typeof import('./env/secrets.js');

/** The process's environment, typed. It needs no `install()`. */
export const env = deferredObject(() => envs().env);
export const createEnv = deferredFunction(() => envs().createEnv);
export const register = deferredFunction(() => envs().env.register);

export const install = deferredFunction(() => installing().install);
export const uninstall = deferredFunction(() => installing().uninstall);

export const parse = deferredFunction(() => parsing().parse);
export const dump = deferredFunction(() => parsing().dump);

/** Secrets as Docker and Kubernetes deliver them: in a variable, or in a file that a variable names. */
export const secrets = deferredObject(() => secrecy().createSecrets());
export const createSecrets = deferredFunction(() => secrecy().createSecrets);

export const fromEnv = deferredFunction(() => accessors().fromEnv);
export const configAccessor = deferredFunction(() => accessors().configAccessor);

export const nenv = deferredFunction(() => namespaces().nenv);
nenv.build = deferredFunction(() => namespaces().nenv.build);

export const defineType = deferredFunction(
  () => (require('./env/define-type.js') as typeof import('./env/define-type.js')).defineType,
);
export const reset = deferredFunction(() => (require('./env/reset.js') as typeof import('./env/reset.js')).reset);

/** An env for a schema's functions, most of which never touch it. */
export function envOnDemand(source: Source): Env {
  return deferredObject(() => envs().envOver(source));
}
