// The three checks. Each reads its files, works out the variables, loads env.config, and checks one against the other.
import { type Issue, type Schema, SourceError } from '../index.js';
import {
  ciphertextFormat,
  createIssue,
  didYouMean,
  type FilePlace,
  findPlaceholder,
  type Groups,
  host,
  quote,
  readEnvFileEntries,
  splitGroups,
  UsageError,
  withHints,
} from '../internal.js';
import {
  checkGroups,
  type ConfigFlag,
  type EnvironmentFlags,
  loadOptionsOf,
  readStdinVariables,
} from '../project/index.js';
import { EnvChecker, type EnvReport } from './check-env.js';
import { type ComposeOptions, readCompose } from './compose/project.js';
import { withAssumed } from './container-source.js';
import { type Container, type ContainerEnv, type Deployment, valueIn } from './container.js';
import { type Dialect, EnvFileReader } from './env-files/reader.js';
import { splitAssignment } from './env-files/syntax.js';
import { CaseInsensitiveLayer, type EnvValue, ExpansionBudget, type Layer, layerOf, lookUpIn } from './env-value.js';
import { type Finding, Findings, warning } from './findings.js';
import { readKubernetes } from './kubernetes/workloads.js';
import { loadConfigIn } from './load-config.js';
import type { SchemaNames } from './schema-names.js';
import { selectContainers, type Selection, type SelectionError } from './select-containers.js';

export interface DeploymentOptions extends ConfigFlag {
  readonly groups?: string;
  /** What the image sets, each as `NAME` or `NAME=text`. */
  readonly assume?: readonly string[];
  /** The .env files that are built into the image and that the app reads, weakest first. */
  readonly assumeFile?: readonly string[];
}

export interface ContainerReport extends EnvReport {
  readonly name: string;
  readonly place: FilePlace;
}

/** A report for each selected container. If the selection is wrong, it has the reason and what there is to select. */
export type DeploymentReport = { readonly reports: readonly ContainerReport[] } | SelectionError;

interface EnvFilesReport extends EnvReport {
  readonly schema: Schema;
  readonly groups: Groups | undefined;
  /** The schema's variables that the environment sets, and no file does. */
  readonly inherited: readonly string[];
}

/** `production`, and the groups that the app would choose by itself. A schema need not have them. */
export function productionGroups(schema: Schema, inEnvironment?: string): string[] {
  const wanted = ['production', ...splitGroups(loadOptionsOf(schema).groups ?? inEnvironment, schema.groups)];
  return schema.groups.filter((group) => wanted.includes(group));
}

/** A misspelt `ENVISH_GROUPS` stops the app, whichever groups are checked here. */
function misspeltGroups(schema: Schema, { text, place }: EnvValue = {}): Finding[] {
  if (!text || loadOptionsOf(schema).groups !== undefined) return [];
  const unknown = splitGroups(text, schema.groups).filter((group) => !schema.groups.includes(group));
  const hint = unknown.map((group) => didYouMean(group, schema.groups).trim()).find(Boolean);
  // The text is left out, since it may come from a Secret.
  const problem = 'names a group that the schema lacks';
  return hint ? [{ code: 'invalid', variable: 'ENVISH_GROUPS', problem, hint, ...place }] : [];
}

/** env.config loads once, with the first container's variables. This warns if another container's differ. */
function staleReadWarnings(
  names: readonly string[],
  first: ContainerEnv,
  env: ContainerEnv,
  place: FilePlace,
): Finding[] {
  const variable = names.find((name) => valueIn(env, name)?.text !== valueIn(first, name)?.text);
  const problem = 'is read as the config loads, and was read from another target';
  return variable ? [{ ...warning(place, problem, 'Check this one by itself'), variable }] : [];
}

function assumedLayer({ assume = [], assumeFile = [] }: DeploymentOptions, findings: Findings): Layer {
  const assumed = new Map<string, EnvValue>();
  for (const [name, { text, place, isLiteral }] of readEnvFileEntries(assumeFile, (issue) => findings.add(issue))) {
    if (ciphertextFormat(text)) assumed.set(name, { unknown: `it is encrypted in ${place.file}` });
    else if (!isLiteral && findPlaceholder(text))
      assumed.set(name, { unknown: 'the app may expand the variables in it' });
    else assumed.set(name, { text, place });
  }
  for (const given of assume) {
    const [name, text] = splitAssignment(given);
    if (!/^\S+$/.test(name)) throw new UsageError('--assume takes NAME or NAME=text.');
    const unknown = '--assume says that the image sets it';
    assumed.set(name, text === undefined ? { unknown } : { text, isAssumed: true });
  }
  return assumed;
}

/** The only container in the files is checked without being named, but it may be a database that the app uses. */
function mayNotBeTheApp(env: ContainerEnv, names: SchemaNames, { image, place }: Container, noun: string): Issue[] {
  const isSet = (name: string): boolean => {
    const value = valueIn(env, name) ?? env.buildArgs?.get(name);
    // A database gets the links of its own Service, such as REDIS_PORT.
    return value ? !value.isServiceLink : names.misspellingOf(name, env.layers) !== undefined;
  };
  if (names.declared.size === 0 || [...names.declared.keys()].some(isSet)) return [];
  const problem = `This ${noun} sets none of the schema's variables, so it may not be the app`;
  return [createIssue(warning(place, problem, image !== undefined && `Its image is ${quote(image)}`))];
}

/** Warns of missing variables that the project's .env sets. The service may lack an `env_file`, or its image may have the file. */
function setOnlyInProjectEnv(issues: readonly Issue[], env: ContainerEnv, { projectVariable }: Deployment): Issue[] {
  const setInFile = issues.flatMap(({ code, variable = '' }) => {
    const value = code === 'missing' && !valueIn(env, variable) ? projectVariable?.(variable) : undefined;
    return value?.text && value.place ? { variable, file: value.place.file } : [];
  });
  if (!setInFile[0]) return [];
  const { variable, file } = setInFile[0];
  const others = setInFile.length > 1 ? ` and ${setInFile.length - 1} more of the missing variables` : '';
  const problem = `The file sets ${variable}${others}, but Compose does not pass the file to the container`;
  const hints = [
    "If the container should get it, list it in the service's env_file",
    `If the image has the file and the app reads it, pass --assume-file ${file}`,
  ];
  return [createIssue(warning({ file }, problem, hints))];
}

function unreadableFileReport(error: unknown): EnvReport {
  if (!(error instanceof SourceError)) throw error;
  return { issues: error.issues, warnings: [], unknown: new Map(), checked: 0 };
}

async function checkDeployment(
  reading: Promise<Deployment>,
  selection: Selection,
  options: DeploymentOptions,
): Promise<DeploymentReport> {
  const shared = new Findings();
  const deployment = await reading
    .then((read) => ({ ...read, assumed: assumedLayer(options, shared) }))
    .catch(unreadableFileReport);
  if ('issues' in deployment) {
    // No container is known, so the report is named after the file.
    const { file = '', line } = deployment.issues[0] ?? {};
    return { reports: [{ ...deployment, name: file, place: { file, line } }] };
  }
  const selected = selectContainers(deployment.containers, selection);
  if ('error' in selected) return selected;

  shared.addAll(deployment.findings);
  const isLone = deployment.containers.filter(({ isDisabled }) => !isDisabled).length === 1;
  const isNamed = selection.names.length + selection.images.length > 0;
  let first: { env: ContainerEnv; checker: EnvChecker } | undefined;
  const checkContainer = async (container: Container): Promise<EnvReport> => {
    const [own, place] = [container.resolveEnv(), container.place];
    const env = withAssumed(own, deployment.assumed);
    first ??= { env, checker: new EnvChecker(await loadConfigIn(env, options)) };
    const { schema, readAtLoad } = first.checker.config;
    const chosen = valueIn(env, 'ENVISH_GROUPS');
    const groups = options.groups ?? productionGroups(schema, chosen?.text);
    const stale = staleReadWarnings(readAtLoad, first.env, env, place);
    const findings = [...shared.toArray(), ...stale, ...misspeltGroups(schema, chosen)];
    const report = first.checker.check(env, { groups, findings, place, isBuilt: true });
    const mayBeWrongChoice = isLone && (!isNamed || report.issues.length > 0);
    const warnings = [
      ...(mayBeWrongChoice ? mayNotBeTheApp(own, first.checker.names, container, selection.noun) : []),
      ...setOnlyInProjectEnv(report.issues, env, deployment),
      ...report.warnings,
    ];
    return { ...report, warnings };
  };
  const withTemplate = (issue: Issue): Issue => {
    const template = deployment.templateOf?.(issue);
    return withHints(issue, template && `It was rendered from ${template}`);
  };
  const reports: ContainerReport[] = [];
  for (const container of selected) {
    const report = await checkContainer(container).catch(unreadableFileReport);
    const [issues, warnings] = [report.issues.map(withTemplate), report.warnings.map(withTemplate)];
    reports.push({ ...report, name: container.name, place: container.place, issues, warnings });
  }
  return { reports };
}

/** Checks the variables that the selected services of a Compose project would get. */
export function checkCompose(
  selection: Selection,
  options: DeploymentOptions & ComposeOptions,
): Promise<DeploymentReport> {
  return checkDeployment(readCompose(options), selection, options);
}

/** Checks the variables that the selected containers in Kubernetes manifests would get. */
export function checkKubernetes(
  paths: readonly string[],
  selection: Selection,
  options: DeploymentOptions,
): Promise<DeploymentReport> {
  return checkDeployment(readKubernetes(paths), selection, options);
}

/** Checks env files as a tool reads them. As with each of those tools, a file's value beats the environment's. */
export async function checkEnvFiles(dialect: Dialect, options: EnvironmentFlags): Promise<EnvFilesReport> {
  const files = options.envFile?.map((file) => ({ file, dialect })) ?? [];
  const findings = new Findings();
  const piped = options.stdin ? await readStdinVariables((issue) => findings.add(issue)) : undefined;
  const given = layerOf(piped ?? process.env);
  const shell = !piped && host.namesIgnoreCase ? new CaseInsensitiveLayer(given) : given;
  const layers = new EnvFileReader(new ExpansionBudget()).layersOf(files, (name) => shell.get(name), findings);
  const env = { layers: [shell, ...layers], findings: findings.toArray() };

  const config = await loadConfigIn(env, options);
  const { schema } = config;
  const inEnvironment = valueIn(env, 'ENVISH_GROUPS')?.text;
  const groups = options.groups ?? loadOptionsOf(schema).groups;
  if (groups === undefined) checkGroups(schema, inEnvironment);
  const inherited = schema.variables
    .map(({ variable }) => variable)
    .filter((name) => shell.has(name) && !lookUpIn(layers, name));
  return { ...new EnvChecker(config).check(env, { groups }), schema, groups: groups ?? inEnvironment, inherited };
}
