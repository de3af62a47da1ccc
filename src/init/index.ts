export { starterConfig } from './config-text.js';
export { specsFor } from './specs.js';
