import { failDefinition } from '../../errors/errors.js';
import { node } from '../../host/index.js';
import { checkOptions, choiceOf, rule } from '../../settings/options.js';
import type { EnvFile } from './open.js';

export interface CascadeOptions {
  /** The folder that holds the files. By default, the working folder. */
  readonly dir?: string | URL | undefined;
  /** With `'next'`, the default, `.env.local` beats `.env.MODE` and is left out in `test`. With `'vite'` it does not. */
  readonly convention?: 'next' | 'vite' | undefined;
}

/** The key under which each file of a cascade keeps its options, so that `--mode` can list those of another mode. */
export const CASCADE = Symbol.for('envish.cascade');

const CALL = 'envFilesFor()';

/** The usual .env files of a mode, weakest first, for `envFiles`. Each is optional. */
export function envFilesFor(mode: string | undefined, options: CascadeOptions = {}): EnvFile[] {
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
