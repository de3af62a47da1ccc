import { resolve } from 'node:path';
import { createEnv, type Env, EnvError, envFilesFor, type Issue, type Variables } from '../index.js';

/** The .env files that a framework reads in a mode, weakest first. */
export function envFilePaths(dir: string, mode: string, convention: 'next' | 'vite'): string[] {
  return envFilesFor(mode, { dir, convention }).map((file) => resolve((file as { path: string }).path));
}

/** The variables over a framework's .env files. Both Vite and Next.js expand `${NAME}` in those. */
export function overEnvFiles(variables: Variables, paths: readonly string[], onWarning: (issue: Issue) => void): Env {
  return createEnv(variables, { envFiles: paths.map((path) => ({ path, optional: true })), expand: true, onWarning });
}

/**
 * The variables without those that a framework has copied in from its .env files. Left in, they would hide a later edit
 * of those files. A variable counts as copied if it has the very text that the files give it.
 */
export function withoutFileVariables(variables: Variables, paths: readonly string[]): Variables {
  const ignore = (): void => {};
  const without = (isCopied: (name: string) => boolean): Variables =>
    Object.fromEntries(Object.entries(variables).filter(([name]) => !isCopied(name)));
  try {
    const filesAlone = overEnvFiles({}, paths, ignore);
    const inFiles = (name: string): boolean => filesAlone.has(name);
    const env = overEnvFiles(without(inFiles), paths, ignore);
    return without((name) => inFiles(name) && env.get(name) === variables[name]);
  } catch (error) {
    // The compiler reads the files too, and reports what is wrong with them.
    if (error instanceof EnvError) return variables;
    throw error;
  }
}
