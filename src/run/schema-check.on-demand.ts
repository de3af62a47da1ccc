import type { Issue } from '../index.js';
import { candidateOf, type InspectedVariable, Matcher, type Source, sourceOfEnv } from '../internal.js';
import {
  envFilesOf,
  type EnvironmentFlags,
  inspectWithProviders,
  loadOptionsOf,
  openProject,
} from '../project/index.js';

export type Warn = (warning: { readonly message: string }) => void;

export interface SchemaCheck {
  readonly source: Source;
  readonly issues: readonly Issue[];
  readonly declared: readonly InspectedVariable[];
  /** The texts that the child gets for the declared variables, with defaults and what providers gave. */
  readonly checkedTexts: ReadonlyMap<string, string>;
  /** No .env file was read, and variables may be missing for that reason. */
  readonly mayNeedEnvFile: boolean;
}

/** A secret is mounted as a file to keep it out of the environment, so its text is not passed on, even in a default. */
function textsToPassOn(declared: readonly InspectedVariable[], warn: Warn): Map<string, string> {
  const inFiles = declared.filter(({ state }) => state === 'secret file');
  const matcher = new Matcher(inFiles.map(candidateOf));
  const holdsFileText = (text: string): boolean =>
    inFiles.some((each) => text.includes(each.text!)) || matcher.search(text).length > 0;
  const texts = new Map<string, string>();
  for (const { name, state, text, secret } of declared) {
    if (text === undefined || state === 'secret file') continue;
    if (state === 'default' && secret && holdsFileText(text)) {
      warn({ message: `${name} is not passed on, since its default holds the text of a secret file.` });
    } else {
      texts.set(name, text);
    }
  }
  return texts;
}

export async function checkWithSchema(flags: EnvironmentFlags, warn: Warn): Promise<SchemaCheck> {
  const [schema, options] = await openProject(flags, warn);
  const { issues, variables: declared } = await inspectWithProviders(schema, options, flags);
  const readsFiles = Boolean(envFilesOf(flags) ?? loadOptionsOf(schema).envFiles);
  return {
    source: sourceOfEnv(options.from!)!(),
    issues,
    declared,
    checkedTexts: textsToPassOn(issues.length === 0 ? declared : [], warn),
    mayNeedEnvFile: !readsFiles && issues.some(({ code }) => code === 'missing'),
  };
}
