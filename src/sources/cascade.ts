import type { EnvFile } from './env-file-options.js';

export interface CascadeOptions {
  readonly dir?: string | undefined;
}

/** The usual .env files of a mode, weakest first. Each is optional. */
export function envFilesFor(mode: string, { dir = '.' }: CascadeOptions = {}): EnvFile[] {
  const names = ['.env', `.env.${mode}`, ...(mode === 'test' ? [] : ['.env.local']), `.env.${mode}.local`];
  return names.map((name) => ({ path: `${dir}/${name}`, optional: true }));
}
