import type { CheckOptions, Explanation, Issue, LoadOptions, Schema } from '../index.js';
import { INSPECT_SCHEMA, type Inspection, LOAD_OPTIONS, UsageError } from '../internal.js';

/** Checks the environment, and gives each variable's state and unmasked text. `defaults` replace the schema's own. */
export function inspectSchema(schema: Schema, options: CheckOptions, defaults?: LoadOptions): Inspection {
  const survey = (schema as { [INSPECT_SCHEMA]?: (options: CheckOptions, defaults?: LoadOptions) => Inspection })[
    INSPECT_SCHEMA
  ];
  if (survey) return survey(options, defaults);
  throw new UsageError('The schema comes from an older envish than this command. Run the one that the project has.');
}

/** Each variable's row, and what the schema's `validate` rules said. An older envish has no such rules. */
export function explanationOf(schema: Schema, options: CheckOptions): [rows: readonly Explanation[], Issue[]] {
  if (!(INSPECT_SCHEMA in schema)) return [schema.explain(options), []];
  const survey = inspectSchema(schema, options);
  const rows = survey.explain();
  const inRows = new Set(rows.map(({ issue }) => issue));
  return [rows, survey.issues.filter((issue) => !inRows.has(issue))];
}

/** The options of `load` that the schema has as its own. */
export function loadOptionsOf(schema: Schema): LoadOptions {
  return (schema as { [LOAD_OPTIONS]?: LoadOptions })[LOAD_OPTIONS] ?? {};
}
