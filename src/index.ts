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
export { publicScript } from './client/public-script.on-demand.js';
export { configure } from './settings/settings.js';
export { constants } from './helpers/constants.js';
export { defineType } from './helpers/define-type.js';
export { createEnv, env } from './helpers/env.js';
export { install, uninstall } from './helpers/install.js';
export { dump, parse } from './helpers/parse.js';
export { register } from './helpers/register.js';
export { reset } from './helpers/reset.js';
export { createSecrets, secrets } from './helpers/secrets.js';
export { nenv } from './namespace/nenv.js';
export { configAccessor, fromEnv } from './schema/accessors.js';
export { redact } from './secrecy/redact.js';
export { envFilesFor } from './sources/env-files/cascade.js';
export { defineSchema } from './schema/define-schema.js';
export { IntegerRange, range } from './parsers/integer-range.js';

export type { Issue, IssueCode } from './errors/issues.js';
export type { OnInvalid, Settings } from './settings/settings.js';
export type { Provider } from './resolver/provider-types.js';
export type { Spec } from './resolver/spec-types.js';
export type { Env, From, Helper, HelperOptions, RegisterOptions, RegisterSpec } from './helpers/env-types.js';
export type { InstallOptions } from './helpers/install.js';
export type { Constants } from './helpers/constants.js';
export type {} from './helpers/process-env.js';
export type { Secrets, SecretsOptions } from './helpers/secrets.js';
export type { Filter, Namespace, StrictNamespace } from './namespace/namespace-types.js';
export type {
  AsyncLiveConfig,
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
export type { CascadeOptions } from './sources/env-files/cascade.js';
export type { EnvFile, EnvFileOptions } from './sources/env-files/open.js';
export type { Variables } from './sources/source.js';
export type { TypeName, TypeOptions, Types, TypeZeros } from './parsers/catalog.js';
export type { TypeDefinition } from './parsers/custom.js';
export type { Json } from './parsers/json.js';
export type { StandardSchema } from './parsers/standard-schema.js';

// These appear in inferred types, so an app that emits declarations must be able to name them.
export type { CollectionHelper, Fetch, Parse, Register, Registered } from './helpers/env-types.js';
export type { NoOtherKeys, ParsedValue, ZeroOf } from './resolver/spec-types.js';
export type { Nenv, Switches } from './namespace/namespace-types.js';
export type { ValueOf } from './parsers/catalog.js';
export type { AccessorDecorator } from './schema/accessors.js';
export type { ConfigOf } from './schema/config-types.js';
