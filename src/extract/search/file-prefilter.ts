// Parsing takes most of a scan's time, so this decides from the text alone how much of each file to search.
//
// A file "exposes" the environment if other code may read variables through it: it has a wrapper such as
// `process.env[name]`, a copy or a validator, or it hands on what such a file exports. Most projects have a few such
// files. Any other file can read a variable only through an import from one of them, or where its own text shows it.
import { basename } from 'node:path';
import { groupBy } from '../cache.js';
import { clauseOf, type Import, type SourceFile } from '../files/imports.js';
import type { KnownNames } from '../files/known-names.js';

export interface SearchPlan {
  /** Whether the file exposes the environment, or imports from a file that does. */
  readonly touchesEnvironment: boolean;
  /** If given, only the code around these offsets is traced. */
  readonly offsets?: readonly number[];
}

/** A project this small is searched whole. */
const FEW_FILES = 200;

/** The environment itself, as opposed to one member of it. */
const WHOLE_ENVIRONMENT = [
  /\b(?:process|import\.meta|Bun|Deno|Netlify)\??\.env\b(?!\??\.\w+\b(?![(<])|\[['"]\w+['"]\])/,
  /env\b[^{}\n]{0,80}\} ?= ?(?:globalThis\.)?process\b(?!\.)|\bProcessEnv\b|\bImportMetaEnv\b|\bloadEnv\w*\(|\(\{ ?env ?\}\)/,
];
/** Packages that hold the environment or read it. */
const ENV_PACKAGE =
  /^(?:(?:node:)?process|bun|hono\/adapter|@nestjs\/config|convict|znv|effect\/Config|@?prisma\/config|dotenv-\w+.*|dotenv)$|^(?!dotenv)(?:[\w@$][\w/:-]*[/:-]|\$)?env(?!elope)/;
const CONFIG_WORD = /env(?!elope)|conf|setting|secret|variable/i;
const EXPORTED_NAME =
  /\bexport (?:(?:default|async|abstract|const|let|var|function\*?|class|enum) )+([\w$]+)|\bexport ?(?:const )?\{([^{}]*)\}/g;
/** `env.A`, `getEnv('A')`, `envSchema =` or `config.get(`, but not `isDevEnv()`. */
const MAY_READ =
  /\b(?:env|Env|ENV)\b|[eE]nv(?!elope)\w*\s?(?:[=:.<?[]|\(\s*[^)\s])|(?:[cC]onf\w*|cfg)\??\.(?:get|[A-Z]{2})|NuxtConfig|\.(?:[A-Z]+_)?(?:PUBLIC|VITE|APP|GATSBY)_/;
const READ_WORD = '[eE]nv(?!elope)|ENV\\b|[cC]onf(?!irm|lict)|cfg';
const SETTING_CALL = /(?:conf|setting)[\w.]{0,40}\(['"]/i;
const UPPER_CASE_NAME = /\b[A-Z][A-Z\d_]+\b/g;
/** After an imported name, these end its use: a member that is not called, a call with a literal, or a JSX tag. */
const FINAL_USE = /(?:\??\.[\w$]+)+(?![\w$(<.])|(?:\??\.[\w$]+)*\(\s*['"`]/y;
const KEYWORD = /^(?:import|export|const|let|var|type|as|await)$/;

function anyOf(names: readonly string[]): string {
  return `(?<![\\w$.'"/-])(?:${names.join('|').replaceAll('$', '\\$')})(?![\\w$])`;
}

function wordsIn(clause: string): string[] {
  return (clause.match(/[\w$]+/g) ?? []).filter((word) => !KEYWORD.test(word));
}

/** Whether an imported name is used for more than reading variables through it. */
function isHandedOn(name: string, found: Import): boolean {
  const { text } = found.importer;
  return [...text.matchAll(new RegExp(anyOf([name]), 'g'))].some(({ index }) => {
    FINAL_USE.lastIndex = index + name.length;
    return index > found.index && !/<\/?$/.test(text.slice(index - 2, index)) && !FINAL_USE.test(text);
  });
}

/** The files that expose the environment, each with the names under which it may. CommonJS may use any name. */
class ExposingFiles {
  readonly #names = new Map<string, Set<string> | 'any'>();

  constructor(files: readonly SourceFile[]) {
    const sources = files.filter(
      ({ text, packages }) =>
        WHOLE_ENVIRONMENT.some((sign) => sign.test(text)) || packages.some((name) => ENV_PACKAGE.test(name)),
    );
    sources.forEach((file) => this.#addExportsOf(file));
    const direct = new Set(sources.map(({ path }) => path));
    const importsByTarget = groupBy(
      files.flatMap(({ imports }) => imports),
      ({ target }) => target,
    );
    // The loop also visits the paths that it adds. A path is added again when it gains a name.
    const queue = new Set(direct);
    for (const path of queue) {
      queue.delete(path);
      for (const found of importsByTarget.get(path) ?? [])
        if (this.#follow(found, direct.has(path))) queue.add(found.importer.path);
    }
  }

  has(path: string): boolean {
    return this.#names.has(path);
  }

  /** The local names that an import binds to something that may expose the environment. */
  namesBoundBy(found: Import): string[] {
    const exposed = this.#names.get(found.target);
    if (!exposed) return [];
    const [, whole = '', members = ''] = /^([^{]*)\{?([^}]*)/.exec(clauseOf(found)) ?? [];
    const named = members
      .split(',')
      .map(wordsIn)
      .filter(([name = '']) => exposed === 'any' || exposed.has(name) || name === 'default');
    return [...wordsIn(whole), ...named.flatMap((words) => words.slice(-1))];
  }

  /** Marks the importer as exposing if it hands on what it imports. True if that adds anything. */
  #follow(found: Import, isDirect: boolean): boolean {
    const { importer, target } = found;
    const [clause, names] = [clauseOf(found), this.namesBoundBy(found)];
    if (/^export \*\s*$/.test(clause)) return this.#add(importer.path, this.#names.get(target)!);
    if (clause.startsWith('export')) return names.length > 0 && this.#add(importer.path, new Set(names));
    // Beyond the first step, names must suggest it. Otherwise every caller of a caller would count.
    const suspects = names.filter((name) => isDirect || CONFIG_WORD.test(name) || CONFIG_WORD.test(basename(target)));
    const isInline = clause === '' && importer.text.startsWith('require', found.index);
    const handsOn = isInline
      ? isDirect || CONFIG_WORD.test(basename(target))
      : suspects.some((name) => isHandedOn(name, found));
    return handsOn && this.#addExportsOf(importer);
  }

  #addExportsOf({ path, text }: SourceFile): boolean {
    const names = [...text.matchAll(EXPORTED_NAME)].flatMap(([, name, list]) => name ?? wordsIn(list!));
    return this.#add(path, /\bexports\b|\bexport =/.test(text) ? 'any' : new Set(names));
  }

  #add(path: string, added: Set<string> | 'any'): boolean {
    const before = this.#names.get(path);
    const after = before === 'any' || added === 'any' ? 'any' : new Set([...(before ?? []), ...added]);
    this.#names.set(path, after);
    return before === undefined || (before !== 'any' && (after === 'any' || after.size > before.size));
  }
}

/** Gives a function that plans each file's search. The plan is `undefined` for a file that need not be parsed. */
export function planSearch(
  files: readonly SourceFile[],
  { inEnvFiles }: KnownNames,
): (file: SourceFile) => SearchPlan | undefined {
  const exposing = new ExposingFiles(files);

  return (file) => {
    const { path, text } = file;
    const imported = file.imports.flatMap((found) => exposing.namesBoundBy(found));
    const touchesEnvironment = exposing.has(path) || imported.length > 0;
    if (files.length <= FEW_FILES || /env(?!elope)/i.test(basename(path))) return { touchesEnvironment };

    const upperCase = [...text.matchAll(UPPER_CASE_NAME)];
    // A single word such as URL is too common to count by itself.
    const known = upperCase.filter(([name]) => name.includes('_') && inEnvFiles.has(name));
    const mayRead =
      MAY_READ.test(text) ||
      known.length > 0 ||
      (touchesEnvironment && (upperCase.length > 0 || SETTING_CALL.test(text)));
    if (!mayRead) return undefined;
    if (exposing.has(path)) return { touchesEnvironment };
    const signs = new RegExp([READ_WORD, ...(imported.length > 0 ? [anyOf(imported)] : [])].join('|'), 'g');
    const offsets = [...text.matchAll(signs), ...known].map(({ index }) => index);
    return { touchesEnvironment, offsets: offsets.sort((first, second) => first - second) };
  };
}
