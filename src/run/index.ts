export { endAs, runChild } from './child.js';
export { checkEnvironment, variablesOf } from './environment.js';
export { maskedOutput } from './masked-output.js';
