import type { CheckOptions, LoadOptions, Schema } from '../index.js';
import { INSPECT_SCHEMA, INSPECT_SCHEMA_ASYNC, type Inspection, LOAD_OPTIONS, UsageError } from '../internal.js';

interface Inspectable {
  readonly [INSPECT_SCHEMA]?: (options: CheckOptions, defaults?: LoadOptions) => Inspection;
  readonly [INSPECT_SCHEMA_ASYNC]?: (options: CheckOptions) => Promise<Inspection>;
  readonly [LOAD_OPTIONS]?: LoadOptions;
}

interface OfflineFlag {
  readonly offline?: boolean;
}

/**
 * Checks the environment, and gives each variable's state and unmasked text. It asks no provider, so what one might
 * give is unknown. `defaults` replace the schema's own options of `load`.
 */
export function inspectSchema(schema: Schema, options: CheckOptions, defaults?: LoadOptions): Inspection {
  const inspect = (schema as Inspectable)[INSPECT_SCHEMA];
  if (inspect) return inspect(options, defaults);
  throw new UsageError('The schema comes from an older envish than this command. Run the one that the project has.');
}

/** Like `inspectSchema`, but it asks the schema's providers first, unless `--offline` is given. */
export async function inspectWithProviders(
  schema: Schema,
  options: CheckOptions,
  { offline }: OfflineFlag,
): Promise<Inspection> {
  const inspectAsync = offline ? undefined : (schema as Inspectable)[INSPECT_SCHEMA_ASYNC];
  return inspectAsync ? inspectAsync(options) : inspectSchema(schema, options);
}

/** The issues, and what `explain` says of each variable. It also takes a schema from the first release of envish. */
export async function checkSchema(
  schema: Schema,
  options: CheckOptions,
  flags: OfflineFlag,
): Promise<Pick<Inspection, 'issues' | 'variables' | 'explain'>> {
  if (INSPECT_SCHEMA in schema) return inspectWithProviders(schema, options, flags);
  return { issues: schema.check(options).issues, variables: [], explain: () => schema.explain(options) };
}

/** The options of `load` that the schema has as its own. */
export function loadOptionsOf(schema: Schema): LoadOptions {
  return (schema as Inspectable)[LOAD_OPTIONS] ?? {};
}
