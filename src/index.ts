export {
  DefinitionError,
  EnvError,
  InvalidValueError,
  MissingVariableError,
  SourceError,
  ValidationError,
  ValueNotAllowedError,
} from './errors/errors.js';
export { formatIssues } from './errors/report.js';
export { configure } from './settings/settings.js';
export { constants } from './env/constants.js';
export { defineType } from './env/define-type.js';
export { createEnv, env } from './env/env.js';
export { install, uninstall } from './env/install.js';
export { dump, parse } from './env/parse.js';
export { register } from './env/register.js';
export { reset } from './env/reset.js';
export { createSecrets, secrets } from './env/secrets.js';
export { nenv } from './namespace/nenv.js';
export { configAccessor, fromEnv } from './schema/accessors.js';
export { redact } from './secrecy/redact.js';
export { envFilesFor } from './sources/cascade.js';
export { defineSchema } from './schema/define-schema.js';
export { IntegerRange, range } from './types/integer-range.js';

export type { Issue, IssueCode } from './errors/issues.js';
export type { OnInvalid, Settings } from './settings/settings.js';
export type { Spec } from './resolver/spec-types.js';
export type { Env, From, Helper, HelperOptions, RegisterOptions, RegisterSpec } from './env/env-types.js';
export type { InstallOptions } from './env/install.js';
export type { Constants } from './env/constants.js';
export type {} from './env/process-env.js';
export type { Secrets, SecretsOptions } from './env/secrets.js';
export type { Filter, Namespace, StrictNamespace } from './namespace/namespace-types.js';
export type {
  CheckOptions,
  CheckResult,
  Explanation,
  InferConfig,
  LiveConfig,
  LoadOptions,
  Schema,
  SchemaOptions,
  SchemaSpec,
  Verdict,
  VariableInfo,
} from './schema/schema-types.js';
export type { CascadeOptions } from './sources/cascade.js';
export type { EnvFile, EnvFileOptions } from './sources/env-file-options.js';
export type { Variables } from './sources/source.js';
export type { TypeName, TypeOptions, Types, TypeZeros } from './types/catalog.js';
export type { TypeDefinition } from './types/custom.js';
export type { Json } from './types/json.js';
export type { StandardSchema } from './types/standard-schema.js';

// These appear in inferred types, so an app that emits declarations must be able to name them.
export type { CollectionHelper, Fetch, Parse, Register, Registered } from './env/env-types.js';
export type { NoOtherKeys, ParsedValue } from './resolver/spec-types.js';
export type { AccessorDecorator } from './schema/accessors.js';
export type { ConfigOf } from './schema/config-types.js';
