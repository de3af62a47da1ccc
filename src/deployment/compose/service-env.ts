import { existsSync } from 'node:fs';
import { quote } from '../../internal.js';
import { type ContainerEnv, isAtOrBelow, setByCommand } from '../container.js';
import type { EnvFile } from '../env-files/reader.js';
import type { Layer, Lookup } from '../env-value.js';
import { failAt, Findings, warning } from '../findings.js';
import { oneOrMore } from '../yaml/nodes.js';
import { resolveBuild } from './build.js';
import { withInherited, withoutExtensions } from './environment.js';
import { isAbsent, requireFile } from './project-files.js';
import type { ProjectScope } from './project-scope.js';
import { SECRETS_FOLDER, type Service, variablePrefix } from './service.js';

/** What Compose sets by itself, for `models` and for a dependency that a provider runs. */
function variablesSetByCompose({ lists, extendsRemote }: Service, services: ReadonlyMap<string, Service>): Lookup {
  const providers = lists.depends_on.filter((name) => services.get(name)?.keys.has('provider'));
  const prefixes = providers.map((name) => `${variablePrefix(name)}_`);
  return (name) => {
    if (lists.models.includes(name)) return { unknown: 'Compose sets it for a model' };
    if (prefixes.some((prefix) => name.startsWith(prefix))) return { unknown: 'a provider may set it' };
    return extendsRemote ? { unknown: 'the service extends a file from another machine' } : undefined;
  };
}

/** Warns of a `NAME_FILE` that points at a secret which the service was not given. */
function warnOfUnmountedSecrets(environment: Layer, mayHaveFile: (path: string) => boolean, findings: Findings): void {
  for (const [variable, { text = '', place }] of environment) {
    if (!place || !variable.endsWith('_FILE') || !isAtOrBelow(text, SECRETS_FOLDER) || mayHaveFile(text)) continue;
    const problem = `names a file in ${SECRETS_FOLDER} that the service does not mount`;
    findings.add({ ...warning(place, problem, "List the secret under the service's secrets"), variable });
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

/** This is only a warning, since the machine that checks one service may not have the secret files of the others. */
export function warnOfMissingEnvFiles(services: readonly Service[], findings: Findings): void {
  const required = services.flatMap(({ envFiles }) => [...envFiles.values()].filter((each) => each.required));
  for (const [file, place] of new Map(required.map(({ file, place }) => [file, place]))) {
    if (existsSync(file)) continue;
    findings.add(warning(place, `names ${quote(file)}, which does not exist, so Compose refuses the whole project`));
  }
}

export function resolveServiceEnv(
  service: Service,
  services: ReadonlyMap<string, Service>,
  scope: ProjectScope,
): ContainerEnv {
  const own = service.environment && withoutExtensions(withInherited(service.environment, scope.lookUp));
  const environment = new Map(own?.entries);
  const findings = new Findings();
  const envFiles = scope.files.envFiles.layersOf(envFilesOf(service), scope.lookUp, findings, environment);
  const { image, buildArgs } = service.build ? resolveBuild(service.build, scope.files, findings) : {};
  const layers = [...(image ? [image.env] : []), ...envFiles, environment];
  const { secrets, configs, volumes, volumes_from: borrowed } = service.lists;
  const mounted = [...secrets, ...configs, ...volumes, ...borrowed];
  const mayHaveFile = (path: string): boolean => mounted.some((mount) => isAtOrBelow(path, mount));
  warnOfUnmountedSecrets(environment, mayHaveFile, findings);
  const command = ['entrypoint', 'command'].flatMap((key) => oneOrMore(service.keys.get(key))).map(({ text }) => text);
  const inCommand = setByCommand([...command, ...(image?.command ?? [])]);
  const byCompose = variablesSetByCompose(service, services);
  const fallback: Lookup = (name) => byCompose(name) ?? inCommand(name);
  return { layers, buildArgs, fallback, findings: findings.toArray(), mayHaveFile };
}
