// Whether the app loads .env files by itself. A schema has to know, or its defaults would override those files.
import type { SourceFile } from './imports.js';

/** `'plain'` loads `.env` from the working folder, unexpanded. `'custom'` is any other way. */
export type EnvLoader = 'plain' | 'custom';

const CUSTOM_LOADER = /^(?:dotenv-\w+|@dotenvx\/dotenvx|@next\/env|@adonisjs\/(?:core\/)?env)(?:\/|$)/;
const DEFAULT_PATH = /\b(?:path|envFilePath): *\[?['"](?:\.\/)?\.env['"]\]? *(?=[,}\r\n])/g;
const DOTENV_CALL = /\b(?:config|configDotenv|loadEnvFile)\(([^)]{0,300})/g;

function loaderInCalls(text: string): EnvLoader {
  const calls = [...text.replace(DEFAULT_PATH, '').matchAll(DOTENV_CALL)];
  const isPlain = (args: string): boolean => /^\s*(?:$|\{)/.test(args) && !/\bpath\b|\.\.\./.test(args);
  return calls.length > 0 && calls.every(([, args]) => isPlain(args!)) ? 'plain' : 'custom';
}

export function envLoaderIn({ text, packages }: SourceFile): EnvLoader | undefined {
  if (packages.some((name) => CUSTOM_LOADER.test(name))) return 'custom';
  if (packages.includes('dotenv') || text.includes('loadEnvFile(')) return loaderInCalls(text);
  if (packages.includes('@nestjs/config') && text.includes('ConfigModule.forRoot('))
    return /envFilePath|expandVariables|ignoreEnvFile/.test(text.replace(DEFAULT_PATH, '')) ? 'custom' : 'plain';
  return packages.some((name) => name.startsWith('dotenv/config')) ? 'plain' : undefined;
}
