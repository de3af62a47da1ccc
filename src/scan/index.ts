export { ARCHIVE, fileMatcher, type Leak, maskPath, searchBytes, searchFile } from './search.js';
export { isExampleFile, type SchemaSecret, secretsIn, secretsOf, skippedSecrets } from './secrets.js';
export { walk } from './walk.js';
