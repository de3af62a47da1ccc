import { existsSync } from 'node:fs';
import { toPrefix } from '../../../support/names.js';
import { Notes, warning } from '../notes.js';
import { type Container, isAtOrBelow, type Layer } from '../target.js';
import type { Lookup, Value } from '../values.js';
import { requireFile } from './files.js';
import type { Scope } from './scope.js';
import { SECRETS_FOLDER, type Service } from './service.js';

function inherit(name: string, value: Value, scope: Scope): Value {
  if (value.text !== undefined || value.unknown !== undefined) return value;
  const hint = 'With no value here, it comes from the shell or .env, and neither sets it';
  return { ...value, ...(scope.lookUp(name) ?? { hint }) };
}

/** What Compose sets by itself, for `models` and for a dependency that a provider runs. */
function injected({ lists, extendsRemote }: Service, services: ReadonlyMap<string, Service>): Lookup {
  const providers = lists.depends_on.filter((name) => services.get(name)?.isProvider);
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

export function containerOf(service: Service, services: ReadonlyMap<string, Service>, scope: Scope): Container {
  const own = [...(service.environment?.values ?? [])];
  const environment = new Map(own.map(([name, value]) => [name, inherit(name, value, scope)]));
  const envFiles = [...service.envFiles.values()].filter(({ file, required }) => required || existsSync(file));
  envFiles.forEach(({ file, place }) => requireFile(file, place));

  const notes = new Notes();
  const layers = [...scope.files.envFiles.layersOf(envFiles, scope.lookUp, notes, environment), environment];
  const { secrets, configs, volumes, volumes_from: borrowed } = service.lists;
  const mounted = [...secrets, ...configs, ...volumes, ...borrowed];
  const mounts = (path: string): boolean => mounted.some((mount) => isAtOrBelow(path, mount));
  noteUnmounted(environment, mounts, notes);
  return { layers, fallback: injected(service, services), notes: notes.toArray(), mounts };
}
