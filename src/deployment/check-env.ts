// Checks one container's variables against the schema, and adds what only the deployment's files can tell.
import { posix } from 'node:path';
import type { Issue } from '../index.js';
import {
  createIssue,
  envFromSource,
  type FilePlace,
  type Groups,
  type InspectedVariable,
  quote,
  withHints,
} from '../internal.js';
import { inspectSchema, loadOptionsOf } from '../project/index.js';
import { sourceOf, withSecretFiles } from './container-source.js';
import { type ContainerEnv, valueIn } from './container.js';
import { lookUpIn } from './env-value.js';
import { type Finding, isWarning, warning } from './findings.js';
import type { LoadedConfig } from './load-config.js';
import { SchemaNames } from './schema-names.js';

export interface EnvReport {
  readonly issues: readonly Issue[];
  readonly warnings: readonly Issue[];
  /** The variables that could not be checked, each with the reason. */
  readonly unknown: ReadonlyMap<string, string>;
  readonly checked: number;
}

interface EnvCheckOptions {
  readonly groups: Groups | undefined;
  /** The findings about the whole deployment. */
  readonly findings?: readonly Finding[];
  /** The container's definition, which is where a missing variable should be added. */
  readonly place?: FilePlace;
}

function issueOf(finding: Finding): Issue {
  const { variable = '', ...facts } = { ...finding, revealing: undefined, isFinalNewline: undefined };
  // Any other name may be a secret whose = is missing.
  if (/^[\w.-]+$/.test(variable)) return createIssue({ ...facts, variable });
  // A finding may be a whole issue already, as when a file is not UTF-8.
  return createIssue('message' in facts ? facts : { ...facts, problem: `This line ${facts.problem}` });
}

/** The findings on the values that win, each under its variable's name, and then the other findings. */
function platformFindings(env: ContainerEnv, names: SchemaNames, shared: readonly Finding[]): Finding[] {
  const withFindings = env.layers.flatMap((layer) => names.summarize(layer).withFindings);
  const others = new Set([...env.findings, ...shared]);
  const named = [...new Set([...names.declared.keys(), ...withFindings])].flatMap((variable) => {
    const value = lookUpIn(env.layers, variable) ?? {};
    return (value.findings ?? []).map((finding) => {
      others.delete(finding);
      if (value.nameMayBeSecret && !names.declared.has(variable)) return finding;
      return { ...finding, ...(finding.revealing && names.mayShow(variable, value) && finding.revealing), variable };
    });
  });
  return [...named, ...others];
}

/** The schema asks whether a variable is unknown before it reads it. Code in env.config does not, and finds it unset. */
function unknownReadWarnings(env: ContainerEnv, namesRead: readonly string[]): Finding[] {
  return [...new Set(namesRead)].flatMap((variable) => {
    const { unknown, place, isRefused } = valueIn(env, variable) ?? {};
    if (!unknown || !place || isRefused || variable.endsWith('_FILE')) return [];
    const problem = 'is unknown, so what the schema decides by it was decided as if it were unset';
    return { ...warning(place, problem), variable };
  });
}

/** Warns of a variable that passes by luck: it is a Service's link taken as text, or a weaker value hides its misspelling. */
function passedByLuck(env: ContainerEnv, names: SchemaNames, { name, state }: InspectedVariable): Finding[] {
  const value = valueIn(env, name);
  if (state === 'failed') return [];
  if (value?.isServiceLink && value.place) {
    const problem = `${value.text === undefined ? 'may be' : 'is'} a link to a Service, of the form tcp://address:port`;
    return [{ ...warning(value.place, problem, value.hint), variable: name }];
  }
  const variable =
    state === 'set' || value?.place
      ? names.misspeltOverrideOf(name, env.layers)
      : names.misspellingOf(name, env.layers);
  const place = variable === undefined ? undefined : valueIn(env, variable)?.place;
  if (!place) return [];
  return [{ ...warning(place, 'is set, but the schema does not read it', `Did you mean ${quote(name)}?`), variable }];
}

function whyUnknown(env: ContainerEnv, name: string): [name: string, reason: string][] {
  const [value, file] = [valueIn(env, name), valueIn(env, `${name}_FILE`)];
  if (file?.text) return [[name, `${name}_FILE names a file in the container`]];
  const { unknown, isRefused } = (value?.unknown === undefined ? file : value) ?? {};
  return isRefused ? [] : [[name, unknown ?? 'it depends on something that is not in the files']];
}

/** Adds to one of the schema's issues why the variable is as it is, and which line to mend. */
function locateIssue(issue: Issue, env: ContainerEnv, names: SchemaNames, container: FilePlace | undefined): Issue {
  const { variable = '', hint } = issue;
  const value = valueIn(env, variable);
  if (value?.isAssumed) return withHints(issue, 'It came from --assume');
  const misspelt = names.misspellingOf(variable, env.layers);
  const place = issue.file === undefined && ((misspelt && valueIn(env, misspelt)?.place) || container);
  const ours =
    container && hint?.replace('Set it in the environment', 'Set it here. If the image sets it, pass --assume');
  return createIssue({ ...issue, ...place, hint: value?.hint ?? ours ?? hint });
}

/** Checks any number of containers against one schema. */
export class EnvChecker {
  readonly names: SchemaNames;

  constructor(readonly config: LoadedConfig) {
    this.names = new SchemaNames(config.schema);
  }

  check(given: ContainerEnv, { groups, findings: shared = [], place }: EnvCheckOptions): EnvReport {
    const [{ schema, readAtLoad }, names] = [this.config, this.names];
    // The mounts tell what an absolute `secretsDir` holds, so the schema need not guess. A relative one is the image's.
    const { secretsDir, ...otherDefaults } = loadOptionsOf(schema);
    const isMountable = given.mayHaveFile && typeof secretsDir === 'string' && posix.isAbsolute(secretsDir);
    const env = isMountable ? withSecretFiles(given, secretsDir, names) : given;
    const namesRead = this.config.switchTo(env);
    const schemaWarnings: Issue[] = [];
    const from = envFromSource(sourceOf(env, names, namesRead));
    const { issues, variables } = inspectSchema(
      schema,
      { from, remote: true, groups, onWarning: (each) => schemaWarnings.push(each) },
      isMountable ? otherDefaults : undefined,
    );

    const warned = new Set(schemaWarnings.map(({ variable }) => variable));
    const reported = new Set([...warned, ...issues.map(({ variable }) => variable)]);
    const unknownReads = unknownReadWarnings(env, ['ENVISH_GROUPS', ...readAtLoad, ...namesRead]);
    // If the schema is silent about a string's final newline, its `trim` option says that the newline is harmless.
    const findings = platformFindings(env, names, [...shared, ...unknownReads]).filter(
      ({ isFinalNewline, variable = '' }) => !isFinalNewline || !names.strings.has(variable) || reported.has(variable),
    );
    const withNewline = new Set(findings.filter((each) => each.isFinalNewline).map(({ variable }) => variable));
    const all = [
      ...findings,
      ...variables.flatMap((each) => passedByLuck(env, names, each)).filter(({ variable }) => !warned.has(variable)),
    ].map(issueOf);
    all.push(
      ...schemaWarnings.filter(({ variable = '' }) => !withNewline.has(variable) || !names.strings.has(variable)),
    );
    const distinct = [...new Map(all.map((issue) => [issue.message, issue])).values()];

    const unknown = variables.filter(({ state }) => state === 'unknown');
    return {
      issues: [
        ...distinct.filter((issue) => !isWarning(issue)),
        ...issues.map((issue) => locateIssue(issue, env, names, place)),
      ],
      warnings: distinct.filter(isWarning),
      unknown: new Map(unknown.flatMap(({ name }) => whyUnknown(env, name))),
      checked: variables.length - unknown.length,
    };
  }
}
