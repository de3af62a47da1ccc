// Checks one container's variables against the schema, and adds what only the deployment's files can tell.
import { posix } from 'node:path';
import type { Issue } from '../index.js';
import {
  createIssue,
  envFromSource,
  type FilePlace,
  type Groups,
  type InspectedVariable,
  type Inspection,
  locationOf,
  quote,
  withHints,
} from '../internal.js';
import { inspectSchema, loadOptionsOf } from '../project/index.js';
import { FIXED_BY_BUILD, sourceOf, withPublicVariables, withSecretFiles } from './container-source.js';
import { type ContainerEnv, locateOverridden, valueIn } from './container.js';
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
  /** The container runs an image, whose build has fixed the public variables. */
  readonly isBuilt?: boolean;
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

/** To the user's own code in env.config, such as a `keyAlias`, an unknown variable looks unset. This warns of such reads. */
function unknownReadWarnings(env: ContainerEnv, namesRead: readonly string[]): Finding[] {
  return [...new Set(namesRead)].flatMap((variable) => {
    const { unknown, place, isRefused } = valueIn(env, variable) ?? {};
    if (!unknown || !place || isRefused || variable.endsWith('_FILE')) return [];
    const problem = 'is unknown, so what the schema decides by it was decided as if it were unset';
    return { ...warning(place, problem), variable };
  });
}

/**
 * Warns of the mistakes that the schema cannot see: a bare name that unsets a weaker value, a Service's link that
 * passes as text, and a misspelt name that a default or a weaker value hides.
 */
function hiddenMistakeWarnings(env: ContainerEnv, names: SchemaNames, { name, state }: InspectedVariable): Finding[] {
  const value = valueIn(env, name);
  const isBareName = value?.place && (value.text ?? value.unknown) === undefined;
  // A bare name is also how Compose unsets an optional variable on purpose.
  const hidden = isBareName && (state === 'default' || state === 'failed') && locateOverridden(env, name);
  if (hidden) {
    const problem = `is listed with no value, which unsets the one from ${locationOf(hidden)}`;
    return [{ ...warning(value.place, problem, 'Give it a value, or take it out'), variable: name }];
  }
  if (state === 'failed') return [];
  // Only the links of the form tcp://address:port have a hint. The others, such as REDIS_SERVICE_PORT, are used on purpose.
  if (value?.isServiceLink && value.place && value.hint) {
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

/** Why each variable that a provider was not asked for is unknown. */
export function providerReasons({
  variables,
  explain,
}: Pick<Inspection, 'variables' | 'explain'>): Map<string, string> {
  const unknown = new Set(variables.filter(({ state }) => state === 'unknown').map(({ name }) => name));
  const rows = unknown.size > 0 ? explain().filter(({ variable, provider }) => provider && unknown.has(variable)) : [];
  return new Map(rows.map(({ variable, provider }) => [variable, `the provider ${quote(provider!)} was not asked`]));
}

/** The reason to print for an unknown variable. A value that the platform refuses gets none, as it is a problem already. */
function whyUnknown(env: ContainerEnv, name: string, providerReason: string | undefined): string | undefined {
  const [value, file] = [valueIn(env, name), valueIn(env, `${name}_FILE`)];
  if (file?.text) return `${name}_FILE names a file in the container`;
  const { unknown, isRefused } = (value?.unknown === undefined ? file : value) ?? {};
  return isRefused ? undefined : (unknown ?? providerReason ?? 'it depends on something that is not in the files');
}

/** Adds the platform's hint to one of the schema's issues, and the line to fix if the issue has none. */
function locateIssue(issue: Issue, env: ContainerEnv, names: SchemaNames, container: FilePlace | undefined): Issue {
  const { variable = '', hint } = issue;
  const value = valueIn(env, variable);
  if (value?.isAssumed) return withHints(issue, 'It came from --assume');
  const misspelt = names.misspellingOf(variable, env.layers);
  const place = issue.file === undefined && ((misspelt && valueIn(env, misspelt)?.place) || container);
  return createIssue({ ...issue, ...place, hint: value?.hint ?? hint });
}

/** Joins the findings with the schema's warnings, so that nothing is said twice. */
function combine(
  findings: readonly Finding[],
  schema: Pick<EnvReport, 'issues' | 'warnings'>,
  names: SchemaNames,
): Issue[] {
  const reported = new Set([...schema.warnings, ...schema.issues].map(({ variable }) => variable));
  const isStringNewline = ({ isFinalNewline, variable = '' }: Finding): boolean =>
    isFinalNewline === true && names.strings.has(variable);
  // If the schema is silent about a string's final newline, its `trim` option says that the newline is harmless.
  const kept = findings.filter((finding) => !isStringNewline(finding) || reported.has(finding.variable));
  const withNewline = new Set(kept.filter(isStringNewline).map(({ variable }) => variable));
  const all = [...kept.map(issueOf), ...schema.warnings.filter(({ variable }) => !withNewline.has(variable))];
  return [...new Map(all.map((issue) => [issue.message, issue])).values()];
}

/** Checks any number of containers against one schema. */
export class EnvChecker {
  readonly names: SchemaNames;

  constructor(readonly config: LoadedConfig) {
    this.names = new SchemaNames(config.schema);
  }

  check(given: ContainerEnv, { groups, findings: shared = [], place, isBuilt }: EnvCheckOptions): EnvReport {
    const [{ schema, readAtLoad }, names] = [this.config, this.names];
    // The container's mounts show which files an absolute `secretsDir` may have. A relative one is inside the image.
    const { secretsDir, ...otherDefaults } = loadOptionsOf(schema);
    const isMountable = given.mayHaveFile && typeof secretsDir === 'string' && posix.isAbsolute(secretsDir);
    const mounted = isMountable ? withSecretFiles(given, secretsDir, names) : given;
    const env = isBuilt ? withPublicVariables(mounted, names) : mounted;

    const namesRead = this.config.switchTo(env);
    const warnings: Issue[] = [];
    const howToSet = place && 'Set it here. If the image sets it, pass --assume';
    const from = envFromSource({ ...sourceOf(env, names, namesRead), howToSet });
    const options = { from, remote: true, groups, onWarning: (each: Issue) => void warnings.push(each) };
    const inspection = inspectSchema(schema, options, isMountable ? otherDefaults : undefined);
    const [{ issues, variables }, byProvider] = [inspection, providerReasons(inspection)];

    const warned = new Set(warnings.map(({ variable }) => variable));
    const unknownReads = unknownReadWarnings(env, ['ENVISH_GROUPS', ...readAtLoad, ...namesRead]);
    const hiddenMistakes = variables
      .flatMap((each) => hiddenMistakeWarnings(env, names, each))
      .filter(({ variable }) => !warned.has(variable));
    const all = combine(
      [...platformFindings(env, names, [...shared, ...unknownReads]), ...hiddenMistakes],
      { issues, warnings },
      names,
    );
    const unknown = variables.flatMap(({ name, state }): [string, string | undefined][] => {
      if (state === 'unknown') return [[name, whyUnknown(env, name, byProvider.get(name))]];
      const isFixedElsewhere = isBuilt && names.public.has(name) && !env.buildArgs?.has(name);
      return isFixedElsewhere && state !== 'failed' ? [[name, FIXED_BY_BUILD]] : [];
    });
    return {
      issues: [
        ...all.filter((each) => !isWarning(each)),
        ...issues.map((each) => locateIssue(each, env, names, place)),
      ],
      warnings: all.filter(isWarning),
      unknown: new Map(unknown.filter((entry): entry is [string, string] => entry[1] !== undefined)),
      checked: variables.length - unknown.length,
    };
  }
}
