export { type Ending, runChild, StartError } from './child.js';
export { childEnvironment, usesSchema } from './environment.js';
export { maskedOutput } from './masked-output.on-demand.js';
