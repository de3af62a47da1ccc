export { displayPath, refuseOverwrite, writeAtomically } from './files.js';
export { findUpward, foldersUpFrom, isFile } from './folders.js';
export { importExports } from './import-config.js';
export { checkSchema, inspectSchema, inspectWithProviders, loadOptionsOf, openProject } from './schema.on-demand.js';
export { envFilesOf, type EnvironmentFlags } from './env-files.js';
export { CONFIG_NAMES, findConfig } from './find-config.js';
export { checkGroups, loadSchema, type ConfigFlag } from './schema-file.js';
export { STDIN, readStdin, readStdinVariables } from './stdin.js';
export * from './tsconfig.js';
