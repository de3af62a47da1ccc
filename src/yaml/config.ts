import { statSync } from 'node:fs';
import { extname, isAbsolute, join, resolve } from 'node:path';
import type { From } from '../helpers/env-types.js';
import { failDefinition, ValidationError } from '../errors/errors.js';
import type { Issue } from '../errors/issues.js';
import { warnOfIssue } from '../errors/warnings.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { checkOptions, type OptionRules, rule } from '../settings/options.js';
import { openEnvFiles } from '../sources/env-files/open.js';
import { fromRule, pathRule } from '../sources/from.js';
import { sourceFrom } from '../sources/process-source.js';
import { fileFailure, readTextFile, toPath } from '../sources/text-file.js';
import { describeLimit, MAX_FILE_BYTES } from '../support/limits.js';
import { adviceOnChoice } from '../support/suggest.js';
import { quote } from '../support/wording.js';
import { TagResolver } from './tag-resolver.js';
import { tagFor } from './tags.js';
import { buildTree, isEmpty, type MapNode, type TreeNode } from './tree.js';

/** The options that `loadConfig`, `configFor` and `parseConfig` share. */
export interface ConfigOptions {
  /** The top-level key to load, such as `'production'`. Tags under the others are not resolved. */
  readonly root?: string | undefined;
  /** The variables that `!env` reads. By default, the process's. */
  readonly from?: From | undefined;
  /** Receives what looks wrong in the file or a variable. By default, `process.emitWarning` does. */
  readonly onWarning?: ((warning: Issue) => void) | undefined;
}

/** The options of `loadConfig` and `configFor`. */
export interface ConfigFileOptions extends ConfigOptions {
  /** The folder in which a relative name is looked for. It overrides `setConfigDir`. */
  readonly dir?: string | URL | undefined;
}

/** The options of `parseConfig`. */
export interface ConfigTextOptions extends ConfigOptions {
  /** The file name to show in errors. By default `<text>`. */
  readonly file?: string | undefined;
}

/** The type of a config when no type argument is given. */
export type YamlConfig = Readonly<Record<string, unknown>>;

const RULES: OptionRules = { root: rule.text, from: fromRule, onWarning: rule.function };
const FILE_RULES: OptionRules = { ...RULES, dir: pathRule };
const SHARED = 'shared';

let configDir: string | undefined;

/**
 * Sets the folder in which `loadConfig` and `configFor` look for files. `undefined` restores the default folders.
 *
 * @example
 * setConfigDir(new URL('./settings', import.meta.url));
 */
export function setConfigDir(dir: string | URL | undefined): void {
  checkOptions('setConfigDir()', { dir }, { dir: pathRule });
  configDir = dir === undefined ? undefined : resolve(toPath(dir));
}

function findFile(call: string, given: string | URL, dirs: readonly (string | URL)[]): string {
  if (!pathRule.accepts(given)) failDefinition("takes a file's name or path", call);
  const name = toPath(given);
  const places = isAbsolute(name) ? [name] : dirs.map((dir) => join(toPath(dir), name));
  const hasExtension = /^\.(?:ya?ml|json)$/i.test(extname(name));
  const candidates = places.flatMap((path) => (hasExtension ? [path] : [`${path}.yml`, `${path}.yaml`, path]));
  const found = candidates.find(isFile) ?? (hasExtension ? candidates[0] : undefined);
  return found ?? fileFailure(places[0]!)('file-missing', 'does not exist, with .yml, .yaml or no extension');
}

function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch (error) {
    // For any other error, reading the file will report the cause.
    return !['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
  }
}

function readTree(
  call: string,
  name: string | URL,
  options: ConfigFileOptions,
  defaultDirs: string[],
): [TreeNode, string] {
  checkOptions(call, options, FILE_RULES);
  const dir = options.dir ?? configDir;
  const file = findFile(call, name, dir === undefined ? defaultDirs : [dir]);
  return [buildTree(readTextFile(file, options.onWarning ?? warnOfIssue), file), file];
}

function isUntaggedMap(node: TreeNode | undefined): node is MapNode {
  return node?.kind === 'map' && !node.tag;
}

function sectionOf(tree: TreeNode, root: string | undefined, file: string): TreeNode {
  if (root === undefined) return tree;
  const sections = isUntaggedMap(tree) ? tree.entries : new Map<string, TreeNode>();
  const section = sections.get(root);
  if (section) return section;
  const advice = adviceOnChoice(root, [...sections.keys()]);
  return fileFailure(file)('file-malformed', `has no root ${quote(root)}.${advice}`, tree.line);
}

/** Merges before any tag is resolved, so a shared variable that a section overrides is not required. */
function mergeSections(below: TreeNode | undefined, above: TreeNode): TreeNode {
  if (!isUntaggedMap(below) || !isUntaggedMap(above)) return above;
  const merged = [...above.entries].map(([key, node]) => [key, mergeSections(below.entries.get(key), node)] as const);
  return { ...above, entries: new Map([...below.entries, ...merged]) };
}

function resolveRoot(root: TreeNode, file: string, { from, onWarning }: ConfigOptions): unknown {
  if (isEmpty(root)) return Object.freeze({});
  const resolver = new TagResolver(file, root, openEnvFiles({ onWarning })(sourceFrom(from)()), tagFor);
  const { value } = resolver.resolve(root);
  if (resolver.issues.length > 0) throw new ValidationError(resolver.issues);
  noteResolved(file, value, 'auto');
  return value;
}

/**
 * Gives a frozen config from YAML text, with its tags resolved. It throws one `ValidationError` for all the missing
 * and invalid variables, and a `SourceError` for malformed YAML. The type argument is not checked.
 *
 * @example
 * const { port } = parseConfig<{ port: number }>('port: !env/port [PORT, 3000]');
 */
export function parseConfig<Config = YamlConfig>(text: string, options: ConfigTextOptions = {}): Config {
  checkOptions('parseConfig()', options, { ...RULES, dir: pathRule, file: rule.text });
  if (typeof text !== 'string') failDefinition('takes YAML text', 'parseConfig()');
  const { file = '<text>', root } = options;
  if (Buffer.byteLength(text) > MAX_FILE_BYTES)
    fileFailure(file)('file-too-large', `is larger than ${describeLimit(MAX_FILE_BYTES)}`);
  return resolveRoot(sectionOf(buildTree(text, file), root, file), file, options) as Config;
}

/**
 * Reads a YAML file as `parseConfig` reads text. It looks in the working folder and then in `config`, and the name may
 * leave out `.yml` or `.yaml`.
 *
 * @example
 * const settings = loadConfig('settings', { root: 'production' });
 */
export function loadConfig<Config = YamlConfig>(name: string | URL, options: ConfigFileOptions = {}): Config {
  const [tree, file] = readTree('loadConfig()', name, options, ['.', 'config']);
  return resolveRoot(sectionOf(tree, options.root, file), file, options) as Config;
}

/**
 * Reads the section of `config/<name>.yml` that `NODE_ENV` names, as Rails' `config_for` does. The section is
 * `development` by default, and is merged over the section `shared`.
 *
 * @example
 * const database = configFor<{ url: URL; pool: number }>('database');
 */
export function configFor<Config = YamlConfig>(name: string | URL, options: ConfigFileOptions = {}): Config {
  const [tree, file] = readTree('configFor()', name, options, ['config', '.']);
  const root = options.root ?? (sourceFrom(options.from)().get('NODE_ENV')?.trim() || 'development');
  const shared = isUntaggedMap(tree) ? tree.entries.get(SHARED) : undefined;
  const onlyShared = shared && (tree as MapNode).entries.size === 1;
  const section = onlyShared ? shared : sectionOf(tree, root, file);
  return resolveRoot(shared && isEmpty(section) ? shared : mergeSections(shared, section), file, options) as Config;
}
