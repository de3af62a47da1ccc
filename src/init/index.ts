export { renderConfig } from './config-text.js';
export { specsFor } from './specs.js';
