import { candidateOf, type Matcher, MIN_SECRET_LENGTH, REDACTED, UsageError } from '../internal.js';
import { type EnvironmentFlags, inspectSchema, openProject } from '../project/index.js';
import { printWarning } from '../cli/output.js';
import { fileMatcher } from './search-file.js';

/** Its key stands where a URL's user does, but is made to be published. */
const SENTRY_DSN = /^https:\/\/[\da-f]{32}@[^/]+\/\d+$/;

function warnOf(reason: string, variables: readonly { readonly name: string }[]): void {
  const names = variables.map(({ name }) => name).join(', ');
  if (names) printWarning({ message: `Not looked for, since ${reason}: ${names}.` });
}

/** A matcher of the schema's secrets. It warns of those that it cannot look for. */
export async function matcherOfSchema(flags: EnvironmentFlags): Promise<Matcher> {
  const [schema, options] = await openProject(flags, printWarning);
  const survey = inspectSchema(schema, options);
  // What `explain` shows in full is no secret, as a JWT under a public prefix or `secret: false` is not.
  const shown = survey.explain().filter(({ value }) => value !== undefined && !value.includes(REDACTED));
  const plain = new Set(shown.map(({ variable }) => variable));
  const wanted = survey.variables.filter(
    ({ name, text, secret }) => secret || !(plain.has(name) || SENTRY_DSN.test(text ?? '')),
  );
  const matcher = fileMatcher(wanted.map(candidateOf));

  const missed = wanted.filter(({ name }) => !matcher.names.has(name));
  warnOf(
    'unset or unreadable here',
    missed.filter(({ text, secret }) => secret && !text),
  );
  warnOf(
    `shorter than ${MIN_SECRET_LENGTH} characters`,
    missed.filter(({ name }) => matcher.tooShort.has(name)),
  );
  if (matcher.names.size > 0) return matcher;
  throw new UsageError(
    'The schema has no secret that is set, so a scan would prove nothing. Run it with the variables that the build had.',
  );
}
