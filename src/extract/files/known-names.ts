// Names from .env files and Wrangler configs. They are consulted only where the code could not be traced.
import { readdirSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { SourceError } from '../../index.js';
import { readTextFile } from '../../internal.js';
import { isFile } from '../../project/index.js';
import { isExampleFile } from './example-files.js';

export interface KnownNames {
  /** Names that an example file, or a .env file that git does not ignore, sets. */
  readonly inEnvFiles: ReadonlySet<unknown>;
  /** Whether a file belongs to a Cloudflare Worker. */
  readonly isInWorker: (file: string) => boolean;
  /** What a Worker has on its `env` besides variables: databases, queues and the like. */
  readonly workerBindings: ReadonlySet<string>;
}

const ENV_FILE = /(?:^|\/)\.env(?:\.\w+)*$/;
const ASSIGNED = /^[ \t]*(?:#+[ \t]*(?=[A-Z]))?(?:export +)?([A-Za-z_]\w*) ?=/gm;
const WRANGLER_FILE = /(?:^|\/)wrangler[\w.-]*\.(?:toml|jsonc?)(?:\.\w+)?$/;
const BINDING = /\b(?:binding|name)"? *[=:] *["'](\w+)["']/g;

function namesIn(file: string, pattern: RegExp): string[] {
  try {
    return [...readTextFile(file, () => undefined).matchAll(pattern)].map(([, name]) => name!);
  } catch (error) {
    if (error instanceof SourceError) return [];
    throw error;
  }
}

export function readKnownNames(paths: readonly string[]): KnownNames {
  const envFiles = [
    ...paths.filter((path) => ENV_FILE.test(path) && isFile(path)),
    ...[...readdirSync('.'), ...paths].filter(isExampleFile),
  ];
  const configs = paths.filter((path) => WRANGLER_FILE.test(path) && isFile(path));
  const workers = configs.map((path) => join(dirname(resolve(path)), sep));
  return {
    inEnvFiles: new Set(envFiles.flatMap((path) => namesIn(path, ASSIGNED))),
    isInWorker: (file) => workers.some((folder) => file.startsWith(folder)),
    workerBindings: new Set(configs.flatMap((path) => namesIn(path, BINDING))),
  };
}
