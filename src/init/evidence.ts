import type { ExampleEntry, VariableUsage } from '../extract/index.js';

/** All that the code and the .env files show about one variable. */
export interface Evidence {
  readonly name: string;
  /** `undefined` if the code does not read it. */
  readonly usage?: VariableUsage;
  /** Its entry in each example file. */
  readonly examples: readonly (ExampleEntry | undefined)[];
  /** Its entry in the developer's own .env file, which may hold a real secret. */
  readonly local?: ExampleEntry;
  /** Its entry in each file such as .env.production. */
  readonly inModeFiles: readonly (ExampleEntry | undefined)[];
  /** Whether .env or a mode's file sets anything. */
  readonly hasOwnFiles: boolean;
  /** Whether a file sets NAME_FILE. */
  readonly hasSecretFile: boolean;
  readonly isPublic: boolean;
  /** Whether the code or a script in package.json gives it a value. */
  readonly isSetByApp: boolean;
  /** Whether Node or one of the app's dependencies is known to read it. */
  readonly isReadByLibrary: boolean;
}

export function exampleComment({ examples }: Evidence): string | undefined {
  return examples.find((entry) => entry?.comment)?.comment;
}

/** The entries that are not commented out. */
export function activeEntries({ examples, local, inModeFiles }: Evidence): ExampleEntry[] {
  return [...examples, local, ...inModeFiles].flatMap((entry) => (entry && !entry.isCommentedOut ? [entry] : []));
}

/** The texts that `check` would find in the files, and that the schema must therefore accept. */
export function textsSet(evidence: Evidence): string[] {
  return activeEntries(evidence).flatMap(({ text }) => (text.trim() ? [text] : []));
}

/** Every text that the files or the code give for a variable, commented out or not. */
export function textsSeen({ usage, examples, local, inModeFiles }: Evidence): string[] {
  const texts = [...[local, ...examples, ...inModeFiles].map((entry) => entry?.text), ...(usage?.fallbacks ?? [])];
  return texts.filter((text): text is string => Boolean(text?.trim()));
}
