import { existsSync } from 'node:fs';
import { quote, toPrefix } from '../../internal.js';
import type { EnvFile } from '../dialects/env-files.js';
import { Notes, warning } from '../notes.js';
import { type Container, isAtOrBelow, type Layer } from '../target.js';
import type { Lookup } from '../values.js';
import { failAt } from '../yaml/nodes.js';
import { withInherited, withoutExtensions } from './environment.js';
import { isAbsent, requireFile } from './files.js';
import type { Scope } from './scope.js';
import { SECRETS_FOLDER, type Service } from './service.js';

/** What Compose sets by itself, for `models` and for a dependency that a provider runs. */
function injected({ lists, extendsRemote }: Service, services: ReadonlyMap<string, Service>): Lookup {
  const providers = lists.depends_on.filter((name) => services.get(name)?.keys.has('provider'));
  const prefixes = providers.map((name) => toPrefix(name.toUpperCase()));
  return (name) => {
    if (lists.models.includes(name)) return { unknown: 'Compose sets it for a model' };
    if (prefixes.some((prefix) => name.startsWith(prefix))) return { unknown: 'a provider may set it' };
    return extendsRemote ? { unknown: 'the service extends a file from another machine' } : undefined;
  };
}

/** A `NAME_FILE` that points at a secret which the service was not given. */
function noteUnmounted(environment: Layer, mounts: (path: string) => boolean, notes: Notes): void {
  for (const [variable, { text = '', place }] of environment) {
    if (!place || !variable.endsWith('_FILE') || !isAtOrBelow(text, SECRETS_FOLDER) || mounts(text)) continue;
    const problem = `names a file in ${SECRETS_FOLDER} that the service does not mount`;
    notes.add({ ...warning(place, problem, "List the secret under the service's secrets"), variable });
  }
}

function envFilesOf({ envFiles }: Service): EnvFile[] {
  return [...envFiles.values()]
    .filter(({ file, required }) => required || !isAbsent(file))
    .map(({ file, dialect, place }) => ({
      file: requireFile(file, place),
      dialect: dialect ?? failAt(place, 'has an env_file whose format is not raw, which Compose refuses'),
    }));
}

/** For the other services this is only a warning: their files may be kept from the machine that checks. */
export function noteMissingFiles(services: readonly Service[], notes: Notes): void {
  const required = services.flatMap(({ envFiles }) => [...envFiles.values()].filter((each) => each.required));
  for (const [file, place] of new Map(required.map(({ file, place }) => [file, place]))) {
    if (existsSync(file)) continue;
    notes.add(warning(place, `names ${quote(file)}, which does not exist, so Compose refuses the whole project`));
  }
}

export function containerOf(service: Service, services: ReadonlyMap<string, Service>, scope: Scope): Container {
  const own = service.environment && withoutExtensions(withInherited(service.environment, scope.lookUp));
  const environment = new Map(own?.entries);
  const notes = new Notes();
  const layers = [...scope.files.envFiles.layersOf(envFilesOf(service), scope.lookUp, notes, environment), environment];
  const { secrets, configs, volumes, volumes_from: borrowed } = service.lists;
  const mounted = [...secrets, ...configs, ...volumes, ...borrowed];
  const mounts = (path: string): boolean => mounted.some((mount) => isAtOrBelow(path, mount));
  noteUnmounted(environment, mounts, notes);
  return { layers, fallback: injected(service, services), notes: notes.toArray(), mounts };
}
