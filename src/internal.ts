// What the tools and entries need of the library beyond its public entry. They import nothing else of it.
export { configCode, GUARD_CODE, valueCode } from './client/config-code.js';
export { hasPublicPrefix, loadPublic, serverFieldsOf, type PublicConfig } from './client/public-config.js';
export { createIssue, locationOf, withHints, type IssueFacts } from './errors/issues.js';
export { needNode } from './errors/need-node.js';
export { UsageError } from './errors/usage-error.js';
export { envFromSource } from './helpers/env.js';
export { INSTALLED_NAMES } from './helpers/installed-helpers.js';
export { host } from './host/index.js';
export { findPlaceholder, hasTrailingComment } from './parsers/common-mistakes.js';
export { parseJson } from './parsers/json.js';
export { findParser } from './parsers/registry.js';
export { Refusal, attempt } from './parsers/parser.js';
export { DEFAULT_GROUP, splitGroups } from './schema/groups.js';
export {
  INSPECT_SCHEMA,
  INSPECT_SCHEMA_ASYNC,
  LOAD_OPTIONS,
  type InspectedVariable,
  type Inspection,
} from './schema/inspection.js';
export { type Groups } from './schema/schema-types.js';
export { MIN_SECRET_LENGTH, Matcher, candidateOf, type Candidate, type Masker } from './secrecy/matcher.js';
export { REDACTED, SECRET_SHAPE, holdsCredentials, isSecretName } from './secrecy/secrecy.js';
export { checkOptions, rule } from './settings/options.js';
export { CASCADE } from './sources/env-files/cascade.js';
export {
  encrypt,
  findAssignments,
  generatePrivateKey,
  parsePrivateKey,
  openKeyring,
  parseEnvText,
  valueOfAssignment,
  withEarlier,
  readEnvFileEntries,
} from './sources/env-files/source.on-demand.js';
export { openEnvFiles } from './sources/env-files/open.js';
export { ciphertextFormat, ciphertextHint } from './sources/ciphertext.js';
export { type Keyring } from './sources/env-files/keyring.js';
export { type Assignment } from './sources/env-files/syntax.js';
export { sourceOfEnv } from './sources/from.js';
export { objectSource } from './sources/object-source.js';
export { type FilePlace, type OnWarning, type Source } from './sources/source.js';
export { decodeText, fileFailure, lineAt, readTextFile } from './sources/text-file.js';
export { MAX_FILE_BYTES, MAX_NESTING, MAX_VALUE_BYTES, describeLimit, exceeds } from './support/limits.js';
export { NameIndex } from './support/name-index.js';
export { isUpperCaseName, toPrefix, toVariableName } from './support/names.js';
export { isObject, isPlainObject } from './support/objects.js';
export { adviceOnChoice, didYouMean, nearest } from './support/suggest.js';
export { VERSION } from './support/version.js';
export { countOf, escapeControls, lazyPattern, messageOf, oneOf, quote, shorten } from './support/wording.js';
export { TOO_DEEP, loadYaml, parseDocuments } from './yaml/syntax.js';
export { MAX_EXPANSION, sizeOfAll, sizeOfText, type Size } from './yaml/tree.js';
