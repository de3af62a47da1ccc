export {
  DefinitionError,
  EnvError,
  InvalidValueError,
  MissingVariableError,
  SourceError,
  ValidationError,
  ValueNotAllowedError,
} from './core/errors.js';
export { formatIssues } from './core/report.js';
export { configure } from './core/settings.js';
export { constants } from './env/constants.js';
export {
  configAccessor,
  createEnv,
  createSecrets,
  defineType,
  dump,
  env,
  fromEnv,
  install,
  nenv,
  parse,
  register,
  reset,
  secrets,
  uninstall,
} from './front-ends.js';
export { defineSchema } from './schema/define-schema.js';
export { IntegerRange, range } from './types/integer-range.js';

export type { Issue, IssueCode } from './core/issues.js';
export type { OnInvalid, Settings } from './core/settings.js';
export type { Spec } from './core/spec-types.js';
export type { Env, From, Helper, HelperOptions, RegisterOptions, RegisterSpec } from './env/env-types.js';
export type { InstallOptions } from './env/install.js';
export type { Constants } from './env/constants.js';
export type {} from './env/process-env.js';
export type { Secrets } from './env/secrets.js';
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
  VariableInfo,
} from './schema/schema-types.js';
export type { EnvFile, EnvFileOptions } from './sources/from.js';
export type { Variables } from './sources/source.js';
export type { TypeName, TypeOptions, Types, TypeZeros } from './types/catalog.js';
export type { TypeDefinition } from './types/custom.js';
export type { Json } from './types/json.js';
export type { StandardSchema } from './types/standard-schema.js';
