// What a project's package.json and config files say: its framework, its .env files, and where the schema goes.
import { posix } from 'node:path';
import type { EnvLoader, Extraction } from '../extract/index.js';
import { readTextFile } from '../internal.js';
import { isFile, readJson, readTsconfigLayout, textsIn } from '../project/index.js';

/** `setting` is the option with which a project changes the prefix, in the config file that `file` matches. */
const FRAMEWORKS: readonly { dependency: string; prefix: string; file?: RegExp; setting?: string }[] = [
  { dependency: 'next', prefix: 'NEXT_PUBLIC_' },
  { dependency: '@sveltejs/kit', prefix: 'PUBLIC_', file: /^svelte\.config\.\w+$/, setting: 'publicPrefix' },
  { dependency: 'astro', prefix: 'PUBLIC_', file: /^astro\.config\.\w+$/, setting: 'envPrefix' },
  { dependency: 'nuxt', prefix: 'NUXT_PUBLIC_' },
  { dependency: 'expo', prefix: 'EXPO_PUBLIC_' },
  { dependency: 'gatsby', prefix: 'GATSBY_' },
  { dependency: 'react-scripts', prefix: 'REACT_APP_' },
  { dependency: '@vue/cli-service', prefix: 'VUE_APP_' },
  { dependency: 'vite', prefix: 'VITE_', file: /^vite\.config\.\w+$/, setting: 'envPrefix' },
];

type Framework = (typeof FRAMEWORKS)[number];

export interface ProjectSetup {
  readonly dependencies: readonly string[];
  readonly publicPrefixes: readonly string[];
  /** The variables that a script in package.json sets, as in `PORT=80 node .`. */
  readonly setByScripts: ReadonlySet<string>;
  /** How the app gets its .env files, if it has a way. */
  readonly envLoader: EnvLoader | 'framework' | undefined;
}

const SCRIPT_LOADER = /--env-file(?:-if-exists)?[= ]\S+|\bdotenv\/config|\b(?:dotenvx?|env-cmd) /g;
const PLAIN_SCRIPT_LOADER = /[= ](?:\.\/)?\.env$|\/config$/;

function dependencyNames(): string[] {
  const { dependencies, devDependencies } = readJson('package.json');
  return [dependencies, devDependencies].flatMap((some) => Object.keys(some ?? {}));
}

function frameworksInUse(): Framework[] {
  const names = dependencyNames();
  return FRAMEWORKS.filter(({ dependency }) => names.includes(dependency));
}

function prefixesOf({ prefix, file, setting }: Framework, paths: readonly string[]): string[] {
  const config = paths.find((path) => file?.test(path) && isFile(path));
  const pattern = new RegExp(`^[^/\\n]*\\b${setting}: *(\\[[^\\]]*\\]|['"]\\w+['"])`, 'm');
  const given = config && pattern.exec(readTextFile(config, () => undefined))?.[1];
  return given?.match(/\w+/g) ?? [prefix];
}

/** The prefixes of the app's framework, and those of other frameworks that the variables' names show to be in use. */
function publicPrefixesFor(names: readonly string[], paths: readonly string[]): string[] {
  // SvelteKit, Astro and Nuxt are built on Vite, and come before it in the list.
  const [main] = frameworksInUse();
  // A server's PUBLIC_URL is no sign of a framework.
  const seen = FRAMEWORKS.map(({ prefix }) => prefix).filter(
    (prefix) => prefix !== 'PUBLIC_' && names.some((name) => name.startsWith(prefix)),
  );
  return [...new Set([...(main ? prefixesOf(main, paths) : []), ...seen])];
}

function envLoaderOf(inCode: readonly EnvLoader[], scripts: string): ProjectSetup['envLoader'] {
  if (frameworksInUse().length > 0) return 'framework';
  const inScripts = (scripts.match(SCRIPT_LOADER) ?? []).map((each) =>
    PLAIN_SCRIPT_LOADER.test(each) ? 'plain' : 'custom',
  );
  const loaders = new Set([...inCode, ...inScripts]);
  return loaders.has('custom') ? 'custom' : [...loaders][0];
}

export function readProjectSetup({ variables, paths, envLoaders }: Extraction): ProjectSetup {
  const scripts: [string, unknown][] = Object.entries(readJson('package.json').scripts ?? {});
  // What only the tests set or load says nothing about the app.
  const commands = textsIn(scripts.flatMap(([name, command]) => (/test|e2e/.test(name) ? [] : [command]))).join('\n');
  return {
    dependencies: dependencyNames(),
    publicPrefixes: publicPrefixesFor(
      variables.map(({ name }) => name),
      paths,
    ),
    setByScripts: new Set(commands.match(/(?<![\w$-])[A-Z_][A-Z\d_]*(?==)/g)),
    envLoader: envLoaderOf(envLoaders, commands),
  };
}

/**
 * The folder for env.config.ts. tsc mirrors the folder that holds all its input files, so a file outside that folder
 * would move the output, from dist/main.js to dist/src/main.js.
 */
export function configFolderFor(paths: readonly string[]): string {
  const { rootDir, inputs, emits } = readTsconfigLayout('.');
  if (!emits || (frameworksInUse().length > 0 && !isFile('tsconfig.build.json') && emits !== 'outDir')) return '.';
  if (rootDir !== undefined) return rootDir;
  const sources = paths.filter(
    (path) =>
      /(?<!\.d|\.test|\.spec|\.config)\.[cm]?tsx?$/.test(path) &&
      inputs.some((input) => input === '.' || path === input || path.startsWith(`${input}/`)),
  );
  let folder = posix.dirname(sources[0] ?? '.');
  while (folder !== '.' && !sources.every((path) => path.startsWith(`${folder}/`))) folder = posix.dirname(folder);
  // src is safe too when tsc's folder is the project's, and stays safe if a build excludes the files outside it.
  return folder === '.' && sources.some((path) => path.startsWith('src/')) ? 'src' : folder;
}
