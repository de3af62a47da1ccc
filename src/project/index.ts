export { displayPath, refuseOverwrite, writeAtomically } from './files.js';
export { findUpward, foldersUpFrom, isFile } from './folders.js';
export { explanationOf, inspectSchema, loadOptionsOf } from './inspect-schema.js';
export { envFilesOf, openProject, type EnvironmentFlags } from './open-project.js';
export { CONFIG_NAMES, checkGroups, loadSchema, type ConfigFlag } from './schema-file.js';
export { STDIN, readStdin, readStdinVariables } from './stdin.js';
export { readJson, readPathOptions, targetsFor, textsIn, type PathOptions } from './tsconfig.js';
