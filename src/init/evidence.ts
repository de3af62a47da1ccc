import type { InferredSpec, ExampleEntry, ExampleEntries } from '../extract/index.js';

/** All that is known of one variable. */
export interface Evidence {
  readonly name: string;
  readonly inferred: InferredSpec;
  readonly isInCode: boolean;
  /** What each example file says of it. */
  readonly examples: readonly (ExampleEntry | undefined)[];
  /** The developer's own .env file, which may hold real secrets. */
  readonly local: ExampleEntries;
  /** Whether a file sets NAME_FILE. */
  readonly hasFile: boolean;
  /** Whether the example leaves so much blank that a blank is its way to say optional. */
  readonly hasManyBlanks: boolean;
}

/** Set by a shell, a package manager or a platform, and so not by whoever deploys the app. */
const FROM_PLATFORM = /^(?:NODE_(?:ENV|OPTIONS)|CI|TZ|PWD|HOME|PATH|USER|NEXT_RUNTIME|VERCEL(?:_ENV|_URL)?|npm_\w+)$/;

export function commentIn({ examples }: Evidence): string | undefined {
  return examples.find((sample) => sample?.comment)?.comment;
}

/** The texts that `check` would find in the files, and that the schema must therefore accept. */
export function textsSet({ name, examples, local }: Evidence): string[] {
  return [...examples, local.get(name)].flatMap((sample) =>
    sample && !sample.isCommentedOut && sample.text.trim() ? [sample.text] : [],
  );
}

/** Whether a variable with no default must be set. Where the code does not say, the files do. */
export function isRequired(evidence: Evidence): boolean {
  const { name, inferred, examples, local, hasFile } = evidence;
  if (FROM_PLATFORM.test(name) || hasFile) return false;
  if (inferred.requirement === 'required') return true;
  const said = /^\W*(optional|required)\b(?! (?:if|for|when|only|to|in|unless)\b)|[([](optional|required)[)\]]/i.exec(
    commentIn(evidence) ?? '',
  );
  const word = (said?.[1] ?? said?.[2])?.toLowerCase();
  if (word === 'optional' || inferred.requirement === 'optional') return false;
  const samples = examples.length === 0 && local.size > 0 ? [local.get(name)] : examples;
  // An example that leaves a variable out, or blank with no word on it, shows that the app runs without it.
  const isCountedOn = word === 'required' || (inferred.requirement !== undefined && !evidence.hasManyBlanks);
  return samples.every((sample) => sample && !sample.isCommentedOut && (sample.text.trim() !== '' || isCountedOn));
}
