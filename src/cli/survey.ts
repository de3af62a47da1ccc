import type { CheckOptions, LoadOptions, Schema } from '../schema/schema-types.js';
import { DEFAULTS, type Survey, SURVEY } from '../schema/survey.js';
import { UsageError } from './exit.js';

/** Checks the environment, and gives each variable's state and unmasked text. */
export function surveyOf(schema: Schema, options: CheckOptions): Survey {
  const survey = (schema as { [SURVEY]?: (options: CheckOptions) => Survey })[SURVEY];
  if (survey) return survey(options);
  throw new UsageError('The schema comes from an older envish than this command. Run the one that the project has.');
}

/** The options of `load` that the schema has as its own. */
export function defaultsOf(schema: Schema): LoadOptions {
  return (schema as { [DEFAULTS]?: LoadOptions })[DEFAULTS] ?? {};
}
