import { failDefinition } from '../../errors/errors.js';
import { node } from '../../host/index.js';
import { checkOptions, choiceOf, rule } from '../../settings/options.js';
import type { EnvFile } from './open.js';

/** The options of `envFilesFor`. */
export interface CascadeOptions {
  /** The folder that holds the files. By default, the working folder. */
  readonly dir?: string | URL | undefined;
  /**
   * Whose order to follow. With `'next'`, the default, `.env.local` overrides `.env.MODE` and is left out in `test`.
   * With `'vite'`, `.env.MODE` overrides `.env.local`.
   */
  readonly convention?: 'next' | 'vite' | undefined;
}

/** The key under which each file of a cascade keeps its options, so that `--mode` can list those of another mode. */
export const CASCADE = Symbol.for('envish.cascade');

const CALL = 'envFilesFor()';

/**
 * Lists the usual .env files of a mode for the `envFiles` option, weakest first. Each file is optional.
 *
 * @example
 * envFilesFor('staging'); // .env, .env.staging, .env.local, .env.staging.local
 * defineSchema(specs, { envFiles: envFilesFor(process.env.NODE_ENV) });
 */
export function envFilesFor(mode: string | undefined, options: CascadeOptions = {}): EnvFile[] {
  // `modes.map(envFilesFor)` passes an index here.
  if (typeof options === 'number') return envFilesFor(mode);
  checkOptions(CALL, options, {
    dir: { expected: 'a path or a URL', accepts: (value) => rule.string.accepts(value) || value instanceof URL },
    convention: choiceOf('next', 'vite'),
  });
  if (mode !== undefined && (typeof mode !== 'string' || /[/\\]/.test(mode))) {
    failDefinition('takes the name of a mode, such as "production"', CALL);
  }
  const { dir = '', convention } = options;
  // On Windows, `set NODE_ENV=test && …` leaves a space in the value.
  const name = mode?.trim();
  const ofMode = name ? [`.env.${name}`] : [];
  const local = name === 'test' && convention !== 'vite' ? [] : ['.env.local'];
  const middle = convention === 'vite' ? [...local, ...ofMode] : [...ofMode, ...local];
  const files = new Set(['.env', ...middle, ...ofMode.map((file) => `${file}.local`)]);
  const folder = typeof dir === 'string' ? dir : node && dir.protocol === 'file:' ? node.pathOfUrl(dir) : dir.href;
  return [...files].map((file) =>
    Object.defineProperty({ path: folder.replace(/[^/\\]$/, '$&/') + file, optional: true }, CASCADE, {
      value: options,
    }),
  );
}
