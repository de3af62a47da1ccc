import type { Host, NodeFeatures } from '../host.js';
import { loadAddon } from './addon.js';
import { decode } from './decode.js';
import { loadDateFormatter, loadDateParser } from './libraries/date-fns.on-demand.js';
import { loadDotenv } from './libraries/dotenv.on-demand.js';
import { readBytes } from './read-file.js';

// Node's modules come from getBuiltinModule where they are used, so that a start loads only those that it needs.

// The global `process` is a getter, which would slow each read.
const nodeProcess = process;

/** Only Node's own `process.env` throws this error, so it tells that object from a copy without writing a variable. */
function isOwnEnvironment(variables: object): boolean {
  if (process.getBuiltinModule('node:util').types.isProxy(variables)) return false;
  const probe = Symbol('probe');
  try {
    Reflect.defineProperty(variables, probe, { configurable: true });
    Reflect.deleteProperty(variables, probe);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_INVALID_OBJECT_DEFINE_PROPERTY';
  }
}

function isFolder(path: string): boolean {
  try {
    return process.getBuiltinModule('node:fs').statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function absolutePath(path: string): string {
  const expanded = /^~(?:$|[/\\])/.test(path) ? process.getBuiltinModule('node:os').homedir() + path.slice(1) : path;
  return process.getBuiltinModule('node:path').resolve(expanded);
}

export const host: Host = {
  process: () => nodeProcess,
  environment: () => nodeProcess.env,
  warn: (message) => process.emitWarning(message, 'EnvishWarning'),
  namesIgnoreCase: process.platform === 'win32' && process.getBuiltinModule('node:worker_threads').isMainThread,
};

/** `undefined` on the web host. */
export const node: NodeFeatures | undefined = {
  readBytes,
  decode,
  exists: (path) => process.getBuiltinModule('node:fs').existsSync(path),
  isFolder,
  absolutePath,
  pathOfUrl: (url) => process.getBuiltinModule('node:url').fileURLToPath(url),
  monotonicMs: () => Number(process.hrtime.bigint()) / 1e6,
  isOwnEnvironment,
  syncImports: () => process.getBuiltinModule('node:module').syncBuiltinESMExports(),
  loadAddon,
  loadDotenv,
  loadDateFormatter,
  loadDateParser,
};
