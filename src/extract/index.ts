export { type InferredSpec } from './inference/inferred-spec.js';
export {
  namesInExamples,
  readExamples,
  readEnvEntries,
  type ExampleEntry,
  type ExampleEntries,
} from './files/example-files.js';
export { type FileOptions, type SkippedFile } from './files/source-files.js';
export { extractVariables, type FoundVariable, type Extraction } from './extract.js';
export { type FileLine } from './search/findings.js';
export { isPublicName } from './search/prefilter.js';
