export { renderConfig } from './config-text.js';
export { generateSchema } from './generate-schema.js';
export { configFolderFor, type ProjectSetup, readProjectSetup } from './project-setup.js';
export { reviewLines } from './review.js';
