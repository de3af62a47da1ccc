import { posix } from 'node:path';
import { type FilePlace, toVariableName } from '../../internal.js';
import { placeOf } from '../notes.js';
import { at, entriesAt, isNull, itemsAt, type Node, replacing } from '../yaml/nodes.js';
import { readEnvFiles, type ServiceEnvFiles } from './env-file.js';
import { type Environment, mergeEnvironments, readEnvironment, withoutReset } from './environment.js';
import type { Scope } from './scope.js';

export const SECRETS_FOLDER = '/run/secrets';

/** The keys of a service that add to their earlier lists, each as a list of texts. */
const LISTS = ['profiles', 'secrets', 'configs', 'volumes', 'volumes_from', 'depends_on', 'models'] as const;

/** As much of a service as bears on its variables. */
export interface Service {
  readonly place: FilePlace;
  /** The last node of each key, or an earlier one if that is null. */
  readonly keys: ReadonlyMap<string, Node>;
  readonly image?: string;
  readonly environment?: Environment;
  readonly envFiles: ServiceEnvFiles;
  /** For mounts, the paths in the container. For `models`, the variables that Compose sets. */
  readonly lists: Readonly<Record<(typeof LISTS)[number], readonly string[]>>;
  /** It extends a service in a file on another machine. */
  readonly extendsRemote?: boolean;
}

function readLists(node: Node, scope: Scope): Service['lists'] {
  const list = (key: string, textOf = (item: Node) => scope.textAt(item)): string[] =>
    itemsAt(node, key).flatMap((item) => textOf(item) ?? []);
  const names = (key: string): string[] => [...list(key), ...entriesAt(node, key).keys()];
  const mountedIn = (folder: string) => (item: Node) =>
    posix.resolve(folder, scope.textAt(at(item, 'target') ?? at(item, 'source') ?? item) ?? '');
  const volumeTarget = (item: Node): string | undefined =>
    scope.textAt(item, 'target') ??
    scope
      .textAt(item)
      ?.split(':')
      .findLast((part) => part.startsWith('/'));
  const modelVariables = (model: string): string[] => [
    scope.textAt(node, 'models', model, 'endpoint_var') ?? `${toVariableName(model.toUpperCase())}_URL`,
    scope.textAt(node, 'models', model, 'model_var') ?? `${toVariableName(model.toUpperCase())}_MODEL`,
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
export function readService(tagged: Node, scope: Scope, folder: string): Service {
  const entries = [...(tagged.entries ?? [])];
  const node = { ...tagged, entries: new Map(entries.filter(([, { tag }]) => tag !== '!reset')) };
  const environment = node.entries.get('environment');
  return {
    place: placeOf(node),
    keys: node.entries,
    image: scope.textAt(node, 'image'),
    environment: environment && readEnvironment(environment, scope),
    envFiles: readEnvFiles(at(node, 'env_file'), scope, folder),
    lists: readLists(node, scope),
  };
}

export function sizeOf({ keys, environment, envFiles, lists }: Service): number {
  const size = keys.size + envFiles.size + (environment?.entries.length ?? 0);
  return Object.values(lists).reduce((sum, list) => sum + list.length, size);
}

function listsOf(listOf: (key: (typeof LISTS)[number]) => readonly string[]): Service['lists'] {
  return Object.fromEntries(LISTS.map((key) => [key, listOf(key)])) as Service['lists'];
}

/** What is left of a service once the keys that a later one tags with `!reset` or `!override` are taken out. */
export function afterResets(service: Service, later: Node | undefined): Service {
  const stays = (key: string): boolean => !replacing(later, key);
  const environment = stays('environment') ? service.environment : undefined;
  return {
    ...service,
    keys: new Map([...service.keys].filter(([key]) => stays(key))),
    image: stays('image') ? service.image : undefined,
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
    environment: before && after ? mergeEnvironments(before, after) : (after ?? before),
    envFiles: new Map([...earlier.envFiles, ...later.envFiles]),
    lists: listsOf((key) => [...new Set([...earlier.lists[key], ...later.lists[key]])]),
    extendsRemote: earlier.extendsRemote ?? later.extendsRemote,
  };
}
