// These need the schema code, which `envish run` in a folder with no schema must not wait for.
export { checkSchema, inspectSchema, inspectWithProviders, loadOptionsOf } from './inspect-schema.js';
export { openProject } from './open-project.js';
