export { type Extraction, extractVariables, type FoundVariable } from './extract.js';
export { type EnvLoader } from './files/env-loaders.js';
export {
  type ExampleEntries,
  type ExampleEntry,
  readEnvEntries,
  readExamples,
  readWorkspaceExamples,
} from './files/example-files.js';
export { type FileOptions, type SkippedFile } from './files/source-files.js';
export { type VariableUsage } from './inference/combine.js';
export { type FileLine } from './search/findings.js';
export { isPublicName, isSystemVariable } from './well-known-names.js';
