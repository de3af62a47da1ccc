import { buildNamespaceClass, namespaceOf } from './namespace.on-demand.js';
import type { Nenv } from './namespace-types.js';

/**
 * Reads the variables that share a prefix as properties. Given specs, it has only those properties, each with its
 * type.
 *
 * @example
 * nenv('git').editor; // GIT_EDITOR
 * nenv('web', { threads: { as: 'integer', default: 4 } }).threads; // WEB_THREADS
 */
export const nenv = Object.assign(namespaceOf, { build: buildNamespaceClass }) as Nenv;
