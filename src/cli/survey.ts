import type { Issue } from '../errors/issues.js';
import type { CheckOptions, Explanation, LoadOptions, Schema } from '../schema/schema-types.js';
import { DEFAULTS, type Survey, SURVEY } from '../schema/survey.js';
import { UsageError } from './exit.js';

/** Checks the environment, and gives each variable's state and unmasked text. `defaults` replace the schema's own. */
export function surveyOf(schema: Schema, options: CheckOptions, defaults?: LoadOptions): Survey {
  const survey = (schema as { [SURVEY]?: (options: CheckOptions, defaults?: LoadOptions) => Survey })[SURVEY];
  if (survey) return survey(options, defaults);
  throw new UsageError('The schema comes from an older envish than this command. Run the one that the project has.');
}

/** Each variable's row, and what the schema's `validate` rules said. An older envish has no such rules. */
export function explanationOf(schema: Schema, options: CheckOptions): [rows: readonly Explanation[], Issue[]] {
  if (!(SURVEY in schema)) return [schema.explain(options), []];
  const survey = surveyOf(schema, options);
  const rows = survey.explain();
  const inRows = new Set(rows.map(({ issue }) => issue));
  return [rows, survey.issues.filter((issue) => !inRows.has(issue))];
}

/** The options of `load` that the schema has as its own. */
export function defaultsOf(schema: Schema): LoadOptions {
  return (schema as { [DEFAULTS]?: LoadOptions })[DEFAULTS] ?? {};
}
