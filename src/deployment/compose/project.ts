import { basename, delimiter, dirname, resolve } from 'node:path';
import { UsageError } from '../../internal.js';
import { findUpward, readStdin, STDIN } from '../../project/index.js';
import type { Deployment } from '../container.js';
import { layerOf } from '../env-value.js';
import { Findings, refusal } from '../findings.js';
import { nodeAt } from '../yaml/nodes.js';
import { isReadable, pathFrom, ProjectFiles } from './project-files.js';
import { ProjectLoader } from './project-loader.js';
import { ProjectScope } from './project-scope.js';
import { resolveServiceEnv, warnOfMissingEnvFiles } from './service-env.js';

export interface ComposeOptions {
  readonly file?: readonly string[];
  readonly envFile?: readonly string[];
  readonly profile?: readonly string[];
  readonly projectDirectory?: string;
  readonly projectName?: string;
}

const MAIN_FILES = ['compose.yaml', 'compose.yml', 'docker-compose.yml', 'docker-compose.yaml'];
const OVERRIDE_FILES = ['compose', 'docker-compose'].flatMap((name) => [
  `${name}.override.yml`,
  `${name}.override.yaml`,
]);

function splitList(text = ''): string[] {
  return text.split(',').map((item) => item.trim());
}

function findFiles(scope: ProjectScope, start: string): string[] {
  const named = scope.lookUp('COMPOSE_FILE')?.text?.split(scope.lookUp('COMPOSE_PATH_SEPARATOR')?.text || delimiter);
  if (named?.includes('')) throw new UsageError('COMPOSE_FILE is empty or has an empty part, which Compose refuses.');
  if (named) return named;
  const main = findUpward(MAIN_FILES, resolve(start));
  if (main === undefined) throw new UsageError('No compose.yaml is in this folder or above it. Name one with -f.');
  const override = OVERRIDE_FILES.map((name) => pathFrom(dirname(main), name)).find(isReadable);
  return override === undefined ? [main] : [main, override];
}

function withProjectName(
  scope: ProjectScope,
  given: string | undefined,
  paths: readonly string[],
  folder: string,
): ProjectScope {
  const names = paths.flatMap((path) => scope.files.documentsOf(path)).flatMap((root) => nodeAt(root, 'name') ?? []);
  const chosen = given || scope.lookUp('COMPOSE_PROJECT_NAME')?.text;
  const written = names.findLast(({ text }) => text);
  const name = chosen || (scope.textAt(written) ?? basename(resolve(folder)));
  const text = name.toLowerCase().replace(/^[^a-z\d]+|[^\w-]/g, '');
  if (chosen && chosen !== text) {
    throw new UsageError('Compose refuses a project name that has more than a-z, 0-9, - and _, or starts with - or _.');
  }
  if (written && text === '')
    scope.files.findings.add(refusal(written, 'leaves the project no name, which Compose refuses'));
  return new ProjectScope(scope.files, [...scope.layers, layerOf({ COMPOSE_PROJECT_NAME: text })]);
}

function disablesEnvFile(): boolean {
  const text = process.env.COMPOSE_DISABLE_ENV_FILE ?? 'false';
  if (/^(?:[01tTfF]|[Tt]rue|TRUE|[Ff]alse|FALSE)$/.test(text)) return /^[1t]/i.test(text);
  throw new UsageError('COMPOSE_DISABLE_ENV_FILE is not true or false, which Compose refuses.');
}

/** Finds the files and the project's variables as `docker compose` does, and gives its services. */
export async function readCompose(options: ComposeOptions): Promise<Deployment> {
  const findings = new Findings();
  const usage = 'With -f -, a Compose file must be piped in.';
  const stdin = options.file?.includes('-') ? await readStdin(usage, (issue) => findings.add(issue)) : undefined;
  // Compose sets PWD if the shell has not, as on Windows and under sudo.
  const shellVariables = layerOf({ PWD: process.cwd(), ...process.env });
  const shell = new ProjectScope(new ProjectFiles(findings, stdin), [shellVariables]);
  const envFiles = options.envFile ?? splitList(process.env.COMPOSE_ENV_FILES).filter(Boolean);
  const skipsDefault = envFiles.length === 0 && disablesEnvFile();
  const withEnvFiles = (scope: ProjectScope, folder: string): ProjectScope =>
    skipsDefault ? scope : scope.withEnvFiles(envFiles, folder);

  // The working folder's .env may name the files, so it is read before they are known.
  const start = options.projectDirectory ?? dirname(options.file?.[0] ?? '.');
  const startScope = withEnvFiles(shell, start);
  const paths = (options.file ?? findFiles(startScope, start)).map((path) =>
    path === '-' ? STDIN : pathFrom('', path),
  );
  const folder = options.projectDirectory ?? dirname(paths[0]!);
  const folderScope =
    envFiles.length > 0 || resolve(folder) === resolve(start) ? startScope : withEnvFiles(startScope, folder);
  const scope = withProjectName(folderScope, options.projectName, paths, folder);

  const services = new ProjectLoader(scope, folder).load(paths);
  // With none named, the profile with an empty name is on, as in Compose.
  const enabled = options.profile ?? splitList(scope.lookUp('COMPOSE_PROFILES')?.text);
  const isEnabled = (profile: string): boolean => enabled.includes(profile) || enabled.includes('*');
  const containers = [...services].map(([name, service]) => ({
    name,
    place: service.place,
    image: service.image,
    isDisabled: service.lists.profiles.length > 0 && !service.lists.profiles.some(isEnabled),
    resolveEnv: () => resolveServiceEnv(service, services, scope),
  }));
  const enabledServices = containers.flatMap(({ name, isDisabled }) => (isDisabled ? [] : services.get(name)!));
  warnOfMissingEnvFiles(enabledServices, findings);
  return { containers, findings: findings.toArray(), projectVariable: scope.lookUp };
}
