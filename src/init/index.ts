export { renderConfig } from './config-text.js';
export { type GeneratedSchema, generateSchema } from './generate-schema.js';
export { configFolderFor, publicPrefixesFor } from './project-layout.js';
export { type DoubtKind } from './spec.js';
