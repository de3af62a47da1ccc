import { posix } from 'node:path';
import { type FilePlace, oneOf } from '../../internal.js';
import type { Dialect } from '../env-files/reader.js';
import { failAt, placeOf } from '../findings.js';
import { entriesAt, isNull, itemsAt, nodeAt, replacingEntry, type YamlNode } from '../yaml/nodes.js';
import { booleanOf, nonStringText } from '../yaml/scalars.js';
import { buildAfterResets, type BuildSettings, mergeBuilds, readBuild } from './build.js';
import { type Environment, mergeEnvironments, readEnvironment, withoutReset } from './environment.js';
import { expandHome, pathFrom } from './project-files.js';
import type { ProjectScope } from './project-scope.js';

interface ServiceEnvFile {
  readonly file: string;
  /** `undefined` for a format that Compose does not know. That is an error only if the file exists. */
  readonly dialect: Dialect | undefined;
  readonly required: boolean;
  readonly place: FilePlace;
}

/** Keyed by the path as written. A path that is written the same way twice keeps its first place in the order. */
type ServiceEnvFiles = ReadonlyMap<string, ServiceEnvFile>;

const ENV_FILE_KEYS = ['path', 'required', 'format'];
const ENV_FILE_FORMATS = new Map<string, Dialect>(
  Object.entries({ '': 'compose', '.env': 'compose', raw: 'docker' } as const),
);

function readEnvFile(node: YamlNode, scope: ProjectScope, folder: string): [string, ServiceEnvFile] {
  const refuse = (what: string): never => failAt(node, `has an env_file ${what}, which Compose refuses`);
  const given = nodeAt(node, 'path') ?? node;
  const path = nonStringText(given) === undefined ? scope.textAt(given) : undefined;
  if (path === undefined) failAt(node, 'has an env_file with no path, or with a variable in it that fails');
  if ([...(node.entries?.keys() ?? [])].some((key) => !ENV_FILE_KEYS.includes(key)))
    refuse(`with a key other than ${oneOf(ENV_FILE_KEYS)}`);
  const flag = node.entries?.has('required') ? scope.textAt(node, 'required') : 'true';
  const required = booleanOf(flag?.toLowerCase()) ?? refuse('whose required is not true or false');
  const file = pathFrom(folder, expandHome(path));
  return [
    path,
    { file, dialect: ENV_FILE_FORMATS.get(scope.textAt(node, 'format') ?? ''), required, place: placeOf(node) },
  ];
}

/** `folder` is the base of relative paths. */
function readEnvFiles(node: YamlNode | undefined, scope: ProjectScope, folder: string): ServiceEnvFiles {
  if (node?.entries) failAt(node, 'has an env_file that is a map, which Compose refuses; make it an item of a list');
  const items = node?.items?.filter(({ tag }) => tag !== '!reset') ?? (node ? [node] : []);
  return new Map(items.map((item) => readEnvFile(item, scope, folder)));
}

export const SECRETS_FOLDER = '/run/secrets';

/** The keys of a service whose lists are joined when files are merged. */
const LISTS = ['profiles', 'secrets', 'configs', 'volumes', 'volumes_from', 'depends_on', 'models'] as const;

/** The parts of a service that affect its variables. */
export interface Service {
  readonly place: FilePlace;
  /** The last node of each key, or an earlier one if that is null. */
  readonly keys: ReadonlyMap<string, YamlNode>;
  readonly image?: string;
  readonly build?: BuildSettings;
  readonly environment?: Environment;
  readonly envFiles: ServiceEnvFiles;
  /** For mounts, the paths in the container. For `models`, the variables that Compose sets. */
  readonly lists: Readonly<Record<(typeof LISTS)[number], readonly string[]>>;
  /** It extends a service in a file on another machine. */
  readonly extendsRemote?: boolean;
}

/** Compose names the variables for a model or a provider after it. */
export function variablePrefix(name: string): string {
  return name.toUpperCase().replace(/[-.]/g, '_');
}

function readLists(node: YamlNode, scope: ProjectScope): Service['lists'] {
  const list = (key: string, textOf = (item: YamlNode) => scope.textAt(item)): string[] =>
    itemsAt(node, key).flatMap((item) => textOf(item) ?? []);
  const names = (key: string): string[] => [...list(key), ...entriesAt(node, key).keys()];
  const mountedIn = (folder: string) => (item: YamlNode) =>
    posix.resolve(folder, scope.textAt(nodeAt(item, 'target') ?? nodeAt(item, 'source') ?? item) ?? '');
  const volumeTarget = (item: YamlNode): string | undefined =>
    scope.textAt(item, 'target') ??
    scope
      .textAt(item)
      ?.split(':')
      .findLast((part) => part.startsWith('/'));
  const modelVariables = (model: string): string[] => [
    scope.textAt(node, 'models', model, 'endpoint_var') ?? `${variablePrefix(model)}_URL`,
    scope.textAt(node, 'models', model, 'model_var') ?? `${variablePrefix(model)}_MODEL`,
  ];
  return {
    profiles: list('profiles'),
    secrets: list('secrets', mountedIn(SECRETS_FOLDER)),
    configs: list('configs', mountedIn('/')),
    volumes: list('volumes', volumeTarget),
    volumes_from: list('volumes_from', () => '/'),
    depends_on: names('depends_on'),
    models: names('models').flatMap(modelVariables),
  };
}

/** `folder` is the base of its relative paths. */
export function readService(tagged: YamlNode, scope: ProjectScope, folder: string, projectFolder: string): Service {
  const entries = [...(tagged.entries ?? [])];
  const node = { ...tagged, entries: new Map(entries.filter(([, { tag }]) => tag !== '!reset')) };
  const [environment, build] = [node.entries.get('environment'), nodeAt(node, 'build')];
  return {
    place: placeOf(node),
    keys: node.entries,
    image: scope.textAt(node, 'image'),
    build: build && readBuild(build, scope, folder, projectFolder),
    environment: environment && readEnvironment(environment, scope),
    envFiles: readEnvFiles(nodeAt(node, 'env_file'), scope, folder),
    lists: readLists(node, scope),
  };
}

export function sizeOf({ keys, build, environment, envFiles, lists }: Service): number {
  const size = keys.size + (build?.args.size ?? 0) + envFiles.size + (environment?.entries.length ?? 0);
  return Object.values(lists).reduce((sum, list) => sum + list.length, size);
}

function listsOf(listOf: (key: (typeof LISTS)[number]) => readonly string[]): Service['lists'] {
  return Object.fromEntries(LISTS.map((key) => [key, listOf(key)])) as Service['lists'];
}

/** What is left of a service once the keys that a later one tags with `!reset` or `!override` are taken out. */
export function afterResets(service: Service, later: YamlNode | undefined): Service {
  const stays = (key: string): boolean => !replacingEntry(later, key);
  const environment = stays('environment') ? service.environment : undefined;
  return {
    ...service,
    keys: new Map([...service.keys].filter(([key]) => stays(key))),
    image: stays('image') ? service.image : undefined,
    build: service.build && stays('build') ? buildAfterResets(service.build, later?.entries?.get('build')) : undefined,
    environment: environment && withoutReset(environment, later?.entries?.get('environment')),
    envFiles: stays('env_file') ? service.envFiles : new Map(),
    lists: listsOf((key) => (stays(key) ? service.lists[key] : [])),
  };
}

export function mergeServices(earlier: Service, later: Service): Service {
  const [before, after] = [earlier.environment, later.environment];
  const keys = [...later.keys].filter(([key, node]) => !isNull(node) || !earlier.keys.has(key));
  return {
    place: earlier.place,
    keys: new Map([...earlier.keys, ...keys]),
    image: later.image ?? earlier.image,
    build: earlier.build && later.build ? mergeBuilds(earlier.build, later.build) : (later.build ?? earlier.build),
    environment: before && after ? mergeEnvironments(before, after) : (after ?? before),
    envFiles: new Map([...earlier.envFiles, ...later.envFiles]),
    lists: listsOf((key) => [...new Set([...earlier.lists[key], ...later.lists[key]])]),
    extendsRemote: earlier.extendsRemote ?? later.extendsRemote,
  };
}
