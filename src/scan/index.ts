export { ARCHIVE, maskPath, searchFile } from './search-file.js';
export { walk } from './walk.js';
export { matcherOfSchema } from './wanted.js';
