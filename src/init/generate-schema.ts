import { type ExampleEntries, type FoundVariable, isPublicName, isSystemVariable } from '../extract/index.js';
import type { Evidence } from './evidence.js';
import { isReadByLibrary, isSetByRuntime, presetFor } from './platforms.js';
import type { ProjectSetup } from './project-setup.js';
import { requirementOf } from './requirement.js';
import { type GeneratedVariable, generateVariable, isSecret } from './spec.js';

export interface ProjectEvidence extends ProjectSetup {
  readonly inCode: readonly FoundVariable[];
  readonly examples: readonly ExampleEntries[];
  /** Examples that other apps share, as at a monorepo's root. They describe variables, but add none. */
  readonly sharedExamples: readonly ExampleEntries[];
  /** The developer's own .env file. */
  readonly local: ExampleEntries;
  /** Files such as .env.production. Their values must stay valid. */
  readonly modeFiles: readonly ExampleEntries[];
}

export interface GeneratedSchema {
  readonly variables: readonly GeneratedVariable[];
  /** The exports of `envish/presets` that it extends. */
  readonly presets: readonly string[];
  readonly publicPrefixes: readonly string[];
  /** Whether it reads `.env`, as the app does. */
  readonly readsEnvFile: boolean;
}

/** An app that has more unchecked variables than this inside functions has optional integrations, and starts without. */
const MAX_REQUIRED_IN_FUNCTIONS = 5;

function collectEvidence(project: ProjectEvidence): Evidence[] {
  const { inCode, examples, sharedExamples, local, modeFiles, publicPrefixes } = project;
  const found = new Map(inCode.filter((each) => !each.isBundlerConstant).map((each) => [each.name, each]));
  const files = [...examples, local];
  const isSet = (name: string): boolean =>
    files.some((file) => file.get(name)?.text && !file.get(name)?.isCommentedOut);
  const names = new Set([...found.keys(), ...files.flatMap((file) => [...file.keys()])]);
  return [...names].sort().map((name) => ({
    name,
    usage: found.get(name)?.usage,
    examples: [...examples, ...sharedExamples].map((file) => file.get(name)),
    local: local.get(name),
    inModeFiles: modeFiles.map((file) => file.get(name)),
    hasOwnFiles: [local, ...modeFiles].some(({ size }) => size > 0),
    hasSecretFile: isSet(`${name}_FILE`),
    isPublic: isPublicName(name) || publicPrefixes.some((prefix) => name.startsWith(prefix)),
    isSetByApp: project.setByScripts.has(name) || found.get(name)?.isAssigned === true,
    isReadByLibrary: isReadByLibrary(name, project.dependencies),
  }));
}

/** A schema of the variables that the code, an example file or .env names, other than the system's own. */
export function generateSchema(project: ProjectEvidence): GeneratedSchema {
  const all = collectEvidence(project).filter(({ name }) => !isSystemVariable(name));
  const presets = new Map(all.map((evidence) => [evidence, presetFor(evidence)]));
  const own = all.filter((evidence) => !presets.get(evidence));
  const requirements = own.map((each) =>
    isSetByRuntime(each.name) ? 'optional' : requirementOf(each, isSecret(each)),
  );
  const hasManyIntegrations =
    requirements.filter((each) => each === 'likely-in-function').length > MAX_REQUIRED_IN_FUNCTIONS;
  const variables = own.map((evidence, index) => {
    const isOptional =
      requirements[index] === 'optional' || (requirements[index] === 'likely-in-function' && hasManyIntegrations);
    return generateVariable(evidence, !isOptional);
  });
  const used = [...new Set(presets.values())].filter((preset) => preset !== undefined);
  return {
    variables,
    presets: used.sort(),
    publicPrefixes: project.publicPrefixes,
    readsEnvFile: project.envLoader === 'plain',
  };
}
