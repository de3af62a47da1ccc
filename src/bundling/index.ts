export { compileSchemaFile, createCompiler, findSchemaFile, throwProblem } from './compiler.js';
export { envFilePaths, withoutFileVariables } from './file-variables.js';
export { refuseLeaksInBundle, refuseLeaksInFolder } from './leaks.js';
export { checkPluginOptions } from './options.js';
export type { Compilation, ModuleParts } from './compilation.js';
export { moduleCode, pinningCode } from './module-code.js';
