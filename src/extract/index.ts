export { type Facts } from './facts/facts.js';
export { namesInExamples, readExamples, readSamples, type Sample, type Samples } from './files/examples.js';
export { type FileFlags } from './files/source-files.js';
export { describeSkipped, warnOfGaps } from './report.js';
export { scan, type FoundVariable, type Scan } from './scan.js';
export { type Place } from './trace/findings.js';
export { isPublicName } from './trace/sieve.js';
