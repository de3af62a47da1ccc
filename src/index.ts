export {
  configAccessor,
  configure,
  constants,
  createEnv,
  createSecrets,
  defineSchema,
  defineType,
  DefinitionError,
  dump,
  env,
  EnvError,
  formatIssues,
  fromEnv,
  install,
  IntegerRange,
  InvalidValueError,
  MissingVariableError,
  nenv,
  parse,
  range,
  register,
  reset,
  secrets,
  SourceError,
  uninstall,
  ValidationError,
  ValueNotAllowedError,
} from './engine.js';

export type { Issue, IssueCode } from './core/issues.js';
export type { OnInvalid, Settings } from './core/settings.js';
export type { Spec } from './core/spec-types.js';
export type { Env, From, Helper, HelperOptions, RegisterOptions, RegisterSpec } from './env/env-types.js';
export type { InstallOptions } from './env/install.js';
export type { Constants } from './env/register.js';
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
export type { EnvFile, EnvFileOptions } from './sources/env-files.js';
export type { Variables } from './sources/source.js';
export type { TypeName, TypeOptions, Types, TypeZeros } from './types/catalog.js';
export type { TypeDefinition } from './types/custom.js';
export type { Json } from './types/json.js';
export type { StandardSchema } from './types/standard-schema.js';
