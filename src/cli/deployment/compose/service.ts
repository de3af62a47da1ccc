import { homedir } from 'node:os';
import { posix } from 'node:path';
import type { Place } from '../../../sources/source.js';
import { toVariableName } from '../../../support/names.js';
import type { EnvFile } from '../dialects/env-files.js';
import { placeOf } from '../notes.js';
import { at, entriesAt, failAt, itemsAt, type Node, oneOrMore } from '../yaml/nodes.js';
import { booleanOf } from '../yaml/scalars.js';
import { type Environment, mergeEnvironments, readEnvironment } from './environment.js';
import { pathFrom } from './files.js';
import type { Scope } from './scope.js';

export const SECRETS_FOLDER = '/run/secrets';

export interface ServiceEnvFile extends EnvFile {
  readonly required: boolean;
  readonly place: Place;
}

/** The keys of a service that add to their earlier lists, each as a list of texts. */
const LISTS = ['profiles', 'secrets', 'configs', 'volumes', 'volumes_from', 'depends_on', 'models'] as const;

/** As much of a service as bears on its variables. */
export interface Service {
  readonly place: Place;
  /** The keys tagged `!reset` or `!override`, whose earlier values go. `true` when the whole service is tagged. */
  readonly replaces: ReadonlySet<string> | true;
  readonly image?: string;
  readonly environment?: Environment;
  /** By path: a file that is named again keeps its first place in the order. */
  readonly envFiles: ReadonlyMap<string, ServiceEnvFile>;
  /** For mounts, the paths in the container. For `models`, the variables that Compose sets. */
  readonly lists: Readonly<Record<(typeof LISTS)[number], readonly string[]>>;
  readonly isProvider: boolean;
  /** It extends a service in a file on another machine. */
  readonly extendsRemote?: boolean;
}

function readEnvFile(node: Node, scope: Scope, folder: string): ServiceEnvFile {
  const path = scope.textAt(at(node, 'path') ?? node);
  if (path === undefined) failAt(node, 'has an env_file with no path, or with a variable in it that fails');
  const format = scope.textAt(node, 'format');
  if (format && format !== 'raw') failAt(node, 'has an env_file whose format is not raw, which Compose refuses');
  const required = booleanOf(scope.textAt(node, 'required')) ?? true;
  const file = pathFrom(folder, path.startsWith('~') ? `${homedir()}/${path.slice(1)}` : path);
  return { file, dialect: format ? 'docker' : 'compose', required, place: placeOf(node) };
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
  const replaced = entries.filter(([, { tag }]) => tag === '!reset' || tag === '!override').map(([key]) => key);
  const environment = at(node, 'environment');
  const envFiles = oneOrMore(at(node, 'env_file')).map((item) => readEnvFile(item, scope, folder));
  return {
    place: placeOf(node),
    replaces: node.tag === '!override' || new Set(replaced),
    image: scope.textAt(node, 'image'),
    environment: environment && readEnvironment(environment, scope),
    envFiles: new Map(envFiles.map((envFile) => [envFile.file, envFile])),
    lists: readLists(node, scope),
    isProvider: node.entries.has('provider'),
  };
}

export function sizeOf({ environment, envFiles, lists }: Service): number {
  return Object.values(lists).reduce((sum, list) => sum + list.length, envFiles.size + (environment?.values.size ?? 0));
}

export function mergeServices(earlier: Service | undefined, later: Service): Service {
  const { replaces } = later;
  if (!earlier || replaces === true) return later;
  const kept = <Part>(key: string, part: Part): Part | undefined => (replaces.has(key) ? undefined : part);
  const [before, after] = [kept('environment', earlier.environment), later.environment];
  const lists = LISTS.map((key) => [
    key,
    [...new Set([...(kept(key, earlier.lists[key]) ?? []), ...later.lists[key]])],
  ]);
  return {
    place: earlier.place,
    replaces,
    image: later.image ?? kept('image', earlier.image),
    environment: before && after ? mergeEnvironments(before, after) : (after ?? before),
    envFiles: new Map([...(kept('env_file', earlier.envFiles) ?? []), ...later.envFiles]),
    lists: Object.fromEntries(lists) as Service['lists'],
    isProvider: earlier.isProvider || later.isProvider,
    extendsRemote: earlier.extendsRemote ?? later.extendsRemote,
  };
}
