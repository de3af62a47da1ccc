import { basename, delimiter, dirname, resolve } from 'node:path';
import { UsageError } from '../../internal.js';
import { findUpward, readStdin, STDIN } from '../../project/index.js';
import { Notes, refusal } from '../notes.js';
import { type Deployment, layerOf } from '../target.js';
import { at } from '../yaml/nodes.js';
import { containerOf, noteMissingFiles } from './container.js';
import { isFile, pathFrom, ProjectFiles } from './files.js';
import { Loader } from './load.js';
import { Scope } from './scope.js';

export interface ComposeFlags {
  readonly file?: readonly string[];
  readonly envFile?: readonly string[];
  readonly profile?: readonly string[];
  readonly projectDirectory?: string;
  readonly projectName?: string;
}

const NAMES = ['compose.yaml', 'compose.yml', 'docker-compose.yml', 'docker-compose.yaml'];
const OVERRIDES = [
  'compose.override.yml',
  'compose.override.yaml',
  'docker-compose.override.yml',
  'docker-compose.override.yaml',
];

function listIn(scope: Scope, name: string): string[] {
  return (scope.lookUp(name)?.text ?? '').split(',').map((item) => item.trim());
}

function findFiles(scope: Scope, start: string): string[] {
  const named = scope.lookUp('COMPOSE_FILE')?.text?.split(scope.lookUp('COMPOSE_PATH_SEPARATOR')?.text || delimiter);
  if (named?.includes('')) throw new UsageError('COMPOSE_FILE is empty or has an empty part, which Compose refuses.');
  if (named) return named;
  const main = findUpward(NAMES, resolve(start));
  if (main === undefined) throw new UsageError('No compose.yaml is in this folder or above it. Name one with -f.');
  return [
    main,
    ...OVERRIDES.map((name) => pathFrom(dirname(main), name))
      .filter(isFile)
      .slice(0, 1),
  ];
}

function withProjectName(scope: Scope, given: string | undefined, paths: readonly string[], folder: string): Scope {
  const names = paths.flatMap((path) => scope.files.documentsOf(path)).flatMap((root) => at(root, 'name') ?? []);
  const chosen = given || scope.lookUp('COMPOSE_PROJECT_NAME')?.text;
  const written = names.findLast(({ text }) => text);
  const name = chosen || (scope.textAt(written) ?? basename(resolve(folder)));
  const text = name.toLowerCase().replace(/^[^a-z\d]+|[^\w-]/g, '');
  if (chosen && chosen !== text) {
    throw new UsageError('Compose refuses a project name that has more than a-z, 0-9, - and _, or starts with - or _.');
  }
  if (written && text === '')
    scope.files.notes.add(refusal(written, 'leaves the project no name, which Compose refuses'));
  return new Scope(scope.files, (wanted) => (wanted === 'COMPOSE_PROJECT_NAME' ? { text } : scope.lookUp(wanted)));
}

function disablesEnvFile(): boolean {
  const text = process.env.COMPOSE_DISABLE_ENV_FILE ?? 'false';
  if (/^(?:[01tTfF]|[Tt]rue|TRUE|[Ff]alse|FALSE)$/.test(text)) return /^[1t]/i.test(text);
  throw new UsageError('COMPOSE_DISABLE_ENV_FILE is not true or false, which Compose refuses.');
}

/** Finds the files and the project's variables as `docker compose` does, and gives its services. */
export async function readCompose(flags: ComposeFlags): Promise<Deployment> {
  const notes = new Notes();
  const usage = 'With -f -, a Compose file must be piped in.';
  const stdin = flags.file?.includes('-') ? await readStdin(usage, (issue) => notes.add(issue)) : undefined;
  const shellVariables = layerOf(process.env);
  const shell = new Scope(new ProjectFiles(notes, stdin), (name) => shellVariables.get(name));
  const envFiles = flags.envFile ?? listIn(shell, 'COMPOSE_ENV_FILES').filter(Boolean);
  const skipsDefault = envFiles.length === 0 && disablesEnvFile();
  const withEnvFiles = (scope: Scope, folder: string): Scope => (skipsDefault ? scope : scope.over(envFiles, folder));

  // The working folder's .env may name the files, so it is read before they are known.
  const start = flags.projectDirectory ?? dirname(flags.file?.[0] ?? '.');
  const early = withEnvFiles(shell, start);
  const paths = (flags.file ?? findFiles(early, start)).map((path) => (path === '-' ? STDIN : pathFrom('', path)));
  const folder = flags.projectDirectory ?? dirname(paths[0]!);
  const late = envFiles.length > 0 || resolve(folder) === resolve(start) ? early : withEnvFiles(early, folder);
  const scope = withProjectName(late, flags.projectName, paths, folder);

  const services = new Loader(scope, folder).load(paths);
  // With none named, the profile with an empty name is on, as in Compose.
  const enabled = flags.profile ?? listIn(scope, 'COMPOSE_PROFILES');
  const isEnabled = (profile: string): boolean => enabled.includes(profile) || enabled.includes('*');
  const targets = [...services].map(([name, service]) => ({
    name,
    place: service.place,
    image: service.image,
    dormant: service.lists.profiles.length > 0 && !service.lists.profiles.some(isEnabled),
    resolve: () => containerOf(service, services, scope),
  }));
  noteMissingFiles(
    targets.flatMap(({ name, dormant }) => (dormant ? [] : services.get(name)!)),
    notes,
  );
  return { targets, notes: notes.toArray() };
}
